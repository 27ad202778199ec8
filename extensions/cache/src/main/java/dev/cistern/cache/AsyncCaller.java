package dev.cistern.cache;

import dev.cistern.pool.internal.support.Futures;
import java.util.Objects;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.Future;
import org.jspecify.annotations.Nullable;

/** A caller of {@link Memo#getAsync}. */
final class AsyncCaller implements Caller {
    private final Callable<? extends CompletionStage<?>> computation;
    private final CompletableFuture<Boolean> gone = new CompletableFuture<>();

    AsyncCaller(Callable<? extends CompletionStage<?>> computation) {
        this.computation = computation;
    }

    /** The future that the caller is given. Whatever ends it from outside, such as orTimeout, counts as a cancellation. */
    CompletableFuture<?> resultOf(CompletableFuture<?> call) {
        CompletableFuture<@Nullable Object> result = new CompletableFuture<>();
        result.whenComplete((value, failure) -> {
            if (!call.isDone()) {
                gone.complete(true);
            }
        });
        Futures.forward(call, result);
        return result;
    }

    @Override
    public CompletionStage<?> compute(Flights.Flight flight) {
        try {
            CompletionStage<?> stage =
                    Objects.requireNonNull(computation.call(), "The computation gave null in place of a stage.");
            if (stage instanceof Future<?> future) {
                cancelWithCaller(future);
            }
            return stage;
        } catch (Throwable thrown) {
            return Futures.failed(thrown);
        }
    }

    @Override
    public <T extends @Nullable Object> CompletionStage<T> await(CompletableFuture<T> future) {
        CompletableFuture<T> outcome = Caller.handedOff(future);
        cancelWithCaller(outcome);
        return outcome;
    }

    @Override
    public boolean isCancelled() {
        return gone.isDone();
    }

    private void cancelWithCaller(Future<?> future) {
        gone.thenRun(() -> future.cancel(false));
    }
}
