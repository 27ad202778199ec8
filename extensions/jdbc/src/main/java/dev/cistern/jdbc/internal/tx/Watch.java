package dev.cistern.jdbc.internal.tx;

import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * Stops a block from outside, when its caller is cancelled or its time is up. Stopping refuses new statements and cancels
 * the running one. A commit is never cancelled, since nobody could then tell its outcome. If a timed block has still not
 * ended after a grace period, as on a silent network, its connection is aborted.
 */
final class Watch {
    private static final long GRACE_NANOS = TimeUnit.SECONDS.toNanos(1);

    private final Level level;

    // Guarded by this.
    private boolean stopped;
    private boolean finishing;
    private boolean over;
    private @Nullable Runnable onStop;
    private @Nullable Runnable stopTimer;

    Watch(Level level) {
        this.level = level;
    }

    synchronized void expireAt(Deadline deadline) {
        stopTimer = level.transaction.source.threads.schedule(this::expire, deadline.nanosLeft());
    }

    /** Sets what ends the block's own waiting: it cancels a coroutine or a stage. It runs at once if that is due. */
    void onStop(Runnable action) {
        synchronized (this) {
            if (!stopped) {
                onStop = action;
                return;
            }
        }
        action.run();
    }

    /** Any thread may call this. It does not block, and does nothing once the block is finishing. */
    void stop() {
        Runnable action;
        synchronized (this) {
            if (stopped || finishing) {
                return;
            }
            stopped = true;
            level.cancelled = true;
            level.transaction.canceller().start(this);
            action = onStop;
        }
        if (action != null) {
            action.run();
        }
    }

    synchronized boolean isStopped() {
        return stopped;
    }

    /** Makes the connection safe for a commit or rollback, and says whether the block had been stopped. */
    boolean finish() {
        synchronized (this) {
            finishing = true;
            if (!stopped) {
                return false;
            }
        }
        level.transaction.canceller().stop(this);
        return true;
    }

    /** Says that nothing more of the block will wait for the database. */
    synchronized void end() {
        over = true;
        if (stopTimer != null) {
            stopTimer.run();
        }
    }

    private void expire() {
        synchronized (this) {
            if (over) {
                return;
            }
            stopTimer = level.transaction.source.threads.schedule(this::abort, GRACE_NANOS);
        }
        stop();
    }

    private void abort() {
        synchronized (this) {
            if (over) {
                return;
            }
        }
        level.transaction.abort();
    }
}
