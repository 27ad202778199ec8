package dev.cistern.container;

import dev.cistern.pool.internal.support.ThreadContext;
import org.jspecify.annotations.Nullable;

/** A container or scope: it has shared instances, and opens scopes that close before it. */
abstract class Parent extends Requester implements ScopeOpener {
    final Store store;
    final OpenScopes children = new OpenScopes();

    Parent(int slots) {
        store = new Store(slots);
    }

    /** A factory may ask through a container or scope that it has captured, and then only its thread tells who it is. */
    @Override
    final void noteAsked(Node wanted, boolean awaited) {
        if (mayBeMaking() && engine().running.current() instanceof Creation creation) {
            creation.noteAsked(wanted, awaited);
        }
    }

    @Override
    final boolean isOpenParent() {
        return !store.isSealed();
    }

    /** Keeps the thread-local off the fast path. It must be true on a thread that runs one of the factories. */
    boolean mayBeMaking() {
        return store.isBusy();
    }

    boolean admit(ActiveScope nested) {
        return children.add(nested);
    }

    @Override
    public final ActiveScope openScope(ScopeOptions options) {
        ActiveScope scope = open(options);
        ThreadContext.opened(scope);
        return scope;
    }

    private ActiveScope open(ScopeOptions options) {
        ActiveScope scope = new ActiveScope(this, children, options.name);
        if (!options.values.isEmpty()) {
            scope.hand(options.values);
        }
        if (!admit(scope)) {
            options.values.values().forEach(engine().ownership::forget);
            throw new ClosedException(
                    "Cannot open a scope: " + (scope() == null ? "the container is closed." : "its parent has ended."));
        }
        return scope;
    }

    @Override
    public final <R extends @Nullable Object, E extends Exception> R inScope(
            ScopeOptions options, Functions.ScopeFunction<R, E> block) throws E {
        ActiveScope scope = open(options);
        R result;
        try {
            result = runInside(scope, block);
        } catch (Throwable thrown) {
            scope.endBlocking(thrown);
            throw thrown;
        }
        scope.endBlocking(null);
        return result;
    }

    private <R extends @Nullable Object, E extends Exception> R runInside(
            ActiveScope scope, Functions.ScopeFunction<R, E> block) throws E {
        scope.runsBlock = true;
        Running.Entered entered = engine().running.enterBlock(scope);
        try {
            return block.apply(scope);
        } finally {
            entered.exit();
        }
    }
}
