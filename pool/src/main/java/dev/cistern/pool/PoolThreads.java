package dev.cistern.pool;

import dev.cistern.pool.internal.support.DaemonThreads;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Future;
import java.util.concurrent.ScheduledThreadPoolExecutor;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;

/** A pool's daemons: one timer, and workers for user code. They start on demand and end when there is nothing to do. */
final class PoolThreads {
    private static final long EXIT_WAIT = 200 * Time.MILLISECOND;

    private final String poolName;
    private final Set<Thread> threads = ConcurrentHashMap.newKeySet();
    private final ScheduledThreadPoolExecutor timer;
    private final ThreadPoolExecutor workers;
    private final Relay relay = new Relay(this);

    @SuppressWarnings("ThreadLocalUsage") // One for each pool, since pools share nothing.
    private final ThreadLocal<int[]> nestingDepth = ThreadLocal.withInitial(() -> new int[1]);

    PoolThreads(String poolName) {
        this.poolName = poolName;
        timer = new ScheduledThreadPoolExecutor(
                1, task -> newThread("timer", task), new ThreadPoolExecutor.DiscardPolicy());
        timer.setKeepAliveTime(DaemonThreads.KEEP_ALIVE_SECONDS, TimeUnit.SECONDS);
        timer.allowCoreThreadTimeOut(true);
        timer.setRemoveOnCancelPolicy(true);
        timer.setExecuteExistingDelayedTasksAfterShutdownPolicy(false);
        workers = DaemonThreads.onDemand(
                task -> newThread("worker", task),
                // An item that arrives after the pool has closed must still be destroyed.
                (task, closed) -> newThread("worker", task).start());
    }

    /** Runs a task so that its failure cannot keep later tasks from running. */
    static void runGuarded(Runnable task) {
        try {
            task.run();
        } catch (Throwable failure) {
            Thread thread = Thread.currentThread();
            thread.getUncaughtExceptionHandler().uncaughtException(thread, failure);
        }
    }

    /** Runs a task that is expected to block, on a thread to itself. */
    void execute(Runnable task) {
        workers.execute(task);
    }

    /** Runs a task that is expected to be brief, on a shared thread. */
    void relay(Runnable task) {
        relay.add(task);
    }

    /** Runs a task with no user code in it on the timer. Does nothing after {@link #stop}. */
    Future<?> schedule(Runnable task, long delay) {
        return timer.schedule(() -> runGuarded(task), delay, TimeUnit.NANOSECONDS);
    }

    /** Gives this thread's count of nested {@link Followups}. */
    int[] nestingDepth() {
        return nestingDepth.get();
    }

    void stop() {
        timer.shutdown();
        relay.timerStopped();
        workers.shutdown();
    }

    /** Gives stopped threads a moment to exit. It is short, because one may be stuck in user code. */
    void awaitExit() throws InterruptedException {
        long deadline = Time.now() + EXIT_WAIT;
        for (Thread thread : threads) {
            if (!thread.equals(Thread.currentThread())) {
                TimeUnit.NANOSECONDS.timedJoin(thread, deadline - Time.now());
            }
        }
    }

    private Thread newThread(String role, Runnable task) {
        Thread thread = DaemonThreads.newThread(String.join("-", "cistern-pool", poolName, role), task);
        threads.removeIf(old -> old.getState() == Thread.State.TERMINATED);
        threads.add(thread);
        return thread;
    }
}
