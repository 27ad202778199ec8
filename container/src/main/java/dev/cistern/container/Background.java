package dev.cistern.container;

import org.jspecify.annotations.Nullable;

/** The jobs of an object or scope. They ask on its behalf, but its factory does not wait for them. */
final class Background extends Requester {
    private final Requester owner;

    Background(Requester owner) {
        this.owner = owner;
    }

    @Override
    Engine engine() {
        return owner.engine();
    }

    @Override
    @Nullable
    ActiveScope scope() {
        return owner.scope();
    }

    @Override
    boolean isActive() {
        ActiveScope scope = scope();
        return scope == null ? engine().isActive() : scope.isActive();
    }

    @Override
    boolean isApartFromCaller() {
        return scope() == null;
    }

    @Override
    void noteAsked(Node wanted, boolean awaited) {
        if (!(owner instanceof Parent)) {
            owner.noteAsked(wanted, false);
        }
    }
}
