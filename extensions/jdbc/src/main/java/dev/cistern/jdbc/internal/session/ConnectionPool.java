package dev.cistern.jdbc.internal.session;

import dev.cistern.pool.Lease;
import dev.cistern.pool.Pool;
import dev.cistern.pool.PoolBuilder;
import dev.cistern.pool.PoolException;
import java.sql.SQLException;
import java.time.Duration;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** The pool behind a data source. It lends connections, and knows nothing of transactions. */
public final class ConnectionPool {
    public final JdbcSettings settings;
    public final Pool<PooledConnection> pool;

    /** Makes the start check, which may block and throw. */
    public ConnectionPool(JdbcSettings settings) {
        this.settings = settings;
        ConnectionLifecycle sessions = new ConnectionLifecycle(settings);
        StartCheck first = new StartCheck(settings, sessions);
        PoolBuilder<PooledConnection> builder = Pool.builder(first::open);
        settings.poolOptions().accept(builder);
        pool = builder.validate(sessions::validate)
                .validateWhen(sessions::needsValidation)
                .reset(sessions::reset)
                .resetWhen(sessions::needsReset)
                .destroy(sessions::destroy)
                .build();
        first.await(pool);
    }

    /** Waits for a connection up to the limit, or with null up to the acquire timeout. */
    public BorrowedConnection borrow(@Nullable Duration limit) throws SQLException {
        try {
            return lend(limit == null ? pool.acquire() : pool.acquire(limit));
        } catch (InterruptedException e) {
            throw PoolErrors.interrupted(e);
        } catch (PoolException e) {
            throw PoolErrors.asSql(e);
        }
    }

    /** As {@link #borrow}, holding no thread. Ending the future early leaves the queue, and loses no connection. */
    public <R> CompletableFuture<R> borrowAsync(
            @Nullable Duration limit,
            @Nullable Object borrower,
            Function<BorrowedConnection, R> present,
            UnaryOperator<Throwable> reword) {
        CompletableFuture<Lease<PooledConnection>> request = pool.acquireAsync(limit, borrower);
        CompletableFuture<R> result = new CompletableFuture<>();
        request.thenApply(ConnectionPool::lend).whenComplete((connection, failure) -> {
            if (failure != null) {
                result.completeExceptionally(reword.apply(Objects.requireNonNullElse(failure.getCause(), failure)));
            } else if (!result.complete(present.apply(connection))) {
                connection.closeAsync();
            }
        });
        if (!result.isDone()) {
            result.whenComplete((connection, failure) -> request.cancel(false));
        }
        return result;
    }

    private static BorrowedConnection lend(Lease<PooledConnection> lease) {
        try {
            return new BorrowedConnection(lease);
        } catch (IllegalStateException takenBack) {
            throw PoolErrors.closedWhileLending();
        }
    }
}
