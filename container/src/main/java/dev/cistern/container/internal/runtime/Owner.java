package dev.cistern.container.internal.runtime;

import dev.cistern.container.Functions;
import dev.cistern.container.Key;
import dev.cistern.container.ScopeOpener;
import dev.cistern.container.ScopeOptions;
import dev.cistern.container.internal.Access;
import dev.cistern.container.internal.graph.Node;
import dev.cistern.pool.internal.support.ThreadContext;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A container or scope: it has shared instances, and opens scopes that close before it. */
abstract class Owner extends AbstractResolver implements ScopeOpener {
    final InstanceStore store;
    final OpenChildren<DefaultScope> scopes = new OpenChildren<>();

    // Links in the list of its siblings.
    @Nullable
    Owner older;

    @Nullable
    Owner newer;

    Owner(int slots) {
        store = new InstanceStore(slots);
    }

    /** A factory may ask through a container or scope that it has captured, and then only its thread tells who it is. */
    @Override
    final void noteAsked(Node wanted, boolean awaited) {
        if (mayBeMaking() && container().currentCaller.current() instanceof Frame frame) {
            frame.noteAsked(wanted, awaited);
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

    boolean admit(DefaultScope nested) {
        return scopes.add(nested);
    }

    @Override
    public final DefaultScope openScope(ScopeOptions options) {
        DefaultScope scope = open(options);
        ThreadContext.opened(scope);
        return scope;
    }

    private DefaultScope open(ScopeOptions options) {
        DefaultScope scope = new DefaultScope(this, scopes, Access.get().nameIn(options));
        Map<Key<?>, Object> values = Access.get().valuesIn(options);
        if (!values.isEmpty()) {
            scope.hand(values);
        }
        if (!admit(scope)) {
            values.values().forEach(container().ownership::forget);
            throw new ClosedException(
                    "Cannot open a scope: " + (scope() == null ? "the container is closed." : "its parent has ended."));
        }
        return scope;
    }

    @Override
    public final <R extends @Nullable Object, E extends Exception> R inScope(
            ScopeOptions options, Functions.ScopeFunction<R, E> block) throws E {
        DefaultScope scope = open(options);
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
            DefaultScope scope, Functions.ScopeFunction<R, E> block) throws E {
        scope.blockBegins();
        CurrentCaller.Entered entered = container().currentCaller.enterBlock(scope);
        try {
            return block.apply(scope);
        } finally {
            entered.exit();
        }
    }
}
