package dev.cistern.container.internal.runtime;

import dev.cistern.container.internal.Access;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import org.jspecify.annotations.Nullable;

/**
 * What a scope does in the {@link CloseSequence}, for its first closer.
 *
 * @param executor runs hooks and participants if the closer cannot
 * @param mayBlock whether the closer is a thread that waits
 */
record ScopeCloser(DefaultScope scope, Executor executor, boolean mayBlock) implements CloseSequence.Subject {
    /** What any later closer does: it waits for the first. */
    record Follower(DefaultScope scope) implements CloseSequence.Subject {
        @Override
        public @Nullable CompletableFuture<?> dismissUsers(CloseReport report) {
            return scope.whenClosed();
        }

        @Override
        public @Nullable Teardown takeObjects() {
            return null;
        }
    }

    @Override
    public @Nullable CompletableFuture<?> dismissUsers(CloseReport report) {
        return Dismissal.now(scope.container(), scope.scopes.refuse());
    }

    /** A factory that hangs is logged and not thrown, since the scope's own work has not failed. */
    @Override
    public @Nullable CompletableFuture<?> awaitFactories(CloseReport report) {
        scope.store.seal();
        return CloseSequence.awaitFactories(scope.container(), scope.store, null, hung -> {
            scope.markLeasesInUse();
            Failures.log("A scope closed without one of its factories. " + hung.getMessage(), null);
        });
    }

    @Override
    public Teardown takeObjects() {
        List<Owned> objects = scope.store.drain();
        return new Teardown(
                scope,
                objects,
                new Teardown.Policy(
                        executor, false, true, () -> scope.askedLate, scope.leasesInUse, scope.store.isBusy()));
    }

    @Override
    public @Nullable CompletableFuture<?> conclude(CloseReport report) {
        Participants participants = scope.takeParticipants(true);
        if (participants == null) {
            return null;
        }
        return participants
                .endOn(mayBlock ? Runnable::run : executor, report.outcome(), scope.leasesInUse)
                .exceptionally(thrown -> {
                    report.fail(thrown, Access.get().closeException("Could not complete the scope: " + thrown, thrown));
                    return null;
                });
    }

    @Override
    public void closed() {
        scope.markClosed();
    }
}
