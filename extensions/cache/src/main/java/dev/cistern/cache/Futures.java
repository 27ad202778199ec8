package dev.cistern.cache;

import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ForkJoinPool;
import org.jspecify.annotations.Nullable;

/** Carries outcomes through futures so that an exception comes out as the very object that went in. */
final class Futures {
    private Futures() {}

    static <T extends @Nullable Object> CompletableFuture<T> failed(Throwable failure) {
        return CompletableFuture.failedFuture(wrapped(failure));
    }

    /** A function's own {@code CompletionException} gets a wrapper, since {@link #unwrapped} takes one off. */
    static Throwable wrapped(Throwable failure) {
        return failure instanceof CompletionException ? new CompletionException(failure) : failure;
    }

    static Throwable unwrapped(Throwable failure) {
        return failure instanceof CompletionException
                ? Objects.requireNonNullElse(failure.getCause(), failure)
                : failure;
    }

    static <T extends @Nullable Object> void settle(
            CompletableFuture<T> future, @Nullable T value, @Nullable Throwable failure) {
        if (failure == null) {
            future.complete(value);
        } else {
            future.completeExceptionally(failure);
        }
    }

    /**
     * A copy that completes on the common pool, if it has to wait. Users' code would otherwise hold up a thread of the store's,
     * or run inside the call that it has waited for.
     */
    static <T extends @Nullable Object> CompletableFuture<T> handedOff(CompletableFuture<T> future) {
        if (future.isDone()) {
            return future;
        }
        CompletableFuture<T> copy = new CompletableFuture<>();
        // Not whenCompleteAsync, which on two cores starts a thread for each task.
        future.whenComplete((value, failure) -> ForkJoinPool.commonPool().execute(() -> settle(copy, value, failure)));
        return copy;
    }
}
