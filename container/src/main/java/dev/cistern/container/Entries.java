package dev.cistern.container;

import dev.cistern.container.internal.declare.Declaration;
import java.util.Objects;

/** Adds to a {@code Map} that any number of bindings contribute to. It is ordered as {@link Members} are. */
public final class Entries<K, T> {
    private final Declaration declaration;

    Entries(Declaration declaration) {
        this.declaration = declaration;
    }

    /** Maps {@code key} to the binding of this class, with order 0. */
    public Entries<K, T> put(K key, Class<? extends T> member) {
        return put(key, Key.of(member), 0);
    }

    /** Maps {@code key} to the binding of {@code member}. Only an override or a child container may map it again. */
    public Entries<K, T> put(K key, Key<? extends T> member, int order) {
        declaration.contribute(Objects.requireNonNull(key, "key"), member, order);
        return this;
    }
}
