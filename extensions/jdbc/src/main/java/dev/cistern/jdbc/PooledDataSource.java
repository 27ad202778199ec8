package dev.cistern.jdbc;

import dev.cistern.jdbc.internal.session.ConnectionPool;
import dev.cistern.jdbc.internal.session.JdbcSettings;
import dev.cistern.jdbc.internal.session.SqlErrors;
import dev.cistern.jdbc.internal.settings.Durations;
import dev.cistern.jdbc.internal.tx.Transaction;
import dev.cistern.jdbc.internal.tx.Transactions;
import dev.cistern.pool.Pool;
import dev.cistern.pool.PoolControl;
import dev.cistern.pool.PoolListener;
import dev.cistern.pool.PoolStats;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.SQLFeatureNotSupportedException;
import java.sql.SQLRecoverableException;
import java.sql.SQLTimeoutException;
import java.sql.SQLTransactionRollbackException;
import java.sql.SQLTransientConnectionException;
import java.util.Objects;
import java.util.Properties;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.logging.Logger;
import javax.sql.DataSource;
import org.jspecify.annotations.Nullable;

/**
 * A {@link DataSource} that lends pooled connections to threads, futures and coroutines from one queue. Closing a
 * connection closes its statements, rolls back what was not committed, restores its settings and returns it. Every method
 * may be called from any thread. Whoever builds a data source must close it.
 */
public final class PooledDataSource implements DataSource, PoolControl, AutoCloseable {
    final Transactions transactions;

    private final JdbcSettings settings;
    private final Pool<?> pool;
    private volatile @Nullable PrintWriter logWriter;

    PooledDataSource(JdbcSettings settings) {
        this.settings = settings;
        ConnectionPool connections = new ConnectionPool(settings);
        pool = connections.pool;
        transactions = new Transactions(connections);
    }

    /** Describes a data source on a JDBC URL. */
    public static PooledDataSourceBuilder builder(String url) {
        return PooledDataSourceBuilder.of(url);
    }

    /** Describes a data source that pools the connections of another, which stays the caller's. */
    public static PooledDataSourceBuilder builder(DataSource unpooled) {
        return PooledDataSourceBuilder.of(unpooled);
    }

    /**
     * Describes a data source by HikariCP's property names. They are read now, and not kept.
     *
     * @throws IllegalArgumentException with every property that is unknown or malformed
     */
    public static PooledDataSourceBuilder builder(Properties properties) {
        return PooledDataSourceBuilder.of(properties);
    }

    /**
     * As {@link #builder(Properties)}, from a properties file, which is read now.
     *
     * @throws java.io.UncheckedIOException if the file cannot be read
     */
    public static PooledDataSourceBuilder builder(Path file) {
        return PooledDataSourceBuilder.of(file);
    }

    /** {@linkplain PooledDataSourceBuilder#build Builds} what {@link #builder(Properties)} describes. */
    public static PooledDataSource from(Properties properties) {
        return builder(properties).build();
    }

    /** {@linkplain PooledDataSourceBuilder#build Builds} what {@link #builder(Path)} describes. */
    public static PooledDataSource from(Path file) {
        return builder(file).build();
    }

    /**
     * The default rule for evicting a connection: the failure, or one chained to it, has SQLState class 08, 57P01 to
     * 57P03, 01002, JZ0C0 or JZ0C1, or is an {@link SQLRecoverableException} or {@link
     * java.sql.SQLNonTransientConnectionException}. An {@link SQLTimeoutException} never counts.
     */
    public static boolean isConnectionLost(SQLException failure) {
        return SqlErrors.isConnectionLost(failure);
    }

    /**
     * Borrows a connection, which the caller must close. Inside a transaction of this data source it gives that
     * transaction's connection, with the settings of a freshly borrowed one. Closing it then closes only its statements,
     * and its commit is put off until the transaction's. Its rollback undoes its own work, and makes the enclosing
     * transaction or savepoint fail.
     *
     * @throws SQLTransientConnectionException if the time runs out or the queue is full
     * @throws SQLException if this is closed, or the thread is interrupted, whose flag is then set again
     */
    @Override
    public Connection getConnection() throws SQLException {
        return transactions.connection();
    }

    /**
     * As {@link #getConnection()}, holding no thread while it waits. Cancelling this very future leaves the queue. Once
     * it has completed, the connection is the caller's to close, so coroutines use {@code transaction} and not {@code
     * await()}, which can drop it. A continuation runs on the thread that freed the connection: give one that blocks an
     * executor.
     */
    public CompletableFuture<Connection> getConnectionAsync() {
        return transactions.connectionAsync();
    }

    /** As {@link #inTransaction(TransactionOptions, SqlFunction)}, with the default options. */
    public <R extends @Nullable Object, E extends Exception> R inTransaction(SqlFunction<R, E> block)
            throws SQLException, E {
        return inTransaction(TransactionOptions.DEFAULT, block);
    }

    /**
     * Runs the block in a transaction on this thread. It commits if the block returns, and rolls back and rethrows if it
     * throws. A call inside another follows its {@link Propagation}. An interrupt
     * ends the wait for a connection, as in {@link #getConnection()}, or the pause before a retry. From Kotlin, call
     * {@code transaction} or {@code transactionBlocking}.
     *
     * @throws SQLTransactionRollbackException if the block returned, but something inside it had made a commit impossible
     * @throws java.sql.SQLTimeoutException if the options' timeout ran out
     * @throws CommitUnknownException if it may have committed. After any other exception it has not.
     */
    public <R extends @Nullable Object, E extends Exception> R inTransaction(
            TransactionOptions options, SqlFunction<R, E> block) throws SQLException, E {
        return transactions.run(
                Objects.requireNonNull(options, "options").rules, Objects.requireNonNull(block, "block"));
    }

