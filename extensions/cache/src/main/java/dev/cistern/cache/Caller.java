package dev.cistern.cache;

import dev.cistern.pool.internal.support.Futures;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.ForkJoinPool;
import org.jspecify.annotations.Nullable;

/** Whoever makes one call: a thread, a future or a coroutine. All that differs between them is behind this. */
interface Caller {
    /** Runs the function in the caller's context. It does not throw. */
    CompletionStage<?> compute(Flights.Flight flight);

    /** Waits as the caller does, and fails if the caller gives up first. What follows runs on no thread of the cache's. */
    <T extends @Nullable Object> CompletionStage<T> await(CompletableFuture<T> future);

    /** Asked when the function has failed, since a cancelled function may throw anything. */
    boolean isCancelled();

    /** Whether the caller is known to be a part of this flight's computation, apart from running on its thread. */
    default boolean isInside(Flights.Flight flight) {
        return false;
    }

    /**
     * A copy that completes on the common pool, if it has to wait. Users' code would otherwise hold up a thread of the store's,
     * or run inside the call that it has waited for.
     */
    static <T extends @Nullable Object> CompletableFuture<T> handedOff(CompletableFuture<T> future) {
        return future.isDone() ? future : Futures.completedOn(ForkJoinPool.commonPool(), future);
    }
}
