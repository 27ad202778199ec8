package dev.cistern.pool.internal.support;

import java.util.concurrent.Executor;

/**
 * Threads and time, behind one interface so that a test can drive both by hand. A task may block. None is ever refused,
 * because work that is under way when its owner closes still needs threads to end.
 */
public interface TaskRunner extends Executor {
    /** As {@link System#nanoTime}. */
    long nanoTime();

    /** Runs the task after the delay, and returns what prevents that unless the task is already due. */
    Runnable schedule(Runnable task, long delayNanos);

    /** Lets each thread end as soon as it is idle. */
    default void release() {}

    /** Waits briefly for released threads to end. Those stuck in user code stay behind. */
    default void awaitExit() {}
}
