package dev.cistern.aop;

import dev.cistern.pool.internal.support.Futures;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import org.jspecify.annotations.Nullable;

/** A call of an advised method, as one advice sees it. It is immutable, and may be used from any thread. */
public final class Call {
    final Caller caller;
    private final AdvisedMethod method;
    private final @Nullable Object[] arguments;
    private final int nextAdvice;

    Call(Caller caller, AdvisedMethod method, @Nullable Object[] arguments, int nextAdvice) {
        this.caller = caller;
        this.method = method;
        this.arguments = arguments;
        this.nextAdvice = nextAdvice;
    }

    /** The object itself, whose methods run without advice. */
    public Object target() {
        return method.target();
    }

    /** The method, with its style, annotations and result type. */
    public Operation operation() {
        return method.operation();
    }

    /** The arguments, without the continuation of a suspending method. The list cannot be changed. */
    public List<@Nullable Object> arguments() {
        return Collections.unmodifiableList(Arrays.asList(arguments));
    }

    /**
     * Runs the advice further inside, and the method. It may be called several times, or never. It does not throw: the stage
     * fails with the method's own exception, which stages that depend on it wrap as usual.
     *
     * <p>A plain method runs on this thread, and the stage is complete on return. A suspending method runs in its caller's
     * coroutine context. A caller's cancellation reaches the method by itself, so do not cancel the stage.
     */
    public CompletionStage<@Nullable Object> proceed() {
        if (caller != BlockedCaller.INSTANCE || nextAdvice < method.advice().length) {
            return proceedFor(caller, arguments);
        }
        try {
            return Returned.of(method.invoke(arguments));
        } catch (Throwable thrown) {
            return Futures.failed(thrown);
        }
    }

    /**
     * As {@link #proceed}, with other arguments.
     *
     * @throws IllegalArgumentException if they do not fit the method
     */
    public CompletionStage<@Nullable Object> proceedWith(@Nullable Object... others) {
        return proceedFor(caller, fitting(others));
    }

    /**
     * Waits for a stage as the caller would. For a plain method it blocks, and for a suspending one the result completes in
     * the caller's context. If the caller is cancelled or interrupted first, the result fails with a {@link
     * java.util.concurrent.CancellationException}, and {@code stage} is left as it is.
     */
    public <T extends @Nullable Object> CompletionStage<T> await(CompletionStage<T> stage) {
        return caller.await(Objects.requireNonNull(stage, "stage"));
    }

    CompletableFuture<@Nullable Object> proceedFor(Caller waiting) {
        return proceedFor(waiting, arguments);
    }

    @Nullable
    Object[] fitting(@Nullable Object[] others) {
        return operation().checkArguments(others.clone());
    }

    CompletableFuture<@Nullable Object> proceedFor(Caller waiting, @Nullable Object[] with) {
        return nextAdvice == method.advice().length
                ? waiting.invoke(method, with)
                : advise(waiting, method, with, nextAdvice);
    }

    static CompletableFuture<@Nullable Object> advise(
            Caller caller, AdvisedMethod method, @Nullable Object[] arguments, int advice) {
        try {
            return caller.follow(runAdvice(caller, method, arguments, advice));
        } catch (Throwable thrown) {
            return Futures.failed(thrown);
        }
    }

    static CompletionStage<?> runAdvice(Caller caller, AdvisedMethod method, @Nullable Object[] arguments, int advice)
            throws Throwable {
        CompletionStage<?> stage = method.advice()[advice].around(new Call(caller, method, arguments, advice + 1));
        if (stage == null) {
            throw new IllegalStateException(
                    "An advice of " + method.operation() + " returned null in place of a stage.");
        }
        return stage;
    }

    /** Names the method. It leaves out the arguments, which may be secret. */
    @Override
    public String toString() {
        return operation().toString();
    }
}
