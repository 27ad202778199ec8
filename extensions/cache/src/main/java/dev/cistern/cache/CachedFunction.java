package dev.cistern.cache;

import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/**
 * Invalidates and counts for one function. It is safe for any thread. Once an invalidation has succeeded, no call that begins
 * through this cache gets a result that was computed before it.
 */
public abstract sealed class CachedFunction permits Memo, CachedMethods {
    CachedFunction() {}

    abstract CompletableFuture<?> remove(@Nullable Object[] arguments);

    abstract CompletableFuture<?> removeAll();

    /** This function's counts, over all its versions. */
    public abstract CacheStats stats();

    /**
     * Removes the entry of one call, and blocks until the store has confirmed it.
     *
     * @throws CacheException if the store failed or did not answer in time
     * @throws IllegalArgumentException if the arguments have no stable encoding, or fit no method
     * @throws IllegalStateException if the cache is closed
     * @throws CancellationException if the thread is interrupted while it waits; its flag is set again, and the removal goes on
     */
    public final void invalidate(@Nullable Object... arguments) {
        BlockingCaller.outcomeOf(remove(asGiven(arguments)));
    }

    /** As {@link #invalidate}, without blocking. Cancelling the future does not stop the removal. */
    public final CompletableFuture<Void> invalidateAsync(@Nullable Object... arguments) {
        return Caller.handedOff(remove(asGiven(arguments))).thenAccept(done -> {});
    }

    /** As {@link #invalidate}, for all the function's entries, of every version. */
    public final void invalidateAll() {
        BlockingCaller.outcomeOf(removeAll());
    }

    /** As {@link #invalidateAll}, without blocking. Cancelling the future does not stop the removal. */
    public final CompletableFuture<Void> invalidateAllAsync() {
        return Caller.handedOff(removeAll()).thenAccept(done -> {});
    }

    /** Java passes a lone null or {@code String[]} as the whole list of arguments, though it is meant as one. */
    static @Nullable Object[] asGiven(@Nullable Object @Nullable [] arguments) {
        return arguments != null && arguments.getClass() == Object[].class ? arguments : new Object[] {arguments};
    }
}
