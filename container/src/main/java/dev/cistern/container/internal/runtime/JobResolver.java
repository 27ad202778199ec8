package dev.cistern.container.internal.runtime;

import dev.cistern.container.internal.graph.Node;
import org.jspecify.annotations.Nullable;

/** The jobs of an object or scope. They ask on its behalf, but its factory does not wait for them. */
public final class JobResolver extends AbstractResolver {
    private final AbstractResolver owner;

    public JobResolver(AbstractResolver owner) {
        this.owner = owner;
    }

    @Override
    public DefaultContainer container() {
        return owner.container();
    }

    @Override
    public @Nullable DefaultScope scope() {
        return owner.scope();
    }

    @Override
    boolean isActive() {
        DefaultScope scope = scope();
        return scope == null ? container().isActive() : scope.isActive();
    }

    @Override
    boolean isApartFromCaller() {
        return scope() == null;
    }

    @Override
    void noteAsked(Node wanted, boolean awaited) {
        if (!(owner instanceof Owner)) {
            owner.noteAsked(wanted, false);
        }
    }
}
