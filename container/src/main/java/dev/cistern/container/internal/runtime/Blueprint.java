package dev.cistern.container.internal.runtime;

import dev.cistern.container.Bindings;
import dev.cistern.container.WiringException;
import dev.cistern.container.internal.declare.DeclarationSet;
import dev.cistern.container.internal.graph.Graph;
import dev.cistern.container.internal.graph.Linker;
import dev.cistern.container.internal.graph.Node;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** What is behind a registry: its declarations, their graph, and that graph's fast paths. It is immutable. */
public final class Blueprint {
    final Graph graph;

    final boolean hasFastPaths;

    private final DeclarationSet declarations;
    private final @Nullable Blueprint parent;

    /** By the index of the node. */
    private final @Nullable FastPath[] fastPaths;

    /** Links and validates the declarations, or throws a {@link WiringException}. */
    public Blueprint(DeclarationSet declarations, @Nullable Blueprint parent) {
        this.declarations = declarations;
        this.parent = parent;
        graph = Linker.link(declarations.settled(), parent == null ? null : parent.graph);
        fastPaths = new FastPath[graph.nodes.size()];
        boolean any = parent != null && parent.hasFastPaths;
        for (List<Node> group : graph.dependenciesFirst) {
            Node node = group.get(0);
            if (node.graph == graph && node.index >= 0) {
                fastPaths[node.index] = FastPath.of(node, this);
                any |= fastPaths[node.index] != null;
            }
        }
        hasFastPaths = any;
    }

    public Blueprint overriddenBy(Bindings overrides) {
        return new Blueprint(declarations.with(overrides), parent);
    }

    Blueprint child(Bindings bindings) {
        return new Blueprint(declarations.inherited().with(Objects.requireNonNull(bindings, "bindings")), this);
    }

    @Nullable
    FastPath fastPathOf(Node node) {
        if (node.level == graph.level) {
            return node.index < 0 ? null : fastPaths[node.index];
        }
        return parent == null ? null : parent.fastPathOf(node);
    }
}
