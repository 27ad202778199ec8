package dev.cistern.container;

import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/**
 * A job that runs on its caller until it must wait, and then hands the caller a {@link Wait} in place of its result.
 * Each kind of caller waits in its own way and resumes it, so one implementation serves threads, futures and coroutines,
 * and a job that never waits costs none of them anything. One thread advances it at a time.
 */
abstract class Work {
    enum Caller {
        /** May be blocked. */
        THREAD,
        /** Must not be blocked, and runs suspending code itself. */
        COROUTINE,
        /** Must not be blocked. */
        FUTURE
    }

    final Engine engine;
    Caller caller;

    Work(Engine engine, Caller caller) {
        this.engine = engine;
        this.caller = caller;
    }

    /** Goes on from the start, or from a wait that is over. Returns the result or the next wait. */
    abstract Object advance(@Nullable Wait over);

    /** Where to go on after a wait, when no caller is there to do so. */
    abstract void dispatch(Runnable next);

    /** Finishes without the caller, who has gone while this waited. */
    void abandon(Wait wait) {
        caller = Caller.FUTURE;
        CompletableFuture<Object> unread = new CompletableFuture<>();
        if (!listen(wait, unread)) {
            drive(wait, unread);
        }
    }

    /** Called when the result was ready, but its future had been cancelled. */
    void discardResult() {}

    /** Runs to the end on this thread. An interrupt abandons the work. */
    final Object runBlocking() {
        Object step = advance(null);
        while (step instanceof Wait wait) {
            try {
                wait.block();
            } catch (InterruptedException interrupt) {
                abandon(wait);
                throw interrupted(interrupt);
            }
            step = advance(wait);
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

    private boolean listen(Wait wait, CompletableFuture<Object> result) {
        return wait.listen(() -> dispatch(() -> drive(wait, result)));
    }

    private void drive(@Nullable Wait over, CompletableFuture<Object> result) {
        Object step;
        try {
            step = advance(over);
            while (step instanceof Wait wait) {
                if (listen(wait, result)) {
                    return;
                }
                step = advance(wait);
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
