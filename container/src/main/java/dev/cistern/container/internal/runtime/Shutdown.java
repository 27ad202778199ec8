package dev.cistern.container.internal.runtime;

import dev.cistern.container.CloseException;
import dev.cistern.container.internal.Access;
import dev.cistern.container.internal.graph.Problem;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicBoolean;
import org.jspecify.annotations.Nullable;

/** Closes a container. It depends on no caller, and each of its waits has a limit. */
public final class Shutdown {
    private final DefaultContainer container;
    private final AtomicBoolean begun = new AtomicBoolean();
    private final CompletableFuture<Void> done = new CompletableFuture<>();

    private volatile boolean rollingBack;

    Shutdown(DefaultContainer container) {
        this.container = container;
    }

    boolean hasBegun() {
        return begun.get();
    }

    boolean isDone() {
        return done.isDone();
    }

    CompletableFuture<Void> whenDone() {
        return done.copy();
    }

    /** Completes when the future does, or the container has closed. */
    CompletableFuture<?> orDone(CompletableFuture<?> future) {
        return CompletableFuture.anyOf(future, done);
    }

    /** Begins closing after a failed start, with no grace period: a scope that is open is a factory's. */
    CompletableFuture<Void> rollBack(Throwable failure, boolean blocked) {
        rollingBack = true;
        CompletableFuture<Void> closed = close(failure, blocked, true);
        container.store.seal();
        return closed;
    }

    void closeBlocking(@Nullable Throwable thrown) {
        boolean inside = container.waitsFor(container.currentCaller.current());
        CompletableFuture<Void> closed = close(thrown, true, !inside);
        if (inside) {
            return;
        }
        try {
            Failures.join(closed);
        } finally {
            container.tasks.own.awaitExit();
        }
    }

    /**
     * Begins closing, unless it has begun. Only the first closer's future can fail.
     *
     * @param thrown what the container's work threw: hooks are told, and their failures are suppressed under it
     * @param blocked whether the closer's thread waits, and so may be the one that the container's executor needs
     * @param observed false if nobody will read the future, so that failures must be logged
     */
    public CompletableFuture<Void> close(@Nullable Throwable thrown, boolean blocked, boolean observed) {
        if (!begun.compareAndSet(false, true)) {
            return done.copy();
        }
        Teardown singletons = singletonTeardown(thrown);
        singletons.timed = true;
        singletons.executor = blocked ? container.tasks.own : container.tasks.maker();
        CompletableFuture<Void> result = new CompletableFuture<>();
        closeScopes(singletons, blocked)
                .thenCompose(closed -> closeChildren(singletons, thrown, blocked))
                .thenCompose(closed -> closeSpans(singletons, thrown))
                .thenCompose(closed -> awaitFactories(singletons))
                .thenCompose(quiet -> container.resetting)
                .thenCompose(reset -> closeSingletons(singletons))
                .whenComplete((outcome, failure) -> {
                    container.store.clear();
                    container.tasks.own.release();
                    container.leaveParent();
                    done.complete(null);
                    if (failure == null) {
                        result.complete(null);
                    } else if (!result.completeExceptionally(Suspension.unwrap(failure)) || !observed) {
                        Failures.log("The container did not close cleanly.", Suspension.unwrap(failure));
                    }
                });
        return result;
    }

    private Teardown singletonTeardown(@Nullable Throwable thrown) {
        return new Teardown(container, ResumableTask.Caller.FUTURE, Access.get().outcomeOf(thrown), thrown) {
            @Override
            boolean needsSorting() {
                return true;
            }
        };
    }

    private CompletableFuture<Void> closeScopes(Teardown teardown, boolean blocked) {
        CompletableFuture<Void> emptied = container.scopes.refuse();
        return container
                .tasks
                .within(emptied, rollingBack ? Duration.ZERO : container.gracePeriod, !blocked)
                .thenCompose(finished -> {
                    container.scopes.abortAll();
                    return container.tasks.within(emptied, Grace.forAnAbortedScope(container), false);
                })
                .thenAccept(
                        closed -> passOverUnless(closed, teardown, "A scope's close hook hangs, and was passed over."));
    }

    /** Side by side, since none can see another. */
    private CompletableFuture<Void> closeChildren(Teardown teardown, @Nullable Throwable thrown, boolean blocked) {
        List<CompletableFuture<Void>> closing = container.children.refuse().stream()
                .map(child -> child.shutdown.close(thrown, blocked, true))
                .toList();
        CompletableFuture<Void> all = CompletableFuture.allOf(closing.toArray(CompletableFuture<?>[]::new));
        return all.exceptionally(anyFailure -> {
            closing.forEach(child -> child.exceptionally(failure -> {
                teardown.fail(Suspension.unwrap(failure), Suspension.unwrap(failure));
                return null;
            }));
            return null;
        });
    }

    private CompletableFuture<?> closeSpans(Teardown teardown, @Nullable Throwable thrown) {
        CompletableFuture<Void> emptied = container.spans.endAll(thrown);
        return container
                .tasks
                .within(emptied, Grace.forAnAbortedScope(container), false)
                .thenAccept(closed ->
                        passOverUnless(closed, teardown, "A lifespan's close hook hangs, and was passed over."));
    }

    private CompletableFuture<Void> awaitFactories(Teardown teardown) {
        return Grace.forFactories(container, container.store, container.store.seal())
                .thenAccept(quiet -> {
                    if (!quiet) {
                        String names = Problem.path(container.store.unfinished(), ", ");
                        passOverUnless(
                                false,
                                teardown,
                                (names.isEmpty() ? "A factory" : "The making of " + names) + " did not end within "
                                        + container.closeTimeout.toMillis()
                                        + " ms. What it returns will be closed then.");
                    }
                });
    }

    private CompletableFuture<Object> closeSingletons(Teardown teardown) {
        teardown.loadStore();
        // A child's objects would otherwise stay known to its family for good.
        teardown.staysOwned = container.graph.parent == null || container.store.isBusy();
        return teardown.runAsync();
    }

    private static void passOverUnless(boolean inTime, Teardown teardown, String message) {
        if (!inTime) {
            CloseException hung = Access.get().closeException(message, null);
            teardown.fail(hung, hung);
        }
    }
}
