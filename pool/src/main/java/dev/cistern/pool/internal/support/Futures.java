package dev.cistern.pool.internal.support;

import java.util.Objects;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.Executor;
import java.util.concurrent.Future;
import org.jspecify.annotations.Nullable;

/** What futures lack. Above all, an exception comes out of one as the very object that went in. */
public final class Futures {
    private Futures() {}

    /** The failure without the one {@link CompletionException} that {@code join} or a dependent stage puts around it. */
    public static Throwable unwrapped(Throwable failure) {
        return failure instanceof CompletionException
                ? Objects.requireNonNullElse(failure.getCause(), failure)
                : failure;
    }

    /** Gives user code's own {@link CompletionException} a wrapper, since {@link #unwrapped} takes one off. */
    public static Throwable wrapped(Throwable failure) {
        return failure instanceof CompletionException ? new CompletionException(failure) : failure;
    }

    /** A future whose {@link #failureOf failure} is this very exception. */
    public static <T extends @Nullable Object> CompletableFuture<T> failed(Throwable failure) {
        return CompletableFuture.failedFuture(wrapped(failure));
    }

    /** The stage that the code gives, or its failure as one. A {@code CompletionException} is not {@link #wrapped}. */
    @SuppressWarnings("unchecked") // Callers only read it.
    public static <T extends @Nullable Object> CompletableFuture<T> of(
            Callable<? extends CompletionStage<? extends T>> code) {
        try {
            return (CompletableFuture<T>) code.call().toCompletableFuture();
        } catch (Throwable thrown) {
            return CompletableFuture.failedFuture(thrown);
        }
    }

    /** The exception of a future that has failed. */
    public static Throwable failureOf(CompletableFuture<?> failed) {
        return unwrapped(failed.handle((value, failure) -> failure).join());
    }

    /** The value of a future that is done, or its failure thrown, checked or not. */
    public static <T extends @Nullable Object> T outcomeOf(CompletableFuture<T> done) {
        if (done.isCompletedExceptionally()) {
            throw rethrow(failureOf(done));
        }
        return done.join();
    }

    /** Throws the failure, checked or not. The return type lets a caller write {@code throw}. */
    @SuppressWarnings("unchecked")
    public static <E extends Throwable> RuntimeException rethrow(Throwable failure) throws E {
        throw (E) failure;
    }

    /** Completes the future with the failure, or with the value if there is none. */
    public static <T extends @Nullable Object> void settle(
            CompletableFuture<T> future, @Nullable T value, @Nullable Throwable failure) {
        if (failure == null) {
            future.complete(value);
        } else {
            future.completeExceptionally(failure);
        }
    }

    /** Passes an outcome on, with a failure {@link #unwrapped}. */
    public static <T extends @Nullable Object> void forward(
            CompletionStage<? extends T> from, CompletableFuture<T> to) {
        from.whenComplete((value, failure) -> settle(to, value, failure == null ? null : unwrapped(failure)));
    }

    /** A copy whose continuations run on the executor. Cancelling it leaves the original alone. */
    public static <T extends @Nullable Object> CompletableFuture<T> completedOn(
            Executor executor, CompletableFuture<T> original) {
        CompletableFuture<T> copy = new CompletableFuture<>();
        // Not whenCompleteAsync, which replaces a common pool of one thread by a new thread for each task.
        original.whenComplete((value, failure) -> executor.execute(() -> settle(copy, value, failure)));
        return copy;
    }

    /** Cancels the work if whoever wants it has ended first. */
    public static <F extends Future<?>> F cancelledWith(CompletableFuture<?> wanting, F work) {
        wanting.whenComplete((value, failure) -> {
            if (!work.isDone()) {
                work.cancel(false);
            }
        });
        return work;
    }
}
