package dev.cistern.container;

import dev.cistern.container.internal.runtime.Failures;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/**
 * Gives the instances of bindings. It is safe for any thread. The one that a factory is handed resolves on behalf of
 * the instance being made, also after the factory has returned, so what it gives closes after that instance. Only
 * Cistern implements it, and may add methods.
 *
 * <p>Do not close what it gives, with one exception: a {@code factory} object is the caller's unless it was asked for
 * in a scope, or by a singleton or pooled item that is being made.
 *
 * <p>Every method throws, or fails its future with, {@link WiringException} if the graph does not allow the request,
 * {@link CreationException} if a factory fails, the pool's own exception if a lease cannot be had in time, and {@link
 * IllegalStateException} if the scope or container is closed.
 */
public interface Resolver {
    /** As {@link #get(Key)}. */
    <T> T get(Class<T> type);

    /**
     * The instance for a key, blocking while it is made.
     *
     * @throws java.util.concurrent.CancellationException if interrupted, with the thread's flag set again
     */
    <T> T get(Key<T> key);

    /** As {@link #find(Key)}. */
    default <T> Optional<T> find(Class<T> type) {
        return find(Key.of(type));
    }

    /** As {@link #get(Key)}, but empty if nothing provides the key. */
    <T> Optional<T> find(Key<T> key);

    /** As {@link #getAsync(Key)}. */
    default <T> CompletableFuture<T> getAsync(Class<T> type) {
        return getAsync(Key.of(type));
    }

    /**
     * The instance for a key, holding no thread while it waits. Cancelling the future withdraws the request, and what
     * was being made for it is still closed. The future may complete on the container's executor, which its callbacks
     * should not block.
     */
    <T> CompletableFuture<T> getAsync(Key<T> key);

    /**
     * Calls a function on this thread with its parameter resolved, and returns its result, which is the caller's. What
     * it throws is rethrown, a checked exception inside a {@link java.lang.reflect.UndeclaredThrowableException}.
     */
    default <A1, R extends @Nullable Object> R call(Functions.Of1<A1, R> function, Class<A1> a) {
        return Failures.unchecked(() -> function.apply(get(a)));
    }

    /** As {@link #call(Functions.Of1, Class)}, with two parameters. */
    default <A1, A2, R extends @Nullable Object> R call(Functions.Of2<A1, A2, R> function, Class<A1> a, Class<A2> b) {
        return Failures.unchecked(() -> function.apply(get(a), get(b)));
    }

    /** As {@link #call(Functions.Of1, Class)}, with three parameters. */
    default <A1, A2, A3, R extends @Nullable Object> R call(
            Functions.Of3<A1, A2, A3, R> function, Class<A1> a, Class<A2> b, Class<A3> c) {
        return Failures.unchecked(() -> function.apply(get(a), get(b), get(c)));
    }

    /** As {@link #call(Functions.Of1, Class)}, with four parameters. */
    default <A1, A2, A3, A4, R extends @Nullable Object> R call(
            Functions.Of4<A1, A2, A3, A4, R> function, Class<A1> a, Class<A2> b, Class<A3> c, Class<A4> d) {
        return Failures.unchecked(() -> function.apply(get(a), get(b), get(c), get(d)));
    }

    /** As {@link #call(Functions.Of1, Class)}, with five parameters. */
    default <A1, A2, A3, A4, A5, R extends @Nullable Object> R call(
            Functions.Of5<A1, A2, A3, A4, A5, R> function,
            Class<A1> a,
            Class<A2> b,
            Class<A3> c,
            Class<A4> d,
            Class<A5> e) {
        return Failures.unchecked(() -> function.apply(get(a), get(b), get(c), get(d), get(e)));
    }

    /** As {@link #call(Functions.Of1, Class)}, with six parameters. */
    default <A1, A2, A3, A4, A5, A6, R extends @Nullable Object> R call(
            Functions.Of6<A1, A2, A3, A4, A5, A6, R> function,
            Class<A1> a,
            Class<A2> b,
            Class<A3> c,
            Class<A4> d,
            Class<A5> e,
            Class<A6> f) {
        return Failures.unchecked(() -> function.apply(get(a), get(b), get(c), get(d), get(e), get(f)));
    }

    /** As {@link #call(Functions.Of1, Class)}, with seven parameters. */
    default <A1, A2, A3, A4, A5, A6, A7, R extends @Nullable Object> R call(
            Functions.Of7<A1, A2, A3, A4, A5, A6, A7, R> function,
            Class<A1> a,
            Class<A2> b,
            Class<A3> c,
            Class<A4> d,
            Class<A5> e,
            Class<A6> f,
            Class<A7> g) {
        return Failures.unchecked(() -> function.apply(get(a), get(b), get(c), get(d), get(e), get(f), get(g)));
    }

    /** As {@link #call(Functions.Of1, Class)}, with eight parameters. */
    default <A1, A2, A3, A4, A5, A6, A7, A8, R extends @Nullable Object> R call(
            Functions.Of8<A1, A2, A3, A4, A5, A6, A7, A8, R> function,
            Class<A1> a,
            Class<A2> b,
            Class<A3> c,
            Class<A4> d,
            Class<A5> e,
            Class<A6> f,
            Class<A7> g,
            Class<A8> h) {
        return Failures.unchecked(() -> function.apply(get(a), get(b), get(c), get(d), get(e), get(f), get(g), get(h)));
    }
}
