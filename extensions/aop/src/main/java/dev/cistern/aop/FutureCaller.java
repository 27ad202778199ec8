package dev.cistern.aop;

import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;

/** The caller of a method that returns a stage. Cancelling the future that it was given cancels the method's own. */
final class FutureCaller implements Caller {
    private final CompletableFuture<Boolean> cancelled = new CompletableFuture<>();

    private final Thread thread;

    /** What the method threw on the caller's thread before it had returned a stage. The caller gets that thrown too. */
    private final AtomicReference<@Nullable Throwable> thrownAtOnce;

    FutureCaller() {
        this(Thread.currentThread(), new AtomicReference<>());
    }

    private FutureCaller(Thread thread, AtomicReference<@Nullable Throwable> thrownAtOnce) {
        this.thread = thread;
        this.thrownAtOnce = thrownAtOnce;
    }

    /** Stands for this caller further inside, where only its own {@link #cancel} is felt. */
    FutureCaller detached() {
        return new FutureCaller(thread, thrownAtOnce);
    }

    CompletableFuture<@Nullable Object> call(AdvisedMethod method, @Nullable Object[] arguments) {
        CompletableFuture<@Nullable Object> outcome = method.begin(this, arguments);
        if (outcome.isCompletedExceptionally() && Stages.failureOf(outcome) == thrownAtOnce.get()) {
            throw Stages.rethrow(Stages.failureOf(outcome));
        }
        CompletableFuture<@Nullable Object> result = new CompletableFuture<>();
        // Whatever ends it from outside, such as orTimeout, counts as a cancellation.
        result.whenComplete((value, failure) -> {
            if (!outcome.isDone()) {
                cancel();
            }
        });
        outcome.thenApply(method.operation()::checkResult).whenComplete((value, failure) -> {
            if (failure == null) {
                result.complete(value);
            } else {
                result.completeExceptionally(Stages.unwrapped(failure));
            }
        });
        return result;
    }

    void cancel() {
        cancelled.complete(false);
    }

    void onCancel(Runnable action) {
        cancelled.thenRun(action);
    }

    @Override
    public CompletableFuture<@Nullable Object> invoke(AdvisedMethod method, @Nullable Object[] arguments) {
        if (cancelled.isDone()) {
            return Stages.failed(new CancellationException());
        }
        CompletionStage<?> stage;
        try {
            stage = (CompletionStage<?>) method.invoke(arguments);
        } catch (Throwable thrown) {
            if (Thread.currentThread() == thread) {
                thrownAtOnce.set(thrown);
            }
            return Stages.failed(thrown);
        }
        if (stage == null) {
            return Stages.failed(new IllegalStateException(method.operation() + " returned null in place of a stage."));
        }
        if (stage instanceof Future<?> future) {
            // A stage that cannot be cancelled says so by throwing, and is then awaited.
            cancelled.thenAccept(future::cancel);
        }
        return Stages.copy(stage);
    }

    @Override
    public <T extends @Nullable Object> CompletableFuture<T> await(CompletionStage<T> stage) {
        CompletableFuture<T> outcome = Stages.copy(stage);
        if (!outcome.isDone()) {
            onCancel(() -> outcome.cancel(false));
        }
        return outcome;
    }

    /** Cancelling a future ends it without stopping its work, so the lock would be freed too soon. */
    @Override
    public CompletionStage<@Nullable Object> proceedHolding(Object turn, Call call) {
        return call.proceedFor(detached());
    }
}
