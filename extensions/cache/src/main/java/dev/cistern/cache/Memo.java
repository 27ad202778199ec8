package dev.cistern.cache;

import java.time.Duration;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.Callable;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import org.jspecify.annotations.Nullable;

/**
 * A memoised function with results of type {@code T}. Each call gives the arguments, which make the key, and the computation,
 * which must depend on nothing else. A memo is immutable, safe for any thread, and of use until its cache is closed.
 *
 * <p>Of concurrent calls with one key the first computes, and the others get copies of its result or its very failure. If it is
 * cancelled or interrupted, the next computes. A failure is not stored, and null is. Arguments with no stable encoding are an
 * {@link IllegalArgumentException}, and a result that would not come back the same is an {@link IllegalStateException}.
 */
public final class Memo<T extends @Nullable Object> extends CachedFunction {
    /** Computes a result. */
    @FunctionalInterface
    public interface Computation<T extends @Nullable Object, E extends Exception> {
        /** The result, which may be null. */
        T compute() throws E;
    }

    final Engine engine;

    Memo(Engine engine) {
        this.engine = engine;
    }

    /** This function in a version whose entries are apart from those of all others. */
    public Memo<T> version(String version) {
        return new Memo<>(engine.with(Objects.requireNonNull(version, "version"), engine.expiry));
    }

    /** This function with entries that last so long from when they are computed, up to 100 years. */
    public Memo<T> expiry(Duration expiry) {
        return new Memo<>(engine.with(engine.version, Durations.expiry(expiry)));
    }

    /**
     * The stored result, or else that of the computation, which runs on this thread.
     *
     * @throws IllegalStateException if the cache is closed, or the computation calls for its own key
     * @throws CancellationException if the thread is interrupted while it waits; its flag is set again
     */
    @SuppressWarnings({"unchecked", "NullAway"}) // T may be nullable.
    public <E extends Exception> T get(Computation<? extends T, E> computation, @Nullable Object... arguments)
            throws E {
        BlockingCaller caller = new BlockingCaller(Objects.requireNonNull(computation, "computation"));
        return (T) BlockingCaller.outcomeOf(engine.call(caller, asGiven(arguments), List.of()));
    }

    /**
     * As {@link #get}, without blocking. After a wait, the computation begins on the common pool. Ending the future early, as
     * by {@code cancel} or {@code orTimeout}, cancels the computation's stage if this call has begun one, and leaves the key to
     * the next caller. Refused arguments and a closed cache are thrown, and all else fails the future.
     */
    @SuppressWarnings("unchecked")
    public CompletableFuture<T> getAsync(
            Callable<? extends CompletionStage<? extends T>> computation, @Nullable Object... arguments) {
        AsyncCaller caller = new AsyncCaller(Objects.requireNonNull(computation, "computation"));
        return (CompletableFuture<T>) caller.resultOf(engine.call(caller, asGiven(arguments), List.of()));
    }

    @Override
    public CacheStats stats() {
        return Counts.sum(List.of(engine.listing.counts()));
    }

    @Override
    CompletableFuture<?> remove(@Nullable Object[] arguments) {
        return engine.invalidate(arguments);
    }

    @Override
    CompletableFuture<?> removeAll() {
        return engine.invalidateAll();
    }
}
