package dev.cistern.container.internal.graph;

import dev.cistern.container.internal.declare.BindingKind;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/** Lists what a graph's containers make and run at start. */
final class StartPlan {
    private StartPlan() {}

    /**
     * The eager singletons include the lazy ones that they need, so that those too overlap. Those that can overlap come
     * first, so that they are under way while a blocking one holds the thread.
     */
    static void make(Graph graph, List<List<Node>> dependenciesFirst) {
        Set<Node> needed = new HashSet<>();
        List<Node> blocking = new ArrayList<>();
        List<Node> overlapping = new ArrayList<>();
        for (int i = dependenciesFirst.size() - 1; i >= 0; i--) {
            Node node = dependenciesFirst.get(i).get(0);
            boolean single = node.kind == BindingKind.SINGLE && node.level == graph.level;
            if (needed.contains(node) || (single && !node.lazy)) {
                Collections.addAll(needed, node.dependencies);
                if (single) {
                    node.eager = true;
                    (node.overlaps() ? overlapping : blocking).add(node);
                }
            }
        }
        blocking.addAll(overlapping);
        Collections.reverse(blocking);
        graph.eager = blocking;
        for (Node node : graph.nodes) {
            if (node.starts && node.dependencies[0].eager) {
                graph.starts.add(node);
            }
        }
    }
}
