package dev.cistern.jdbc.internal.tx;

import dev.cistern.jdbc.SqlFunction;
import dev.cistern.jdbc.internal.session.BorrowedConnection;
import dev.cistern.pool.internal.support.Futures;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.Objects;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;

/**
 * Runs a transaction's block for a caller that takes a future, and is that future. Ending it from outside, by {@code
 * cancel}, {@code orTimeout} or otherwise, succeeds only if the commit has not begun, and then it never does.
 */
final class FutureRunner<R extends @Nullable Object> extends CompletableFuture<R> {
    private enum Phase {
        OPEN,
        /** The commit has begun, or the outcome is known. */
        DECIDED,
        WITHDRAWN
    }

    private final Call call;
    private final SqlFunction<? extends CompletionStage<R>, Exception> work;
    private final AtomicReference<Phase> phase = new AtomicReference<>(Phase.OPEN);

    /** Ends what is under way: the wait for a connection, or the block. */
    private volatile Runnable stop = () -> {};

    FutureRunner(Call call, SqlFunction<? extends CompletionStage<R>, Exception> work) {
        this.call = call;
        this.work = work;
    }

    @Override
    public boolean cancel(boolean mayInterrupt) {
        return withdraw() ? super.cancel(mayInterrupt) : isCancelled();
    }

    @Override
    public boolean complete(R value) {
        return withdraw() && super.complete(value);
    }

    @Override
    public boolean completeExceptionally(Throwable failure) {
        Objects.requireNonNull(failure);
        return withdraw() && super.completeExceptionally(failure);
    }

    private boolean withdraw() {
        if (phase.compareAndSet(Phase.OPEN, Phase.WITHDRAWN)) {
            stop.run();
        }
        return phase.get() == Phase.WITHDRAWN;
    }

    private void onWithdrawal(Runnable action) {
        stop = action;
        if (phase.get() == Phase.WITHDRAWN) {
            action.run();
        }
    }

    /** A nested block begins on the calling thread if it can, so that it keeps its place among the caller's statements. */
    void connect() {
        CompletableFuture<@Nullable BorrowedConnection> request = call.connectAsync(null);
        boolean here = call.enclosing != null && request.isDone();
        onWithdrawal(() -> request.cancel(false));
        request.whenComplete((connection, failure) -> {
            if (failure != null) {
                settle(null, failure);
            } else {
                Block block = call.block(connection);
                run(here, () -> begin(block));
            }
        });
    }

    private void begin(Block block) {
        Watch watch = block.watch();
        block.level.transaction.roams = true;
        CompletableFuture<Boolean> ended = new CompletableFuture<>();
        onWithdrawal(() -> {
            if (block.isSavepoint()) {
                block.level.cancelled = true;
                block.level.transaction.holdUntil(ended);
            }
            watch.stop();
        });
        CompletableFuture<R> stage = stageOf(block);
        watch.onStop(() -> stage.cancel(false));
        boolean done = stage.isDone();
        stage.whenComplete((value, failure) -> {
            // Ending makes round trips, which the thread that completes a stage must be spared. A block that has joined
            // and succeeded makes none.
            boolean here =
                    done || (failure == null && !block.isOutermost() && !block.isSavepoint() && !watch.isStopped());
            run(here, () -> end(block, value, failure == null ? null : Futures.unwrapped(failure), ended));
        });
    }

    private CompletableFuture<R> stageOf(Block block) {
        Frame before = Frame.swap(block.frame);
        try {
            Connection connection = block.begin();
            if (phase.get() == Phase.WITHDRAWN) {
                throw new CancellationException();
            }
            return work.apply(connection).toCompletableFuture();
        } catch (Throwable thrown) {
            return CompletableFuture.failedFuture(thrown);
        } finally {
            Frame.swap(before);
        }
    }

    private void end(Block block, R value, @Nullable Throwable failed, CompletableFuture<Boolean> ended) {
        Throwable thrown = failed;
        if (block.watch().isStopped()) {
            awaitStatement(block.level.transaction.connection());
        }
        try {
            if (thrown == null) {
                if (!phase.compareAndSet(Phase.OPEN, Phase.DECIDED)) {
                    throw new CancellationException();
                }
                block.complete(value);
            }
        } catch (Throwable e) {
            thrown = e;
        }
        Throwable failure = block.end(thrown);
        ended.complete(true);
        long pause = call.takePause();
        if (pause < 0) {
            settle(value, failure);
        } else if (phase.compareAndSet(Phase.DECIDED, Phase.OPEN) || phase.get() == Phase.OPEN) {
            call.source.threads.schedule(this::connect, TimeUnit.MILLISECONDS.toNanos(pause));
        } else {
            call.end(Runnable::run);
        }
    }

    /**
     * Cancelling a stage does not end its work, so a statement may still run on another thread. This call queues behind
     * it in the driver, while the requests to cancel go on.
     */
    private static void awaitStatement(BorrowedConnection connection) {
        try {
            if (!connection.session.children.isEmpty()) {
                connection.isValid(0);
            }
        } catch (SQLException | RuntimeException closed) {
            // Then no statement is running.
        }
    }

    @SuppressWarnings("NullAway") // R may be nullable.
    private void settle(@Nullable R value, @Nullable Throwable failure) {
        call.end(call.source.threads);
        // If it is withdrawn, whoever did that completes it.
        if (phase.updateAndGet(now -> now == Phase.OPEN ? Phase.DECIDED : now) == Phase.WITHDRAWN) {
            return;
        }
        if (failure == null) {
            super.complete(value);
        } else {
            super.completeExceptionally(failure);
        }
    }

    private void run(boolean here, Runnable step) {
        if (here) {
            step.run();
        } else {
            call.source.threads.execute(step);
        }
    }
}
