package dev.cistern.jdbc.internal.tx;

import dev.cistern.jdbc.internal.Log;
import dev.cistern.jdbc.internal.session.PoolErrors;
import dev.cistern.pool.Lease;
import dev.cistern.pool.internal.support.TaskRunner;
import dev.cistern.pool.internal.support.ThreadRunner;
import java.sql.Connection;
import java.sql.SQLException;
import java.time.Duration;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;
import javax.sql.DataSource;
import org.jspecify.annotations.Nullable;

/** Lends each scope its {@code Connection}. The container calls this with that scope as the thread's. */
public final class ScopeLeases {
    /** The scope that this thread asks a foreign data source for a connection for, which may lead back to one of ours. */
    private static final ThreadLocal<@Nullable Place> ASKING_FOR = new ThreadLocal<>();

    private final TaskRunner threads = new ThreadRunner("cistern-jdbc-lease", Duration.ofSeconds(5));

    /** From a data source of Cistern's. It holds no thread while it waits, and fails with the pool's own exception. */
    public static CompletableFuture<Lease<Connection>> from(Transactions source) {
        if (!source.perScope) {
            return source.pool.borrowAsync(
                    null,
                    null,
                    connection ->
                            connection.observedBy(() -> warnIfInBlock(source)).asLease(),
                    PoolErrors::reworded);
        }
        Place place = Place.ofThread();
        Supplier<Lease<Connection>> lease = new ScopeConnection(source, place.scope())::asLease;
        Level level = place.levelOf(source);
        return level == null
                ? CompletableFuture.completedFuture(lease.get())
                : Transactions.whenConnected(level.transaction, lease, PoolErrors::reworded);
    }

    private static void warnIfInBlock(Transactions source) {
        if (source.warnings.scopeConnectionInBlock.isDue() && Place.ofThread().levelOf(source) != null) {
            source.warnings.scopeConnectionInBlock.warn();
        }
    }

    /** From any other, such as a test's override or a decorator. That can only block, so it is asked on another thread. */
    public CompletableFuture<Lease<Connection>> from(DataSource foreign) {
        Place place = Place.ofThread();
        CompletableFuture<Lease<Connection>> result = new CompletableFuture<>();
        threads.execute(() -> {
            ASKING_FOR.set(place);
            try {
                Lease<Connection> lease =
                        new ForeignLease(Objects.requireNonNull(foreign.getConnection(), "The data source gave null."));
                if (!result.complete(lease)) {
                    lease.close();
                }
            } catch (Throwable failure) {
                result.completeExceptionally(failure);
            } finally {
                ASKING_FOR.remove();
            }
        });
        return result;
    }

    /** A scope's connection, if that is what a wrapper around this data source is asking for. */
    static @Nullable Connection wantedThroughWrapper(Transactions source) {
        Place place = source.perScope ? ASKING_FOR.get() : null;
        return place == null ? null : new ScopeConnection(source, place.scope()).proxy();
    }

    private final class ForeignLease implements Lease<Connection> {
        private final Connection connection;

        ForeignLease(Connection connection) {
            this.connection = connection;
        }

        @Override
        public Connection get() {
            return connection;
        }

        @Override
        public void invalidate() {
            threads.execute(() -> {
                try {
                    connection.abort(Runnable::run);
                } catch (SQLException | RuntimeException unsupported) {
                    // Closing follows in any case.
                }
                close();
            });
        }

        @Override
        public void close() {
            try {
                connection.close();
            } catch (SQLException | RuntimeException e) {
                Log.error("A scope's connection could not be closed.", e);
            }
        }

        @Override
        public CompletableFuture<Void> closeAsync() {
            return CompletableFuture.runAsync(this::close, threads);
        }
    }
}
