package dev.cistern.container.internal.runtime;

import dev.cistern.container.internal.graph.Node;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Something that must be closed.
 *
 * @param order the node by whose dependencies it is ordered in teardown, or null to close before all else
 * @param keeper the singleton whose lazy value it is part of, if any
 * @param registered whether {@link Ownership} lists it, and must be told when it is closed
 */
record Owned(
        Node node,
        Object value,
        @Nullable Node order,
        boolean registered,
        @Nullable Node keeper) {
    Owned(Node node, Object value, boolean registered) {
        this(node, value, node, registered, null);
    }

    /** A decorator is listed so that nobody else closes it, or gets it once what it wraps has closed. */
    boolean isWithdrawalOnly() {
        return node.wraps && node.onClose == null;
    }

    Owned orderedAs(@Nullable Node other) {
        return new Owned(node, value, other, registered, keeper);
    }

    /** The parts of a singleton, or of a singleton's lazy value. */
    static List<Owned> allOfSingleton(List<Owned> all, Node single) {
        List<Owned> ordered = new ArrayList<>(all.size());
        for (Owned owned : all) {
            ordered.add(new Owned(
                    owned.node, owned.value, single.origin(), owned.registered, PrivateNode.keeperOf(single)));
        }
        return ordered;
    }
}
