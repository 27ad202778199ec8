package dev.cistern.cache;

import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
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
}
