package dev.cistern.jdbc.internal.tx;

import dev.cistern.jdbc.SqlFunction;
import dev.cistern.jdbc.internal.session.BorrowedConnection;
import dev.cistern.jdbc.internal.session.PoolErrors;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.Objects;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.SynchronousQueue;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** Runs the transactions of callers that take a future. Each has a thread only while it has a connection. */
public final class FutureRunner {
    private static final long KEEP_ALIVE_SECONDS = 5;

    private final Transactions transactions;
    private final ExecutorService threads = new ThreadPoolExecutor(
            0, Integer.MAX_VALUE, KEEP_ALIVE_SECONDS, TimeUnit.SECONDS, new SynchronousQueue<>(), task -> {
                Thread thread = new Thread(null, task, "cistern-jdbc-transaction", 0, false);
                thread.setDaemon(true);
                // Newer JDKs drop it along with the thread locals.
                thread.setContextClassLoader(Thread.currentThread().getContextClassLoader());
                return thread;
            });

    public FutureRunner(Transactions transactions) {
        this.transactions = transactions;
    }

    public <R extends @Nullable Object> CompletableFuture<R> run(
            Rules options, SqlFunction<? extends CompletionStage<R>, Exception> block) {
        Run<R> run = new Run<>(options, block);
        Transaction outer = transactions.current();
        if (outer == null) {
            run.borrow();
        } else {
            run.join(outer);
        }
        return run.result;
    }

    public void close() {
        threads.shutdown();
    }

    private static Throwable unwrapped(Throwable failure) {
        return failure instanceof CompletionException
                ? Objects.requireNonNullElse(failure.getCause(), failure)
                : failure;
    }

    private final class Run<R extends @Nullable Object> {
        final CompletableFuture<R> result = new CompletableFuture<>();
        private final Rules options;
        private final SqlFunction<? extends CompletionStage<R>, Exception> block;
        private int retried;

        Run(Rules options, SqlFunction<? extends CompletionStage<R>, Exception> block) {
            this.options = options;
            this.block = block;
        }

        void join(Transaction outer) {
            outer.nestedCallBegins();
            joined(outer).whenComplete((value, failure) -> {
                if (failure == null) {
                    outer.nestedCallEnded(null);
                    result.complete(value);
                } else {
                    outer.nestedCallEnded(unwrapped(failure));
                    result.completeExceptionally(unwrapped(failure));
                }
            });
        }

        /**
         * The block's stage, which succeeds once its connection has closed. After a failure a statement may still be
         * running, and closing would block whoever cancelled. The doomed transaction's end closes it then.
         */
        private CompletableFuture<R> joined(Transaction outer) {
            try {
                Connection connection = outer.join(options);
                return begin(connection).thenApply(value -> {
                    try {
                        connection.close();
                        return value;
                    } catch (SQLException e) {
                        throw new CompletionException(e);
                    }
                });
            } catch (Throwable failure) {
                return CompletableFuture.failedFuture(failure);
            }
        }

        void borrow() {
            CompletableFuture<BorrowedConnection> request =
                    transactions.source.borrowAsync(null, connection -> connection, PoolErrors::asSql);
            result.whenComplete((value, failure) -> request.cancel(false));
            request.whenComplete((connection, failure) -> {
                if (failure != null) {
                    result.completeExceptionally(failure);
                    return;
                }
                try {
                    threads.execute(() -> attempt(connection));
                } catch (RejectedExecutionException closed) {
                    connection.closeAsync();
                    result.completeExceptionally(PoolErrors.asSql(PoolErrors.closedWhileLending()));
                }
            });
        }

        private void attempt(BorrowedConnection borrowed) {
            try {
                result.complete(transactions.attempt(borrowed, options, connection -> {
                    checkWanted();
                    R value = begin(connection).join();
                    checkWanted();
                    return value;
                }));
            } catch (Throwable thrown) {
                Throwable failure = unwrapped(thrown);
                long pause = options.pauseBeforeRetry(failure, retried++);
                if (pause < 0) {
                    result.completeExceptionally(failure);
                } else {
                    CompletableFuture.delayedExecutor(pause, TimeUnit.MILLISECONDS, Runnable::run)
                            .execute(this::borrow);
                }
            }
        }

        private CompletableFuture<R> begin(Connection connection) throws Exception {
            CompletableFuture<R> stage = block.apply(connection).toCompletableFuture();
            result.whenComplete((value, failure) -> stage.cancel(false));
            return stage;
        }

        private void checkWanted() {
            if (result.isDone()) {
                throw new CancellationException();
            }
        }
    }
}
