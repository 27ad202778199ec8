package dev.cistern.aop;

import dev.cistern.pool.internal.support.Futures;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/** The caller of a method that returns a stage. Cancelling the future that it was given cancels the method's own. */
final class FutureCaller implements Caller {
    private final CompletableFuture<Boolean> cancelled = new CompletableFuture<>();

    private final Thread thread;

    /** What the method threw on the caller's thread before it had returned a stage. The caller gets that thrown too. */
    private final AtomicReference<@Nullable Throwable> thrownAtOnce;

    private final Commitments commitments;

    /** It runs under a lock, where its work must be left to end by itself. */
    private final boolean holding;

    FutureCaller() {
        this(Thread.currentThread(), new AtomicReference<>(), new Commitments(), false);
    }

    private FutureCaller(
            Thread thread,
            AtomicReference<@Nullable Throwable> thrownAtOnce,
            Commitments commitments,
            boolean holding) {
        this.thread = thread;
        this.thrownAtOnce = thrownAtOnce;
        this.commitments = commitments;
        this.holding = holding;
    }

    /** Stands for this caller further inside, where only its own {@link #cancel} is felt. */
    FutureCaller detached() {
        return new FutureCaller(thread, thrownAtOnce, commitments, holding);
    }

    /**
     * Lets the caller's future be ended from outside only if the work is sure to have no effect. The work must have none
     * before this has returned.
     */
    void commitTo(Future<?> work, BooleanSupplier isWithoutEffect) {
        boolean wanted = commitments.add(() -> (!holding && work.cancel(false)) || isWithoutEffect.getAsBoolean());
        if (!wanted) {
            work.cancel(false);
        }
        onCancel(() -> work.cancel(false));
    }

    CompletableFuture<@Nullable Object> call(AdvisedMethod method, @Nullable Object[] arguments) {
        CompletableFuture<@Nullable Object> outcome = method.begin(this, arguments);
        if (outcome.isCompletedExceptionally() && Futures.failureOf(outcome) == thrownAtOnce.get()) {
            throw Futures.rethrow(Futures.failureOf(outcome));
        }
        Result result = new Result();
        // Whatever ends it from outside, such as orTimeout, counts as a cancellation.
        result.whenComplete((value, failure) -> {
            if (!outcome.isDone()) {
                cancel();
            }
        });
        outcome.thenApply(method.operation()::checkResult).whenComplete(result::settle);
        return result;
    }

    /** The caller's future. It refuses to be ended from outside once that would hide a commit. */
    private final class Result extends CompletableFuture<@Nullable Object> {
        /** Set while it is being ended from outside, which the work's own cancellation must not overtake. */
        private final AtomicInteger ending = new AtomicInteger();

        private volatile @Nullable Runnable outcome;

        @Override
        public boolean cancel(boolean mayInterrupt) {
            return endFromOutside(() -> super.cancel(mayInterrupt)) || isCancelled();
        }

        @Override
        public boolean complete(@Nullable Object value) {
            return endFromOutside(() -> super.complete(value));
        }

        @Override
        public boolean completeExceptionally(Throwable failure) {
            return endFromOutside(() -> super.completeExceptionally(failure));
        }

        private boolean endFromOutside(BooleanSupplier end) {
            ending.incrementAndGet();
            try {
                return !isDone() && commitments.withdraw() && end.getAsBoolean();
            } finally {
                ending.decrementAndGet();
                deliver();
            }
        }

        void settle(@Nullable Object value, @Nullable Throwable failure) {
            outcome = failure == null
                    ? () -> super.complete(value)
                    : () -> super.completeExceptionally(Futures.unwrapped(failure));
            deliver();
        }

        private void deliver() {
            Runnable known = outcome;
            if (known != null && ending.get() == 0) {
                known.run();
            }
        }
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
            return Futures.failed(new CancellationException());
        }
        CompletionStage<?> stage;
        try {
            stage = (CompletionStage<?>) method.invoke(arguments);
        } catch (Throwable thrown) {
            if (Thread.currentThread() == thread) {
                thrownAtOnce.set(thrown);
            }
            return Futures.failed(thrown);
        }
        if (stage == null) {
            return Futures.failed(
                    new IllegalStateException(method.operation() + " returned null in place of a stage."));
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
        return call.proceedFor(new FutureCaller(thread, thrownAtOnce, commitments, true));
    }
}
