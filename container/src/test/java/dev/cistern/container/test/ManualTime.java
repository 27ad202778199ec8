package dev.cistern.container.test;

import static org.assertj.core.api.Assertions.assertThat;

import dev.cistern.container.Bindings;
import dev.cistern.container.Container;
import dev.cistern.container.Registry;
import dev.cistern.container.internal.Access;
import dev.cistern.pool.internal.support.Futures;
import dev.cistern.pool.internal.support.TaskRunner;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.PriorityQueue;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ForkJoinPool;
import java.util.concurrent.locks.LockSupport;

/**
 * A container's threads and clock, driven by the test. Tasks run on real threads, since they may block, but time passes only
 * when the test says so and each of those threads waits for a future.
 */
final class ManualTime implements TaskRunner {
    static final Duration CLOSE_TIMEOUT = Duration.ofSeconds(10);

    private record Timer(long due, long serial, Runnable task) {}

    private final Queue<Timer> timers =
            new PriorityQueue<>(Comparator.comparingLong(Timer::due).thenComparingLong(Timer::serial));
    private final List<Thread> threads = new ArrayList<>();
    private long now;
    private long scheduled;

    /** A container on this clock, with no grace period. */
    Container container(Bindings bindings) {
        Container.Builder builder = Container.builder(Registry.of(bindings))
                .gracePeriod(Duration.ZERO)
                .closeTimeout(CLOSE_TIMEOUT);
        Access.get().runOn(builder, this);
        return builder.build();
    }

    @Override
    public synchronized long nanoTime() {
        return now;
    }

    @Override
    public synchronized void execute(Runnable task) {
        Thread thread = new Thread(task);
        thread.setDaemon(true);
        threads.add(thread);
        thread.start();
    }

    @Override
    public synchronized Runnable schedule(Runnable task, long delayNanos) {
        Timer timer = new Timer(now + delayNanos, scheduled++, task);
        timers.add(timer);
        return () -> cancel(timer);
    }

    private synchronized void cancel(Timer timer) {
        timers.remove(timer);
    }

    /** For a hook or factory that takes this long. */
    void sleep(Duration time) {
        CompletableFuture<Void> over = new CompletableFuture<>();
        schedule(() -> over.complete(null), time.toNanos());
        over.join();
    }

    /** Lets the time pass, and all that is due in it happen. */
    void pass(Duration time) {
        long end = nanoTime() + time.toNanos();
        do {
            settle();
        } while (fireNext(end));
        synchronized (this) {
            now = end;
        }
    }

    /** Lets as much time pass as the work needs, and gives its failure or null. */
    Throwable finish(CompletableFuture<?> work) {
        CompletableFuture<Throwable> failure = work.handle((value, thrown) -> thrown);
        for (settle(); !failure.isDone(); settle()) {
            assertThat(fireNext(Long.MAX_VALUE))
                    .as("a timer that could end the wait")
                    .isTrue();
        }
        return failure.join() == null ? null : Futures.unwrapped(failure.join());
    }

    Duration passed() {
        return Duration.ofNanos(nanoTime());
    }

    /** Waits until nothing can happen without the test, and gives the number of threads that are left. */
    int settle() {
        Map<Thread, Object> before = null;
        while (true) {
            Map<Thread, Object> waits = waits();
            // Each wait has a blocker of its own, so the same ones twice mean that no thread ran in between.
            if (waits != null && waits.equals(before)) {
                return waits.size();
            }
            before = waits;
            LockSupport.parkNanos(50_000);
        }
    }

    /** Null if a thread is running or has been woken. */
    private synchronized Map<Thread, Object> waits() {
        threads.removeIf(thread -> !thread.isAlive());
        Map<Thread, Object> waits = new HashMap<>();
        for (Thread thread : threads) {
            if (LockSupport.getBlocker(thread) instanceof ForkJoinPool.ManagedBlocker blocker
                    && !blocker.isReleasable()) {
                waits.put(thread, blocker);
            } else if (thread.getState() == Thread.State.TIMED_WAITING) {
                // It polls for the end of a constructor that a thread of the test runs.
                waits.put(thread, thread);
            } else {
                return null;
            }
        }
        return waits;
    }

    private synchronized boolean fireNext(long latest) {
        if (timers.isEmpty() || timers.peek().due > latest) {
            return false;
        }
        now = Math.max(now, timers.peek().due);
        execute(timers.remove().task);
        return true;
    }
}
