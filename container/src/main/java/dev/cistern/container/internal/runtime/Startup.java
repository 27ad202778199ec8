package dev.cistern.container.internal.runtime;

import dev.cistern.container.Container;
import dev.cistern.container.internal.graph.GraphSearch;
import dev.cistern.container.internal.graph.Node;
import dev.cistern.pool.internal.support.Futures;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Executor;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Makes the eager singletons. One thread begins each in turn and moves on as soon as it has to wait, so those that wait
 * overlap. The first failure closes the container.
 */
final class Startup {
    private final DefaultContainer container;
    private final AtomicBoolean begun = new AtomicBoolean();

    /** Completes with null or the first failure, before anything is rolled back. */
    private final CompletableFuture<@Nullable Throwable> ended = new CompletableFuture<>();

    private volatile boolean blocked;

    /** Set while the eager singletons are made, if their blocking factories could otherwise overlap. */
    private volatile @Nullable StartTurns turns;

    Startup(DefaultContainer container) {
        this.container = container;
    }

    void runBlocking() {
        if (begin(true)) {
            if (container.tasks.given == null) {
                beginAll();
            } else {
                container.tasks.maker().execute(this::beginAll);
            }
        }
        Throwable failure;
        try {
            failure = ended.get();
        } catch (InterruptedException | ExecutionException interrupt) {
            failure = ResumableTask.interrupted(interrupt);
        }
        if (failure == null) {
            return;
        }
        if (Thread.currentThread().isInterrupted() && !(failure instanceof CancellationException)) {
            failure = ResumableTask.interrupted(failure);
        }
        fail(failure);
        container.closer.closeBlocking(failure);
        throw Failures.rethrow(failure);
    }

    CompletableFuture<Container> runAsync() {
        try {
            if (begin(false)) {
                container.tasks.maker().execute(this::beginAll);
            }
        } catch (ClosedException closed) {
            return CompletableFuture.failedFuture(closed);
        }
        CompletableFuture<Container> started = new CompletableFuture<>();
        ended.thenAccept(failure -> {
            if (failure == null) {
                started.complete(container);
            } else {
                container.closer.rollBack(failure, blocked).thenRun(() -> started.completeExceptionally(failure));
            }
        });
        started.whenComplete((same, failure) -> {
            if (failure != null) {
                fail(failure);
            }
        });
        return started;
    }

    /** See {@link StartTurns#await}. */
    @Nullable
    Suspension awaitTurn(Frame frame, ResumableTask task) {
        StartTurns current = turns;
        return current == null ? null : current.await(frame, task);
    }

    /** See {@link StartTurns#noteDemand}. */
    void noteDemand(Node node, @Nullable Frame asker) {
        StartTurns current = turns;
        if (current != null) {
            current.noteDemand(node, asker);
        }
    }

    private void endTurns() {
        StartTurns current = turns;
        turns = null;
        if (current != null) {
            current.end();
        }
    }

    /** Called before an eager singleton's slot is emptied, so that nobody runs its factory a second time. */
    void failIfUnderWay(Throwable failure) {
        if (begun.get() && !ended.isDone()) {
            fail(failure);
        }
    }

    /** Rolls back at once, since the starting thread may be waiting for something that only that will cancel. */
    private void fail(Throwable failure) {
        ended.complete(failure);
        Throwable first = ended.join();
        container.closer.rollBack(first == null ? failure : first, blocked);
        endTurns();
    }

    /** Whether the caller is the first. */
    private boolean begin(boolean blocking) {
        if (container.closer.hasBegun()) {
            throw new ClosedException("Cannot start: the container is closed.");
        }
        if (container.currentCaller.current() instanceof Frame frame
                && frame.container() == container
                && frame.isActive()
                && !ended.isDone()) {
            throw new IllegalStateException("The factory of " + frame.node + " cannot start its own container.");
        }
        blocked = blocking;
        return begun.compareAndSet(false, true);
    }

    private void beginAll() {
        Executor given = container.settings.starter();
        Executor starter = given == null ? null : container.tasks.guarded(given);
        List<Node> order = container.graph.turns;
        // What is already being made may wait for anything, and has not said so.
        StartTurns inTurns =
                given != null || order == null || container.store.isBusy() ? null : new StartTurns(container, order);
        turns = inTurns;
        AtomicInteger unfinished = new AtomicInteger(1);
        Runnable madeOne = () -> {
            if (inTurns != null) {
                inTurns.passOn();
            }
            if (unfinished.decrementAndGet() == 0) {
                endTurns();
                runStartHooks();
            }
        };
        for (Node node : container.graph.eager) {
            if (ended.isDone()) {
                return;
            }
            if (container.store.made(node) == null) {
                unfinished.incrementAndGet();
                if (starter == null) {
                    make(Request.detached(container, node, null), madeOne);
                } else {
                    starter.execute(() -> make(Request.detachedOn(starter, container, node), madeOne));
                }
            }
        }
        madeOne.run();
    }

    // These two look at what is done before they listen, since each lambda adds a millisecond to a new JVM's start.

    private void runStartHooks() {
        if (container.graph.starts.isEmpty()) {
            finish(null);
        } else {
            runHooks(container.graph.starts).whenComplete((done, failure) -> finish(failure));
        }
    }

    private void make(Request request, Runnable then) {
        CompletableFuture<Object> made = request.runAsync();
        if (made.isDone() && !made.isCompletedExceptionally()) {
            then.run();
            return;
        }
        made.whenComplete((instance, failure) -> {
            if (failure == null) {
                then.run();
            } else {
                fail(failure);
            }
        });
    }

    private void finish(@Nullable Throwable failure) {
        container.timings.stop();
        if (failure == null) {
            ended.complete(null);
        } else {
            fail(Futures.unwrapped(failure));
        }
    }

    /** Runs the {@code onStart} hooks that are among these nodes again, if the container is running. */
    CompletableFuture<?> runAgain(Set<Node> nodes) {
        boolean running = begun.get() && !container.closer.hasBegun();
        return runHooks(
                running
                        ? container.graph.starts.stream()
                                .filter(nodes::contains)
                                .toList()
                        : List.of());
    }

    /** One at a time, in the order that teardown reverses. */
    private CompletableFuture<?> runHooks(List<Node> hooks) {
        CompletableFuture<?> last = CompletableFuture.completedFuture(null);
        if (hooks.isEmpty()) {
            return last;
        }
        Map<Node, List<Node>> bySingleton = hooks.stream().collect(Collectors.groupingBy(hook -> hook.dependencies[0]));
        List<Node> singletons = new ArrayList<>(bySingleton.keySet());
        singletons.sort(Comparator.comparing(node -> node.key.toString()));
        for (List<Node> group : GraphSearch.groups(singletons, container.observed::needs)) {
            for (Node node : group) {
                for (Node hook : bySingleton.getOrDefault(node, List.of())) {
                    last = last.thenComposeAsync(
                            before -> Request.detached(container, hook, null).runAsync(), container.tasks.maker());
                }
            }
        }
        return last;
    }
}
