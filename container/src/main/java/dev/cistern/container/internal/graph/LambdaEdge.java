package dev.cistern.container.internal.graph;

import dev.cistern.container.internal.declare.Ask;
import java.util.List;

/** A dependency that was read from a lambda. Checks and diagrams use these, and the runtime never does. */
public record LambdaEdge(Node target, Ask ask) {
    public static List<LambdaEdge> from(Node node) {
        return node.graph == null ? List.of() : node.graph.lambdaEdges.getOrDefault(node, List.of());
    }
}
