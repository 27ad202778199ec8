package dev.cistern.pool;

import java.util.concurrent.CompletableFuture;

/**
 * One borrow of one item. The first {@link #close}, {@link #closeAsync} or {@link #invalidate}, from any thread, ends
 * it. Later calls do nothing, whoever has the item by then. Only Cistern implements it, and may add methods.
 *
 * @param <T> the type of item
 */
public interface Lease<T> extends AutoCloseable {
    /**
     * Gives the item, which must not be used after the lease ends.
     *
     * @throws IllegalStateException if the lease has ended, or a closing pool has taken the item back
     */
    T get();

    /** Ends the lease and has the item destroyed, without a reset. Never blocks. */
    void invalidate();

    /**
     * Returns the item. A blocking reset hook runs on this thread; an asynchronous one is started and not awaited. If
     * the reset fails, the item is destroyed and nothing is thrown. The next waiter's future, if there is one, may be
     * completed on this thread.
     */
    @Override
    void close();

    /**
     * Returns the item without blocking. The future completes normally when the reset has ended or been given up, and
     * is already complete if none is needed. Cancelling it has no effect on the item.
     */
    CompletableFuture<Void> closeAsync();
}
