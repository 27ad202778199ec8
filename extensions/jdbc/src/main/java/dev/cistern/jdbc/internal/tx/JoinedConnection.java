package dev.cistern.jdbc.internal.tx;

import dev.cistern.jdbc.internal.session.ConnectionHandle;
import java.sql.SQLException;
import java.util.concurrent.Executor;

/**
 * A transaction's connection as its block or a library sees it. Whatever would end the transaction is left to its owner:
 * a commit is put off, and a rollback makes the whole transaction fail.
 */
public final class JoinedConnection extends ConnectionHandle {
    private final Transaction transaction;
    private boolean autoCommit;

    public JoinedConnection(Transaction transaction) {
        super(transaction.connection.session);
        this.transaction = transaction;
    }

    @Override
    protected void refuseIfCancelled() throws SQLException {
        if (transaction.isCancelled()) {
            throw new SQLException("The transaction was cancelled.", "HY008");
        }
    }

    @Override
    protected void noteFailure(SQLException failure) {
        super.noteFailure(failure);
        transaction.noteFailure(failure);
    }

    @Override
    public boolean isClosed() {
        return closed || !transaction.isOpen() || transaction.connection.isClosed();
    }

    @Override
    public void close() throws SQLException {
        if (!isClosed()) {
            closed = true;
            try {
                session.children.close(this);
            } catch (SQLException | RuntimeException e) {
                // Its other statements are no longer tracked, so only destroying the connection closes them.
                session.broken = true;
                throw e;
            }
        }
    }

    @Override
    public void abort(Executor executor) {
        if (!isClosed()) {
            transaction.connection.abort(executor);
        }
    }

    @Override
    public void commit() throws SQLException {
        beforeCall();
    }

    @Override
    public void rollback() throws SQLException {
        beforeCall();
        transaction.rollbackAsked();
    }

    @Override
    public boolean getAutoCommit() throws SQLException {
        beforeCall();
        return autoCommit;
    }

    /** Only remembered, since switching it on would commit. */
    @Override
    public void setAutoCommit(boolean on) throws SQLException {
        beforeCall();
        autoCommit = on;
    }

    /** A hint that comes too late, and that drivers refuse inside a transaction. */
    @Override
    public void setReadOnly(boolean readOnly) throws SQLException {
        beforeCall();
    }

    @Override
    public void setTransactionIsolation(int level) throws SQLException {
        beforeCall();
        transaction.require(level);
    }
}
