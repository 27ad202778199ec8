package dev.cistern.container;

import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicBoolean;
import org.jspecify.annotations.Nullable;

/** Closes a container. It depends on no caller, and each of its waits has a limit. */
final class Shutdown {
    private final Engine engine;
    private final AtomicBoolean begun = new AtomicBoolean();
    private final CompletableFuture<Void> done = new CompletableFuture<>();

    private volatile boolean rollingBack;

    Shutdown(Engine engine) {
        this.engine = engine;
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
        engine.store.seal();
        return closed;
    }

    void closeBlocking(@Nullable Throwable thrown) {
        boolean inside = engine.waitsFor(engine.running.current());
        CompletableFuture<Void> closed = close(thrown, true, !inside);
        if (inside) {
            return;
        }
        try {
            Failures.join(closed);
        } finally {
            engine.threads.awaitExit();
        }
    }

    /**
     * Begins closing, unless it has begun. Only the first closer's future can fail.
     *
     * @param thrown what the container's work threw: hooks are told, and their failures are suppressed under it
     * @param blocked whether the closer's thread waits, and so may be the one that the container's executor needs
     * @param observed false if nobody will read the future, so that failures must be logged
     */
    CompletableFuture<Void> close(@Nullable Throwable thrown, boolean blocked, boolean observed) {
        if (!begun.compareAndSet(false, true)) {
            return done.copy();
        }
        Teardown singletons = singletonTeardown(thrown);
        singletons.timed = true;
        singletons.executor = blocked ? engine.threads.elastic() : engine.threads.maker();
        CompletableFuture<Void> result = new CompletableFuture<>();
        closeScopes(singletons, blocked)
                .thenCompose(closed -> closeChildren(singletons, thrown, blocked))
                .thenCompose(closed -> closeSpans(singletons, thrown))
                .thenCompose(closed -> awaitFactories(singletons))
                .thenCompose(quiet -> engine.resetting)
                .thenCompose(reset -> closeSingletons(singletons))
                .whenComplete((outcome, failure) -> {
                    engine.store.clear();
                    engine.threads.release();
                    engine.leaveParent();
                    done.complete(null);
                    if (failure == null) {
                        result.complete(null);
                    } else if (!result.completeExceptionally(Wait.unwrap(failure)) || !observed) {
                        Failures.log("The container did not close cleanly.", Wait.unwrap(failure));
                    }
                });
        return result;
    }

    private Teardown singletonTeardown(@Nullable Throwable thrown) {
        return new Teardown(engine, Work.Caller.FUTURE, Outcome.of(thrown), thrown) {
            @Override
            boolean needsSorting() {
                return true;
            }
        };
    }

    private CompletableFuture<Void> closeScopes(Teardown teardown, boolean blocked) {
        CompletableFuture<Void> emptied = engine.children.refuse();
        return engine.threads
                .within(emptied, rollingBack ? Duration.ZERO : engine.gracePeriod, !blocked)
                .thenCompose(finished -> {
                    engine.children.abortAll();
                    return engine.threads.within(emptied, Grace.forAnAbortedScope(engine), false);
                })
                .thenAccept(
                        closed -> passOverUnless(closed, teardown, "A scope's close hook hangs, and was passed over."));
    }

    /** Side by side, since none can see another. */
    private CompletableFuture<Void> closeChildren(Teardown teardown, @Nullable Throwable thrown, boolean blocked) {
        List<CompletableFuture<Void>> closing = engine.offspring.refuse().stream()
                .map(child -> child.shutdown.close(thrown, blocked, true))
                .toList();
        CompletableFuture<Void> all = CompletableFuture.allOf(closing.toArray(CompletableFuture<?>[]::new));
        return all.exceptionally(anyFailure -> {
            closing.forEach(child -> child.exceptionally(failure -> {
                teardown.fail(Wait.unwrap(failure), Wait.unwrap(failure));
                return null;
            }));
            return null;
        });
    }

    private CompletableFuture<?> closeSpans(Teardown teardown, @Nullable Throwable thrown) {
        CompletableFuture<Void> emptied = engine.spans.endAll(thrown);
        return engine.threads
                .within(emptied, Grace.forAnAbortedScope(engine), false)
                .thenAccept(closed ->
                        passOverUnless(closed, teardown, "A lifespan's close hook hangs, and was passed over."));
    }

    private CompletableFuture<Void> awaitFactories(Teardown teardown) {
        return Grace.forFactories(engine, engine.store, engine.store.seal()).thenAccept(quiet -> {
            if (!quiet) {
                String names = Problem.path(engine.store.unfinished(), ", ");
                passOverUnless(
                        false,
                        teardown,
                        (names.isEmpty() ? "A factory" : "The making of " + names) + " did not end within "
                                + engine.closeTimeout.toMillis() + " ms. What it returns will be closed then.");
            }
        });
    }

    private CompletableFuture<Object> closeSingletons(Teardown teardown) {
        teardown.loadStore();
        // A child's objects would otherwise stay known to its family for good.
        teardown.staysOwned = engine.graph.parent == null || engine.store.isBusy();
        return teardown.runAsync();
    }

    private static void passOverUnless(boolean inTime, Teardown teardown, String message) {
        if (!inTime) {
            CloseException hung = new CloseException(message, null);
            teardown.fail(hung, hung);
        }
    }
}
