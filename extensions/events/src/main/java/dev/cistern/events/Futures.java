package dev.cistern.events;

import java.util.Objects;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.CompletionStage;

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

    static Throwable unwrapped(Throwable failure) {
        return failure instanceof CompletionException
                ? Objects.requireNonNullElse(failure.getCause(), failure)
                : failure;
    }
}
