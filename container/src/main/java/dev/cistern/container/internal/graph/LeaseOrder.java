package dev.cistern.container.internal.graph;

import dev.cistern.container.Lifespan;
import dev.cistern.container.internal.declare.BindingKind;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;

/** Puts the leases that each binding needs in one order, so that two scopes cannot each hold what the other waits for. */
final class LeaseOrder {
    private LeaseOrder() {}

    static void assign(Graph graph) {
        for (List<Node> group : graph.scopeSlots < 2 ? List.<List<Node>>of() : graph.dependenciesFirst) {
            Node node = group.get(0);
            if (node.graph != graph) {
                continue;
            }
            if (node.kind == BindingKind.LEASED) {
                node.leases = new Node[] {node};
            } else if (node.kind == BindingKind.FACTORY || node.kind == BindingKind.SCOPED) {
                for (Node needed : node.dependencies) {
                    // A span takes leases of its own.
                    if (!(needed.per instanceof Lifespan)) {
                        node.leases = merged(node.leases, needed.leases);
                    }
                }
            }
        }
    }

    private static Node[] merged(Node[] some, Node[] more) {
        if (some.length == 0 || more.length == 0 || some == more) {
            return some.length == 0 ? more : some;
        }
        // A child container numbers its slots on from its parent's.
        return Stream.concat(Stream.of(some), Stream.of(more))
                .distinct()
                .sorted(Comparator.comparingInt(lease -> lease.slot))
                .toArray(Node[]::new);
    }
}
