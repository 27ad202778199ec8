package dev.cistern.pool;

import java.time.Duration;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import org.jspecify.annotations.Nullable;

/**
 * Lends items to one holder at a time, and destroys each item it made exactly once.
 *
 * <p>Threads and futures wait in one queue and are served in arrival order. A newcomer may overtake only while the
 * oldest waiter has waited less than 1 ms. One deadline covers queueing, creation and validation. Every method may be
 * called from any thread.
 *
 * <p>A future is completed on the thread that made its item available, so a continuation that blocks belongs on an
 * executor of its own.
 *
 * <p>Cistern alone implements this interface, and may add methods to it.
 *
 * @param <T> the type of item
 */
public interface Pool<T> extends PoolControl, AutoCloseable {
    /** Describes a pool whose factory may block. It runs on the pool's threads, and must return a new item each time. */
    static <T> PoolBuilder<T> builder(Callable<? extends T> factory) {
        Objects.requireNonNull(factory, "factory");
        return new PoolBuilder<>(UserCode.blocking(unused -> factory.call()));
    }

    /**
     * Describes a pool whose factory must not block: it is called on whichever thread finds that an item is needed. Its
     * stage is never cancelled, and an item that arrives after the pool has closed is destroyed.
     */
    static <T> PoolBuilder<T> asyncBuilder(Callable<? extends CompletionStage<? extends T>> factory) {
        Objects.requireNonNull(factory, "factory");
        return new PoolBuilder<>(UserCode.async(unused -> factory.call()));
    }

    /** As {@link #acquire(Duration)}, with the pool's {@linkplain PoolBuilder#acquireTimeout timeout}. */
    Lease<T> acquire() throws InterruptedException;

    /**
     * Borrows an item, waiting at most {@code timeout}. The caller must close the lease.
     *
     * @throws InterruptedException if the thread is interrupted on entry or while waiting. If an item wins the race
     *     with the interrupt, its lease is returned and the thread's flag stays set.
     * @throws PoolTimeoutException if the time runs out
     * @throws PoolClosedException if the pool is closed, or closes during the wait
     * @throws PoolException if the queue is full, or the factory fails before it has ever made an item
     * @throws IllegalArgumentException if {@code timeout} is negative
     */
    Lease<T> acquire(Duration timeout) throws InterruptedException;

    /** As {@link #acquireAsync(Duration)}, with the pool's {@linkplain PoolBuilder#acquireTimeout timeout}. */
    CompletableFuture<Lease<T>> acquireAsync();

    /**
     * Borrows an item without blocking. The future is already complete if an idle item needs no validation, and fails
     * with the {@link PoolException} that {@link #acquire(Duration)} would throw.
     *
     * <p>Cancelling or completing this very future, as {@code orTimeout} does, leaves the queue and loses nothing.
     * Cancelling a stage derived from it does not. Once it has completed with a lease, that lease is the caller's to
     * close: so look at the future when {@code cancel} returns false.
     *
     * @throws IllegalArgumentException if {@code timeout} is negative
     */
    CompletableFuture<Lease<T>> acquireAsync(Duration timeout);

    /**
     * As {@link #acquireAsync(Duration)}, for a caller that its thread and stack do not identify.
     *
     * @param timeout null for the pool's
     * @param borrower its {@code toString} labels the lease in {@linkplain PoolBuilder#leakThreshold reports}, and is
     *     not called while they are off. Null for the thread's name.
     */
    CompletableFuture<Lease<T>> acquireAsync(@Nullable Duration timeout, @Nullable Object borrower);

    /**
     * Borrows an idle item if there is one, without queueing. If there is none but there is room, one is made for a
     * later call. The only wait is for an idle item's validation; an interrupt ends that and keeps the flag set.
     *
     * @throws PoolClosedException if the pool is closed
     */
    Optional<Lease<T>> tryAcquire();

    /**
     * As {@link #closeAsync()}, but waits for the end. An interrupt does not cut the wait short, and is kept. A caller
     * that holds a lease, or is the factory or a hook, waits for itself until a timeout: it should use {@code
     * closeAsync}.
     */
    @Override
    void close();

    /**
     * Fails all waiters, destroys idle items, and destroys the others as they come back or when the
     * {@linkplain PoolBuilder#closeTimeout close timeout} ends. The future completes normally and in bounded time, once
     * every destroy hook has run or been given up. Cancelling it has no effect on the pool. Closing twice is harmless.
     */
    CompletableFuture<Void> closeAsync();
}
