package dev.cistern.aop;

import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import org.jspecify.annotations.Nullable;

/** Whoever waits for one call: a thread, a future or a coroutine. All that differs between the three is behind this. */
interface Caller {
    /** Calls the method itself. */
    CompletableFuture<@Nullable Object> invoke(AdvisedMethod method, @Nullable Object[] arguments);

    /** See {@link Call#await}. */
    <T extends @Nullable Object> CompletableFuture<T> await(CompletionStage<T> stage);

    /** Takes the stage that an advice has returned. */
    default CompletableFuture<@Nullable Object> follow(CompletionStage<?> stage) {
        return Stages.copy(stage);
    }

    /** Runs the rest of a call that has got its turn at a lock. The stage ends only when the method's work has. */
    default CompletionStage<@Nullable Object> proceedHolding(Object turn, Call call) {
        return call.proceed();
    }

    /** Whether this is the coroutine that {@link #proceedHolding} runs for that turn. */
    default boolean holds(Object turn) {
        return false;
    }
}
