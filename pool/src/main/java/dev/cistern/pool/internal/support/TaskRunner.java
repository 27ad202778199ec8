package dev.cistern.pool.internal.support;

import java.util.concurrent.Executor;
import java.util.concurrent.Future;
import java.util.concurrent.ScheduledThreadPoolExecutor;
import java.util.concurrent.SynchronousQueue;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;

/**
 * Daemon threads that start on demand, one for each task, so a task may block. It never refuses a task, because work that
 * is under way when its owner closes still needs threads to end.
 */
public final class TaskRunner implements Executor {
    private static final long LINGER_MILLIS = 5_000;

    private final String name;
    private final ThreadPoolExecutor workers = new ThreadPoolExecutor(
            0, Integer.MAX_VALUE, LINGER_MILLIS, TimeUnit.MILLISECONDS, new SynchronousQueue<>(), this::newThread);
    private final ScheduledThreadPoolExecutor timer = new ScheduledThreadPoolExecutor(1, this::newThread);

    public TaskRunner(String name) {
        this.name = name;
        timer.setRemoveOnCancelPolicy(true);
        timer.setKeepAliveTime(LINGER_MILLIS, TimeUnit.MILLISECONDS);
        timer.allowCoreThreadTimeOut(true);
    }

    @Override
    public void execute(Runnable task) {
        workers.execute(task);
    }

    /** Runs the task after the delay. Cancelling the future prevents that, unless the task is already due. */
    public Future<?> schedule(Runnable task, long delayNanos) {
        return timer.schedule(() -> execute(task), delayNanos, TimeUnit.NANOSECONDS);
    }

    /** Lets each thread end as soon as it is idle. */
    public void release() {
        workers.setKeepAliveTime(1, TimeUnit.MILLISECONDS);
        timer.setKeepAliveTime(1, TimeUnit.MILLISECONDS);
    }

    private Thread newThread(Runnable task) {
        // It serves every caller, so it inherits no thread locals from the one who happened to start it.
        Thread thread = new Thread(null, task, name, 0, false);
        thread.setDaemon(true);
        // Newer JDKs drop it along with the thread locals.
        thread.setContextClassLoader(Thread.currentThread().getContextClassLoader());
        return thread;
    }
}
