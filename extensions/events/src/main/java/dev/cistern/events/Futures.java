package dev.cistern.events;

import java.util.Objects;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.Executor;

/** What futures lack. */
final class Futures {
    private Futures() {}

    /** The stage that the code gives, or its failure as one. */
    static CompletableFuture<?> of(Callable<? extends CompletionStage<?>> code) {
        try {
            return code.call().toCompletableFuture();
        } catch (Throwable thrown) {
            return CompletableFuture.failedFuture(thrown);
        }
    }

    /** A copy that completes on the executor, and passes its cancellation back. */
    static <T> CompletableFuture<T> completedOn(Executor executor, CompletableFuture<T> original) {
        CompletableFuture<T> copy = new CompletableFuture<>();
        original.whenCompleteAsync(
                (value, failure) -> {
                    if (failure == null) {
                        copy.complete(value);
                    } else {
                        copy.completeExceptionally(failure);
                    }
                },
                executor);
        copy.whenComplete((value, failure) -> original.cancel(false));
        return copy;
    }

    static Throwable unwrapped(Throwable failure) {
        return failure instanceof CompletionException
                ? Objects.requireNonNullElse(failure.getCause(), failure)
                : failure;
    }
}
