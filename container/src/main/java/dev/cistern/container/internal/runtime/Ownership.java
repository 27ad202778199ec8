package dev.cistern.container.internal.runtime;

import dev.cistern.container.internal.declare.BindingKind;
import dev.cistern.container.internal.declare.UserCode;
import dev.cistern.container.internal.graph.Node;
import dev.cistern.pool.internal.support.Closeables;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/** The closeable objects that have an owner, so that a factory which only hands one on does not close it again. */
final class Ownership {
    private record Identity(Object value) {
        @Override
        public boolean equals(@Nullable Object other) {
            return other instanceof Identity identity && identity.value == value;
        }

        @Override
        public int hashCode() {
            return System.identityHashCode(value);
        }
    }

    private final Set<Identity> owned = ConcurrentHashMap.newKeySet();

    /** The values that users own, and how many containers and scopes have been given each. */
    private final Map<Identity, Integer> exempt = new ConcurrentHashMap<>();

    void exempt(Object value) {
        if (Closeables.canBeClosed(value)) {
            exempt.merge(new Identity(value), 1, Integer::sum);
        }
    }

    /** Undoes one {@link #exempt}. */
    void forget(Object value) {
        if (Closeables.canBeClosed(value)) {
            exempt.computeIfPresent(new Identity(value), (unused, count) -> count == 1 ? null : count - 1);
        }
    }

    /** What must be closed for a factory's result, if anything. An explicit hook runs whoever owns the object. */
    @Nullable
    Owned adopt(Frame frame, Object value) {
        Node node = frame.node;
        if (value == UserCode.ABSENT) {
            return null;
        }
        boolean registered = node.kind != BindingKind.LEASED
                && node.isCloseable(value)
                && !Closeables.isShared(value)
                && !isContextOf(frame, value)
                && !exempt.containsKey(new Identity(value))
                && owned.add(new Identity(value));
        if (frame.resource != null) {
            return new Owned(node, frame.resource, registered);
        }
        boolean listed = registered || node.onClose != null || (node.wraps && node.slot >= 0);
        return listed ? new Owned(node, value, registered) : null;
    }

    /** Resolvers and the containers around a factory are only handed on. Any other is its result, like any closeable. */
    private static boolean isContextOf(Frame frame, Object value) {
        return value instanceof DefaultContainer other
                ? frame.container().isWithin(other)
                : value instanceof AbstractResolver;
    }

    void release(Owned entry) {
        if (entry.registered()) {
            owned.remove(new Identity(entry.value() instanceof PoolBinding items ? items.pool : entry.value()));
        }
    }
}
