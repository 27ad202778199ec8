package dev.cistern.container.internal.runtime;

import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/**
 * A job that runs on its caller until it must wait, and then hands the caller a {@link Suspension} in place of its result.
 * Each kind of caller waits in its own way and resumes it, so one implementation serves threads, futures and coroutines,
 * and a job that never waits costs none of them anything. One thread advances it at a time.
 */
public abstract class ResumableTask {
    public enum Caller {
        /** May be blocked. */
        THREAD,
        /** Must not be blocked, and runs suspending code itself. */
        COROUTINE,
        /** Must not be blocked. */
        FUTURE
    }

    final DefaultContainer container;
    Caller caller;

    ResumableTask(DefaultContainer container, Caller caller) {
        this.container = container;
        this.caller = caller;
    }

    /** Goes on from the start, or from a wait that is over. Returns the result or the next wait. */
    abstract Object advance(@Nullable Suspension over);

    /** Where to go on after a wait, when no caller is there to do so. */
    abstract void dispatch(Runnable next);

    /** Finishes without the caller, who has gone while this waited. */
    void abandon(Suspension suspension) {
        caller = Caller.FUTURE;
        CompletableFuture<Object> unread = new CompletableFuture<>();
        if (!listen(suspension, unread)) {
            drive(suspension, unread);
        }
    }

    /** Called when the result was ready, but its future had been cancelled. */
    void discardResult() {}

    /** Runs to the end on this thread. An interrupt abandons the work. */
    final Object runBlocking() {
        Object step = advance(null);
        while (step instanceof Suspension suspension) {
            try {
                suspension.block();
            } catch (InterruptedException interrupt) {
                abandon(suspension);
                throw interrupted(interrupt);
            }
            step = advance(suspension);
        }
        return step;
    }

    /** Runs on this thread until the first wait, and from then on by {@link #dispatch}. */
    final CompletableFuture<Object> runAsync() {
        CompletableFuture<Object> result = new CompletableFuture<>();
        drive(null, result);
        return result;
    }

    static CancellationException interrupted(Throwable cause) {
        Thread.currentThread().interrupt();
        CancellationException cancellation = new CancellationException("The thread was interrupted.");
        cancellation.initCause(cause);
        return cancellation;
    }

    private boolean listen(Suspension suspension, CompletableFuture<Object> result) {
        return suspension.listen(() -> dispatch(() -> drive(suspension, result)));
    }

    private void drive(@Nullable Suspension over, CompletableFuture<Object> result) {
        Object step;
        try {
            step = advance(over);
            while (step instanceof Suspension suspension) {
                if (listen(suspension, result)) {
                    return;
                }
                step = advance(suspension);
            }
        } catch (RuntimeException | Error failure) {
            result.completeExceptionally(failure);
            return;
        }
        if (!result.complete(step)) {
            discardResult();
        }
    }
}
