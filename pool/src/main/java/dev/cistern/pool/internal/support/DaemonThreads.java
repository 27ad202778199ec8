package dev.cistern.pool.internal.support;

import java.util.concurrent.RejectedExecutionHandler;
import java.util.concurrent.SynchronousQueue;
import java.util.concurrent.ThreadFactory;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;

/** Makes Cistern's own threads, which never keep the JVM alive. */
public final class DaemonThreads {
    /** How long an idle thread waits for another task. */
    public static final long KEEP_ALIVE_SECONDS = 30;

    private DaemonThreads() {}

    /** A thread that has not been started. It serves every caller, so it inherits no thread locals from this one. */
    public static Thread newThread(String name, Runnable task) {
        Thread thread = new Thread(null, task, name, 0, false);
        thread.setDaemon(true);
        // Newer JDKs drop it along with the thread locals.
        thread.setContextClassLoader(Thread.currentThread().getContextClassLoader());
        return thread;
    }

    public static ThreadFactory named(String name) {
        return task -> newThread(name, task);
    }

    /** An executor that starts a thread whenever none is idle, so a task may block. */
    public static ThreadPoolExecutor onDemand(ThreadFactory threads, RejectedExecutionHandler afterShutdown) {
        return new ThreadPoolExecutor(
                0,
                Integer.MAX_VALUE,
                KEEP_ALIVE_SECONDS,
                TimeUnit.SECONDS,
                new SynchronousQueue<>(),
                threads,
                afterShutdown);
    }
}
