package dev.cistern.pool.internal.support;

import java.time.Duration;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Future;
import java.util.concurrent.ScheduledThreadPoolExecutor;
import java.util.concurrent.SynchronousQueue;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** Real time, and a daemon thread for each task. No thread or executor exists until it is needed. */
public final class ThreadRunner implements TaskRunner {
    private static final Duration EXIT_WAIT = Duration.ofMillis(250);

    private final String name;
    private final Set<Thread> started = ConcurrentHashMap.newKeySet();

    // Guarded by this.
    private long lingerMillis;
    private int named;
    private @Nullable ThreadPoolExecutor workers;
    private @Nullable ScheduledThreadPoolExecutor timer;

    /** Its threads are called by the name and a number, and end when they have been idle for so long. */
    public ThreadRunner(String name, Duration linger) {
        this.name = name;
        this.lingerMillis = linger.toMillis();
    }

    @Override
    public long nanoTime() {
        return System.nanoTime();
    }

    @Override
    public void execute(Runnable task) {
        workers().execute(task);
    }

    /** The task leaves the timer's one thread, because it may complete a future whose callbacks block on another timeout. */
    @Override
    public Runnable schedule(Runnable task, long delayNanos) {
        Future<?> scheduled = timer().schedule(() -> execute(task), delayNanos, TimeUnit.NANOSECONDS);
        return () -> scheduled.cancel(false);
    }

    @Override
    public synchronized void release() {
        lingerMillis = 1;
        if (workers != null) {
            workers.setKeepAliveTime(lingerMillis, TimeUnit.MILLISECONDS);
        }
        if (timer != null) {
            timer.setKeepAliveTime(lingerMillis, TimeUnit.MILLISECONDS);
        }
    }

    @Override
    public void awaitExit() {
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
        Thread thread = DaemonThreads.newThread(name + "-" + named, work);
        started.add(thread);
        return thread;
    }
}
