package dev.cistern.aop;

import dev.cistern.pool.internal.support.Futures;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import org.jspecify.annotations.Nullable;

/** The stages that advice passes along. A failure in one is {@link Futures#wrapped}. */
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
            return Futures.failed(thrown);
        }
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
        stage.whenComplete((value, failure) ->
                Futures.settle(copy, value, failure == null ? null : Futures.wrapped(Futures.unwrapped(failure))));
        return copy;
    }

    @SuppressWarnings("NullAway") // It does not infer a nullable T.
    static CompletionStage<@Nullable Object> recover(CompletionStage<@Nullable Object> stage, Recovery recovery) {
        return stage.exceptionallyCompose(failure -> of(() -> recovery.from(Futures.unwrapped(failure))));
    }
}
