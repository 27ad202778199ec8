package dev.cistern.cache;

import dev.cistern.pool.internal.support.Futures;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.Phaser;
import org.jspecify.annotations.Nullable;

/** A thread that calls {@link Memo#get}. */
record BlockingCaller(Memo.Computation<?, ?> computation) implements Caller {
    @Override
    public CompletionStage<?> compute(Flights.Flight flight) {
        try {
            return CompletableFuture.completedFuture(computation.compute());
        } catch (Throwable thrown) {
            return Futures.failed(thrown);
        }
    }

    @Override
    public <T extends @Nullable Object> CompletionStage<T> await(CompletableFuture<T> future) {
        return done(future);
    }

    @Override
    public boolean isCancelled() {
        return Thread.currentThread().isInterrupted();
    }

    private static <T extends @Nullable Object> CompletableFuture<T> done(CompletableFuture<T> future) {
        try {
            if (!future.isDone()) {
                // Not get(), which on the common pool runs other tasks on this stack, where they may wait for this one.
                Phaser done = new Phaser(1);
                future.whenComplete((value, failure) -> done.arrive());
                done.awaitAdvanceInterruptibly(0);
            }
        } catch (InterruptedException interrupt) {
            Thread.currentThread().interrupt();
            return Futures.failed(new CancellationException("The thread was interrupted.").initCause(interrupt));
        }
        return future;
    }

    /** Waits for the value, or throws the very failure, checked or not. */
    static @Nullable Object outcomeOf(CompletableFuture<?> future) {
        return Futures.outcomeOf(done(future));
    }
}
