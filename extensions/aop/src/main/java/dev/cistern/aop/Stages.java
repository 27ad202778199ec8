package dev.cistern.aop;

import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.CompletionStage;
import org.jspecify.annotations.Nullable;

/** Carries outcomes through futures so that an exception comes out as the very object that went in. */
final class Stages {
    interface Work<T extends @Nullable Object> {
        T run() throws Throwable;
    }

    interface Recovery {
        @Nullable
        Object from(Throwable failure) throws Throwable;
    }

    private Stages() {}

    static <T extends @Nullable Object> CompletableFuture<T> of(Work<T> work) {
        try {
            return CompletableFuture.completedFuture(work.run());
        } catch (Throwable thrown) {
            return failed(thrown);
        }
    }

    static <T extends @Nullable Object> CompletableFuture<T> failed(Throwable failure) {
        return CompletableFuture.failedFuture(wrapped(failure));
    }

    /** A method's own {@code CompletionException} gets a wrapper, since {@link #unwrapped} takes one off. */
    static Throwable wrapped(Throwable failure) {
        return failure instanceof CompletionException ? new CompletionException(failure) : failure;
    }

    static Throwable unwrapped(Throwable failure) {
        return failure instanceof CompletionException
                ? Objects.requireNonNullElse(failure.getCause(), failure)
                : failure;
    }

    static boolean hasSucceeded(CompletionStage<?> stage) {
        // A subclass may be a minimal stage, which refuses to be asked.
        return stage.getClass() == CompletableFuture.class
                && ((CompletableFuture<?>) stage).isDone()
                && !((CompletableFuture<?>) stage).isCompletedExceptionally();
    }

    /** The stage's outcome, without the wrapper that a dependent stage adds. */
    @SuppressWarnings("unchecked")
    static <T extends @Nullable Object> CompletableFuture<T> copy(CompletionStage<? extends T> stage) {
        if (hasSucceeded(stage)) {
            return (CompletableFuture<T>) stage;
        }
        CompletableFuture<T> copy = new CompletableFuture<>();
        stage.whenComplete((value, failure) -> {
            if (failure == null) {
                copy.complete(value);
            } else {
                copy.completeExceptionally(wrapped(unwrapped(failure)));
            }
        });
        return copy;
    }

    @SuppressWarnings("NullAway") // It does not infer a nullable T.
    static CompletionStage<@Nullable Object> recover(CompletionStage<@Nullable Object> stage, Recovery recovery) {
        return stage.exceptionallyCompose(failure -> of(() -> recovery.from(unwrapped(failure))));
    }

    /** The value of a future that is done, or its failure thrown, checked or not. */
    static <T extends @Nullable Object> T outcomeOf(CompletableFuture<T> done) {
        if (done.isCompletedExceptionally()) {
            throw rethrow(failureOf(done));
        }
        return done.join();
    }

    static Throwable failureOf(CompletableFuture<?> failed) {
        return unwrapped(failed.handle((value, failure) -> failure).join());
    }

    @SuppressWarnings("unchecked")
    static <E extends Throwable> RuntimeException rethrow(Throwable failure) throws E {
        throw (E) failure;
    }
}
