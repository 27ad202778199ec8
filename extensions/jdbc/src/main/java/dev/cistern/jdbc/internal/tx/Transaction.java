package dev.cistern.jdbc.internal.tx;

import dev.cistern.jdbc.internal.session.BorrowedConnection;
import dev.cistern.jdbc.internal.session.PostgresDriver;
import dev.cistern.jdbc.internal.session.ResettableProperty;
import dev.cistern.jdbc.internal.session.SqlErrors;
import dev.cistern.jdbc.internal.session.Vendor;
import dev.cistern.jdbc.internal.settings.IsolationLevels;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.SQLFeatureNotSupportedException;
import java.sql.SQLTransactionRollbackException;
import java.sql.Statement;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicInteger;
import org.jspecify.annotations.Nullable;

/**
 * One attempt at a transaction, from its borrow to its return. Blocking and suspending callers take the same steps. Its
 * users see only {@link JoinedConnection}s, so nothing but {@link #commit} can commit.
 */
public final class Transaction {
    private static final String GIVEN_UP = "the database gave it up after a statement failed";
    private static final String OPEN_BUT_FAILED = "25P02";

    final BorrowedConnection connection;

    /** A nested call that begins too late to be counted by {@link #commit} finds its connection closed. */
    private final AtomicInteger nestedCalls = new AtomicInteger();

    private volatile boolean ended;
    private volatile boolean cancelled;
    private volatile boolean openOnServer;
    private volatile boolean cancelSent;
    private volatile @Nullable SQLException lastFailure;
    private volatile @Nullable SQLException doom;
    private @Nullable Integer isolation;

    Transaction(BorrowedConnection connection) {
        this.connection = connection;
    }

    Connection begin(Rules options) throws SQLException {
        isolation = (Integer) connection.session.defaults.get(ResettableProperty.ISOLATION);
        if (options.isolation() != null && !Objects.equals(isolation, IsolationLevels.of(options.isolation()))) {
            connection.setTransactionIsolation(IsolationLevels.of(options.isolation()));
            isolation = IsolationLevels.of(options.isolation());
        }
        if (options.readOnly() && connection.session.vendor != Vendor.SQLITE) {
            connection.setReadOnly(true);
        }
        connection.setAutoCommit(false);
        return new JoinedConnection(this);
    }

    /** Must precede {@link #cancel}. If PostgreSQL's driver cannot tell when BEGIN is over, a harmless statement ends it. */
    void prepareForCancel() throws SQLException {
        PostgresDriver postgres = connection.session.postgres;
        if (postgres == null || postgres.tellsState() || openOnServer) {
            return;
        }
        try (Statement statement = connection.createStatement()) {
            statement.execute("show transaction_isolation");
        } catch (SQLException e) {
            if (!OPEN_BUT_FAILED.equals(e.getSQLState())) {
                throw e;
            }
        }
        openOnServer = true;
    }

    /** The connection for a nested call. */
    Connection join(Rules options) throws SQLException {
        if (options.isolation() != null) {
            require(IsolationLevels.of(options.isolation()));
        }
        return new JoinedConnection(this);
    }

    void require(int level) throws SQLException {
        if (level > (isolation != null ? isolation : connection.getTransactionIsolation())) {
            throw new SQLException(
                    "The transaction has begun with a weaker isolation than is asked for inside it."
                            + " Set the isolation on the outermost transaction.",
                    "25001");
        }
    }

    boolean isOpen() {
        return !ended;
    }

    boolean isCancelled() {
        return cancelled;
    }

    /** Refuses new statements and stops the running one. It may block, and may miss one that is just starting. */
    void cancel() {
        cancelled = true;
        PostgresDriver postgres = connection.session.postgres;
        if (postgres != null && !openOnServer && !postgres.isInTransaction()) {
            // Its driver sends BEGIN just ahead of the first statement, which commits by itself if a cancel
            // hits that BEGIN.
            return;
        }
        connection.session.children.cancel();
        if (postgres != null && cancelSent) {
            postgres.cancelAgain();
        }
        cancelSent = true;
    }

    void noteFailure(SQLException failure) {
        SQLException earlier = lastFailure;
        // What follows the first failure is mostly its echo.
        if (earlier == null || (SqlErrors.isConflict(failure) && !SqlErrors.isConflict(earlier))) {
            lastFailure = failure;
        }
        if (connection.session.vendor == Vendor.SQLITE && !ended && beginsAnew()) {
            doom(GIVEN_UP, failure);
        }
    }

    /** SQLite allows a BEGIN only if the transaction is gone. The new one keeps later statements from committing. */
    private boolean beginsAnew() {
        try (Statement statement = connection.target.createStatement()) {
            statement.execute("begin");
            return true;
        } catch (SQLException stillOpen) {
            return false;
        }
    }

    void nestedCallBegins() {
        nestedCalls.incrementAndGet();
    }

    void nestedCallEnded(@Nullable Throwable failure) {
        if (failure != null) {
            doom("a nested transaction failed", failure);
        }
        nestedCalls.decrementAndGet();
    }

    void rollbackAsked() {
        doom("rollback() was called inside it", lastFailure);
    }

    private void doom(String reason, @Nullable Throwable cause) {
        if (doom == null) {
            doom = new SQLTransactionRollbackException(
                    "The transaction was rolled back, because " + reason + ".", "40000", cause);
        }
    }

    void commit() throws SQLException {
        ended = true;
        if (nestedCalls.get() > 0) {
            doom("a nested transaction had not ended", null);
        }
        SQLException caught = lastFailure;
        // A failure in one of the driver's own objects is not seen here.
        if (doom == null && (caught != null || connection.session.exposed) && !survived(caught)) {
            doom(GIVEN_UP, caught);
        }
        SQLException reason = doom;
        if (reason != null) {
            throw reason;
        }
        connection.commit();
    }

    /**
     * Whether the transaction outlived a failure that its block caught. PostgreSQL answers the commit of one that did not
     * with a silent rollback, and others go on in a new transaction after a deadlock.
     */
    private boolean survived(@Nullable SQLException caught) {
        if (caught != null && SqlErrors.isConflict(caught)) {
            return false;
        }
        try {
            connection.setSavepoint();
            return true;
        } catch (SQLException e) {
            return e instanceof SQLFeatureNotSupportedException;
        }
    }

    /** Returns the connection, which rolls back whatever was not committed. */
    void end() {
        ended = true;
        connection.close();
    }
}