    /** As {@link #inTransaction(SqlFunction)}, for a block with no result. */
    public <E extends Exception> void runInTransaction(SqlConsumer<E> block) throws SQLException, E {
        runInTransaction(TransactionOptions.DEFAULT, block);
    }

    /** As {@link #inTransaction(TransactionOptions, SqlFunction)}, for a block with no result. */
    public <E extends Exception> void runInTransaction(TransactionOptions options, SqlConsumer<E> block)
            throws SQLException, E {
        Objects.requireNonNull(block, "block");
        this.<Boolean, E>inTransaction(options, connection -> {
            block.accept(connection);
            return true;
        });
    }

    /**
     * As {@link #inTransaction(TransactionOptions, SqlFunction)}, for work that ends later. Waiting for a connection holds
     * no thread. The block then gets a thread of its own, where it may block, and the transaction ends with its stage. Work
     * on other threads must use the connection that the block was given. Unless it is cancelled, the future completes
     * after the connection has been returned.
     *
     * <p>Cancelling this very future stops the running statement, cancels the stage and rolls back. Once the commit has
     * begun, {@code cancel} returns false and the future gives the true outcome. The same holds for ending it in any other
     * way, such as {@code orTimeout}, but not for a future that depends on it.
     *
     * <p>A call that takes part in its caller's transaction runs the block on this thread, unless it must wait for a
     * scope's connection. The outer block must wait for the future: if it returns sooner, it is rolled back.
     */
    public <R extends @Nullable Object> CompletableFuture<R> inTransactionAsync(
            TransactionOptions options, SqlFunction<? extends CompletionStage<R>, Exception> block) {
        return transactions.runAsync(
                Objects.requireNonNull(options, "options").rules, Objects.requireNonNull(block, "block"));
    }

    /**
     * Runs the hook once the caller's transaction has committed, or at once if the caller is in none. Hooks run in order,
     * outside any transaction, on a thread where they may block, after the connection has gone back and before the
     * outermost call returns. What one throws then is logged, since the commit stands. A hook never runs if it was added
     * after a savepoint that was undone, or in an attempt that was retried, or if the outcome is unknown.
     */
    public void afterCommit(Runnable hook) {
        if (!transactions.after(Transaction.Ending.COMMITTED, Objects.requireNonNull(hook, "hook"))) {
            hook.run();
        }
    }

    /** As {@link #afterCommit}, for a transaction that has rolled back for good. Outside a transaction it does nothing. */
    public void afterRollback(Runnable hook) {
        transactions.after(Transaction.Ending.ROLLED_BACK, Objects.requireNonNull(hook, "hook"));
    }

    @Override
    public String name() {
        return pool.name();
    }

    @Override
    public PoolStats stats() {
        return pool.stats();
    }

    @Override
    public int maxSize() {
        return pool.maxSize();
    }

    @Override
    public void resize(int maxSize) {
        pool.resize(maxSize);
    }

    @Override
    public void retireAll() {
        pool.retireAll();
    }

    @Override
    public void addListener(PoolListener listener) {
        pool.addListener(listener);
    }

    @Override
    public void removeListener(PoolListener listener) {
        pool.removeListener(listener);
    }

    /**
     * Fails waiters, waits up to the close timeout for borrowed connections, and aborts those still out, whose
     * uncommitted work is lost. An interrupt does not cut the wait short, and is kept. Closing twice is harmless.
     */
    @Override
    public void close() {
        pool.close();
        transactions.close();
    }

    /** As {@link #close}, without blocking. The future completes normally, and cancelling it has no effect. */
    public CompletableFuture<Void> closeAsync() {
        CompletableFuture<Void> closed = pool.closeAsync();
        transactions.close();
        return closed;
    }

    /** Not supported: all connections of a pool have one user. */
    @Override
    public Connection getConnection(String username, String password) throws SQLException {
        throw new SQLFeatureNotSupportedException("A pool has one user. Build a data source for each.");
    }

    /** The acquire timeout, rounded up to seconds. */
    @Override
    public int getLoginTimeout() {
        return Durations.wholeSeconds(settings.acquireTimeout());
    }

    /** Not supported: the builder's {@code acquireTimeout} sets it. */
    @Override
    public void setLoginTimeout(int seconds) throws SQLException {
        throw new SQLFeatureNotSupportedException("Set acquireTimeout on the builder.");
    }

    /** Gives what {@link #setLogWriter} was given, or null. */
    @Override
    public @Nullable PrintWriter getLogWriter() {
        return logWriter;
    }

    /** Only remembered. Messages go to the {@link System.Logger}s {@code dev.cistern.jdbc} and {@code dev.cistern.pool}. */
    @Override
    public void setLogWriter(@Nullable PrintWriter writer) {
        logWriter = writer;
    }

    /** Not supported: see {@link #setLogWriter}. */
    @Override
    public Logger getParentLogger() throws SQLFeatureNotSupportedException {
        throw new SQLFeatureNotSupportedException("Cistern logs through System.Logger.");
    }

    /** Gives this object alone, never the data source that it pools. */
    @Override
    public <T> T unwrap(Class<T> type) throws SQLException {
        if (!isWrapperFor(type)) {
            throw new SQLException("A PooledDataSource is not a " + type.getName() + ".");
        }
        return type.cast(this);
    }

    @Override
    public boolean isWrapperFor(Class<?> type) {
        return type.isInstance(this);
    }

    /** Gives the name, the counts and where it connects, without secrets. */
    @Override
    public String toString() {
        return pool + " on " + settings.connector();
    }
}
