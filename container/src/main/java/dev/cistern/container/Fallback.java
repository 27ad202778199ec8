package dev.cistern.container;

import java.util.Set;

/** Declares what a registry needs and nobody has bound. It is for libraries, and runs as the registry is built. */
@FunctionalInterface
public interface Fallback {
    /** What a binding is declared to need. */
    final class Need {
        private final Key<?> key;
        private final boolean optional;
        private final Set<Key<?>> declared;

        Need(Key<?> key, boolean optional, Set<Key<?>> declared) {
            this.key = key;
            this.optional = optional;
            this.declared = declared;
        }

        /** The key, seen through {@code Optional}, {@link Provider} and {@link LazyValue}. */
        public Key<?> key() {
            return key;
        }

        /** Whether the binding can do without it. */
        public boolean optional() {
            return optional;
        }

        /** The keys bound without a fallback, also in parent containers. */
        public Set<Key<?>> declared() {
            return declared;
        }
    }

    /**
     * May bind the key, or report a {@linkplain Binder#problem(Key, String, String) problem} in its place. What the new
     * binding needs is offered in turn.
     */
    void meet(Need need, Binder binder);
}
