package dev.cistern.aop;

import dev.cistern.pool.internal.support.Futures;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.Phaser;
import org.jspecify.annotations.Nullable;

/** The caller of a plain method. It waits at every step, so each advice gets only stages that are complete. */
enum BlockedCaller implements Caller {
    INSTANCE;

    @Nullable
    Object call(AdvisedMethod method, @Nullable Object[] arguments) throws Throwable {
        CompletionStage<?> stage = Call.runAdvice(this, method, arguments, 0);
        Object result = stage instanceof Returned returned ? returned.value : Futures.outcomeOf(await(stage));
        return method.operation().checkResult(result);
    }

    @Override
    public CompletableFuture<@Nullable Object> invoke(AdvisedMethod method, @Nullable Object[] arguments) {
        try {
            return CompletableFuture.completedFuture(method.invoke(arguments));
        } catch (Throwable thrown) {
            return Futures.failed(thrown);
        }
    }

    @Override
    public <T extends @Nullable Object> CompletableFuture<T> await(CompletionStage<T> stage) {
        CompletableFuture<T> outcome = Stages.copy(stage);
        try {
            if (!outcome.isDone()) {
                // Not get(), which on the common pool runs other tasks on this stack, where they may wait for this one.
                Phaser done = new Phaser(1);
                outcome.whenComplete((value, failure) -> done.arrive());
                done.awaitAdvanceInterruptibly(0);
            }
        } catch (InterruptedException interrupt) {
            return Futures.failed(interrupted(interrupt));
        }
        return outcome;
    }

    @Override
    @SuppressWarnings("unchecked")
    public CompletableFuture<@Nullable Object> follow(CompletionStage<?> stage) {
        return await((CompletionStage<@Nullable Object>) stage);
    }

    static CancellationException interrupted(InterruptedException interrupt) {
        Thread.currentThread().interrupt();
        CancellationException cancellation = new CancellationException("The thread was interrupted.");
        cancellation.initCause(interrupt);
        return cancellation;
    }
}
