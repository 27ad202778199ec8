package dev.cistern.container;

import java.time.Duration;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Executor;
import java.util.concurrent.Future;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.ScheduledThreadPoolExecutor;
import java.util.concurrent.SynchronousQueue;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * A container's daemon threads, none of which exists until it is needed. They are never shut down, only told not to
 * linger, because an object that arrives after the container has closed still needs one to close it.
 */
final class Threads implements Executor {
    private static final int DEEPEST_NESTING = 32;
    private static final Duration EXIT_WAIT = Duration.ofMillis(250);

    final @Nullable Executor given;

    @SuppressWarnings("ThreadLocalUsage")
    private final ThreadLocal<int[]> nesting = ThreadLocal.withInitial(() -> new int[1]);

    private final Set<Thread> started = ConcurrentHashMap.newKeySet();

    // Guarded by this.
    private long lingerMillis = 30_000;
    private int named;
    private @Nullable ThreadPoolExecutor workers;
    private @Nullable ScheduledThreadPoolExecutor timer;

    Threads(@Nullable Executor given) {
        this.given = given;
    }

    /** Has a thread for every task, so one that blocks cannot starve what it waits for. */
    Executor elastic() {
        return this;
    }

    /** Where singletons and pooled items are constructed. */
    Executor maker() {
        return given == null ? this : guarded(given);
    }

    /** A user's executor, which never refuses a task or overflows the stack. */
    Executor guarded(Executor executor) {
        return task -> {
            int[] depth = nesting.get();
            try {
                // An executor may run its task on the spot, and a long chain of dependents would then fill the stack.
                (++depth[0] > DEEPEST_NESTING ? this : executor).execute(task);
            } catch (RejectedExecutionException refused) {
                execute(task);
            } finally {
                depth[0]--;
            }
        };
    }

    @Override
    public void execute(Runnable task) {
        workers().execute(task);
    }

    /**
     * Runs a task after a delay in real time, and returns what cancels that. The task leaves the timer's one thread,
     * because it may complete a future whose callbacks block on another timeout.
     */
    Runnable schedule(Runnable task, Duration delay) {
        Future<?> scheduled = timer().schedule(() -> execute(task), delay.toNanos(), TimeUnit.NANOSECONDS);
        return () -> scheduled.cancel(false);
    }

    /** Completes with true when the future does, or with false after the limit. */
    CompletableFuture<Boolean> within(@Nullable CompletableFuture<?> future, Duration limit, boolean hostTime) {
        if (future == null || future.isDone()) {
            return CompletableFuture.completedFuture(true);
        }
        CompletableFuture<Boolean> inTime = new CompletableFuture<>();
        Runnable expire = () -> inTime.complete(false);
        Runnable stopTimer =
                hostTime && given instanceof Interop.Host host ? host.schedule(expire, limit) : schedule(expire, limit);
        future.whenComplete((value, failure) -> {
            inTime.complete(true);
            stopTimer.run();
        });
        return inTime;
    }

    /** Lets each thread end as soon as it is idle. */
    synchronized void release() {
        lingerMillis = 1;
        if (workers != null) {
            workers.setKeepAliveTime(lingerMillis, TimeUnit.MILLISECONDS);
        }
        if (timer != null) {
            timer.setKeepAliveTime(lingerMillis, TimeUnit.MILLISECONDS);
        }
    }

    /** Waits briefly for released threads to end. Those stuck in user code stay behind. */
    void awaitExit() {
        long deadline = System.nanoTime() + EXIT_WAIT.toNanos();
        try {
            for (Thread thread : started) {
                if (thread != Thread.currentThread()) {
                    TimeUnit.NANOSECONDS.timedJoin(thread, deadline - System.nanoTime());
                }
            }
        } catch (InterruptedException interrupt) {
            Thread.currentThread().interrupt();
        }
    }

    private synchronized ThreadPoolExecutor workers() {
        if (workers == null) {
            workers = new ThreadPoolExecutor(
                    0,
                    Integer.MAX_VALUE,
                    lingerMillis,
                    TimeUnit.MILLISECONDS,
                    new SynchronousQueue<>(),
                    this::newThread);
        }
        return workers;
    }

    private synchronized ScheduledThreadPoolExecutor timer() {
        if (timer == null) {
            timer = new ScheduledThreadPoolExecutor(1, this::newThread);
            timer.setRemoveOnCancelPolicy(true);
            timer.setKeepAliveTime(lingerMillis, TimeUnit.MILLISECONDS);
            timer.allowCoreThreadTimeOut(true);
        }
        return timer;
    }

    private synchronized Thread newThread(Runnable work) {
        if (++named % 64 == 0) {
            started.removeIf(thread -> thread.getState() == Thread.State.TERMINATED);
        }
        Thread thread = new Thread(null, work, "cistern-container-" + named, 0, false);
        thread.setDaemon(true);
        // Newer JDKs drop it along with the thread locals.
        thread.setContextClassLoader(Thread.currentThread().getContextClassLoader());
        started.add(thread);
        return thread;
    }
}
