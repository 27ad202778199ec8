package dev.cistern.container.internal.runtime;

import dev.cistern.container.internal.Access;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.concurrent.atomic.AtomicBoolean;
import org.jspecify.annotations.Nullable;

/** What a container does in the {@link CloseSequence}. Closing depends on no caller, and each of its waits has a limit. */
public final class ContainerCloser {
    private static final String UNCLEAN = "The container did not close cleanly.";

    private final DefaultContainer container;
    private final AtomicBoolean begun = new AtomicBoolean();
    private final CompletableFuture<Void> done = new CompletableFuture<>();

    ContainerCloser(DefaultContainer container) {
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
    CompletableFuture<?> rollBack(Throwable failure, boolean blocked) {
        CompletableFuture<?> closed = close(failure, blocked, Duration.ZERO);
        container.store.seal();
        return closed;
    }

    void closeBlocking(@Nullable Throwable thrown) {
        if (container.waitsFor(container.currentCaller.current()) || container.fastPathRuns.includeThisThread()) {
            Failures.logIfFails(close(thrown, true), UNCLEAN);
            return;
        }
        try {
            Failures.join(close(thrown, true));
        } finally {
            container.tasks.own.awaitExit();
        }
    }

    CompletableFuture<Void> closeAsync() {
        return Failures.loggedIfUnread(close(null, false), UNCLEAN);
    }

    /** For a coroutine, which is sure to read the future. That is already complete if closing would wait for the caller. */
    public CompletableFuture<Void> closeFor(@Nullable AbstractResolver caller, @Nullable Throwable thrown) {
        boolean inside = container.waitsFor(caller);
        CompletableFuture<?> closed = close(thrown, false);
        if (!inside) {
            return Failures.outcomeOf(closed);
        }
        Failures.logIfFails(closed, UNCLEAN);
        return CompletableFuture.completedFuture(null);
    }

    private CompletableFuture<?> close(@Nullable Throwable thrown, boolean blocked) {
        return close(thrown, blocked, container.gracePeriod);
    }

    /**
     * Begins closing, unless it has begun. Only the first closer's future can fail.
     *
     * @param thrown what the container's work threw: hooks are told, and their failures are suppressed under it
     * @param blocked whether the closer's thread waits, and so may be the one that the container's executor needs
     */
    private CompletableFuture<?> close(@Nullable Throwable thrown, boolean blocked, Duration grace) {
        if (!begun.compareAndSet(false, true)) {
            return done.copy();
        }
        Steps steps = new Steps(thrown, blocked, grace);
        return new CloseSequence(container, ResumableTask.Caller.FUTURE, steps, CloseReport.after(thrown)).runAsync();
    }

    private final class Steps implements CloseSequence.Subject {
        private final @Nullable Throwable thrown;
        private final boolean blocked;
        private final Duration grace;

        Steps(@Nullable Throwable thrown, boolean blocked, Duration grace) {
            this.thrown = thrown;
            this.blocked = blocked;
            this.grace = grace;
        }

        @Override
        public CompletableFuture<?> dismissUsers(CloseReport report) {
            return Dismissal.after(grace, !blocked, container, container.scopes.refuse(), scope -> true)
                    .thenCompose(inTime -> {
                        passOverUnless(inTime, "scope", report);
                        return closeChildren(report);
                    })
                    .thenCompose(closed -> Dismissal.closeInTime(container, container.spans.endAll(thrown)))
                    .thenAccept(inTime -> passOverUnless(inTime, "lifespan", report));
        }

        private static void passOverUnless(boolean inTime, String what, CloseReport report) {
            if (!inTime) {
                report.fail(
                        Access.get().closeException("A " + what + "'s close hook hangs, and was passed over.", null));
            }
        }

        /** Side by side, since none can see another. */
        private CompletableFuture<?> closeChildren(CloseReport report) {
            List<CompletableFuture<?>> closing = new ArrayList<>();
            for (DefaultContainer child : container.children.refuse()) {
                closing.add(child.closer.close(thrown, blocked));
            }
            return Failures.afterAll(closing, report::fail);
        }

        @Override
        public CompletableFuture<?> awaitFactories(CloseReport report) {
            container.store.seal();
            container.fastPathRuns.enterInRecord();
            CompletableFuture<?> quiet = CloseSequence.awaitFactories(container, container.store, null, report::fail);
            return quiet == null ? container.resetting : quiet.thenCompose(over -> container.resetting);
        }

        @Override
        public Teardown takeObjects() {
            Executor hooks = blocked ? container.tasks.own : container.tasks.maker();
            List<Owned> singletons = container.store.drain();
            // A child's objects would otherwise stay known to its tree for good.
            boolean staysOwned = container.graph.parent == null || container.store.isBusy();
            return new Teardown(
                    container, singletons, new Teardown.Policy(hooks, true, true, () -> true, false, staysOwned));
        }

        @Override
        public void closed() {
            container.store.clear();
            container.tasks.own.release();
            container.leaveParent();
            done.complete(null);
        }
    }
}
