package dev.cistern.container;

import dev.cistern.container.internal.declare.Declaration;

/**
 * Adds to a {@code List} or {@code Set} that any number of bindings contribute to. Members are ordinary bindings and
 * keep their lifetimes. They are sorted by order and then by the text of their keys, never by where they were declared.
 * Like its {@link Binder}, this belongs to the thread that builds the registry.
 */
public final class Members<T> {
    private final Declaration declaration;

    Members(Declaration declaration) {
        this.declaration = declaration;
    }

    /** Adds the binding of this class, with order 0. */
    public Members<T> add(Class<? extends T> member) {
        return add(Key.of(member), 0);
    }

    /** Adds the binding of this class. Lower orders come first. */
    public Members<T> add(Class<? extends T> member, int order) {
        return add(Key.of(member), order);
    }

    /** Adds the binding of this key. Lower orders come first, and a key that is added twice counts once. */
    public Members<T> add(Key<? extends T> member, int order) {
        declaration.contribute(member, member, order);
        return this;
    }
}
