package dev.cistern.container;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** Looks over a registry's bindings once all are declared. It is for libraries, and runs as the registry is built. */
@FunctionalInterface
public interface Review {
    /** Where a binding's instances come from. Later releases may add constants. */
    enum Origin {
        /** A provided value. */
        VALUE,
        /** The recipe of a {@code single}. */
        SINGLE,
        /** The recipe of a {@code factory}, {@code scoped} or {@code pool} binding. */
        REPEATED,
        /** The binding of its one {@linkplain Binding#needs need}. */
        SECOND_KEY,
        /** Elsewhere: it is a collection, a selector, a lease, a scope value or built in. */
        OTHER
    }

    /** A binding that no override has replaced or left unused. Its {@code toString} names it and where it was declared. */
    sealed interface Binding permits ReviewedBinding {
        /** The key of what it makes, which for a pool is an item. */
        Key<?> key();

        /** Where its instances come from. */
        Origin origin();

        /** The keys that it is declared to need. */
        List<Key<?>> needs();

        /** The provided value, or null. */
        @Nullable
        Object value();
    }

    /** May declare decorators, post-processors and problems, but no binding. A parent container's are not listed. */
    void review(List<Binding> bindings, Binder binder);
}
