package dev.cistern.container;

import org.jspecify.annotations.Nullable;

/**
 * A resolver that opens scopes: a container opens root scopes, and a scope opens nested ones. Any thread may open one.
 * A scope that is still open when its parent closes is closed as cancelled.
 */
public interface ScopeOpener extends Resolver {
    /**
     * Opens a scope that the caller must close. It counts as a success only if {@link Scope#complete()} was called.
     *
     * @throws IllegalStateException if this is closed or closing
     */
    default Scope openScope() {
        return openScope(ScopeOptions.DEFAULT);
    }

    /**
     * As {@link #openScope()}, with a name or values.
     *
     * @throws WiringException if a value's key is not bound, or belongs to scopes of another name
     */
    Scope openScope(ScopeOptions options);

    /**
     * Runs the block on this thread in a new scope, and closes the scope with the block's outcome. What the block
     * throws is rethrown, with the failures of hooks suppressed under it.
     *
     * @throws IllegalStateException if this is closed, or closed the scope as cancelled while the block ran
     */
    default <R extends @Nullable Object, E extends Exception> R inScope(Functions.ScopeFunction<R, E> block) throws E {
        return inScope(ScopeOptions.DEFAULT, block);
    }

    /** As {@link #inScope(Functions.ScopeFunction)}, with a name or values. */
    <R extends @Nullable Object, E extends Exception> R inScope(
            ScopeOptions options, Functions.ScopeFunction<R, E> block) throws E;

    /** As {@link #inScope}, for a block with no result. */
    default <E extends Exception> void runInScope(Functions.ScopeAction<E> block) throws E {
        runInScope(ScopeOptions.DEFAULT, block);
    }

    /** As {@link #runInScope(Functions.ScopeAction)}, with a name or values. */
    default <E extends Exception> void runInScope(ScopeOptions options, Functions.ScopeAction<E> block) throws E {
        inScope(options, scope -> {
            block.run(scope);
            return scope;
        });
    }
}
