package dev.cistern.container.internal.runtime;

import com.google.errorprone.annotations.concurrent.GuardedBy;
import dev.cistern.pool.internal.support.TaskRunner;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Queue;
import java.util.concurrent.Executor;
import java.util.concurrent.atomic.AtomicBoolean;
import org.jspecify.annotations.Nullable;

/**
 * Runs the hooks of scopes that the container closes itself, of which there may be thousands at once, on a bounded number of
 * threads. A hook that outlasts the close timeout no longer counts, so hung ones cannot hold up the rest for good.
 */
final class HookThreads implements Executor {
    private static final int MOST = 32;

    private final TaskRunner runner;
    private final Duration closeTimeout;

    @GuardedBy("this")
    private final Queue<Runnable> waiting = new ArrayDeque<>();

    @GuardedBy("this")
    private int running;

    @GuardedBy("this")
    private long takenFromQueue;

    HookThreads(TaskRunner runner, Duration closeTimeout) {
        this.runner = runner;
        this.closeTimeout = closeTimeout;
    }

    @Override
    public void execute(Runnable hook) {
        synchronized (this) {
            if (running == MOST) {
                waiting.add(hook);
                return;
            }
            running++;
        }
        runner.execute(() -> runFrom(hook));
    }

    synchronized long mark() {
        return takenFromQueue;
    }

    synchronized boolean hadQueueSince(long mark) {
        return takenFromQueue != mark || !waiting.isEmpty();
    }

    private void runFrom(@Nullable Runnable first) {
        for (Runnable hook = first; hook != null; hook = next()) {
            AtomicBoolean counted = new AtomicBoolean(true);
            Runnable stopTimer = runner.schedule(
                    () -> {
                        if (counted.getAndSet(false)) {
                            runFrom(next());
                        }
                    },
                    closeTimeout.toNanos());
            // It reports the hook's failure to its own scope, and throws nothing.
            hook.run();
            stopTimer.run();
            if (!counted.getAndSet(false)) {
                return;
            }
            Thread.interrupted();
        }
    }

    /** The next hook for a thread that is done, or null if that thread's place is given up. */
    private synchronized @Nullable Runnable next() {
        Runnable hook = waiting.poll();
        if (hook == null) {
            running--;
        } else {
            takenFromQueue++;
        }
        return hook;
    }
}
