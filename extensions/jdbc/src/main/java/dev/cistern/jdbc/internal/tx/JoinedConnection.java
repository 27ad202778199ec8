package dev.cistern.jdbc.internal.tx;

import dev.cistern.jdbc.internal.session.ConnectionHandle;
import java.sql.SQLException;
import java.sql.Savepoint;
import java.util.concurrent.Executor;

/**
 * A transaction's connection as a block sees it. Whatever would end the transaction is left to its owner: a commit is
 * put off, and a rollback dooms the level that it is called in.
 */
sealed class JoinedConnection extends ConnectionHandle permits LibraryConnection {
    static final String ROLLBACK_CALLED = "rollback() was called inside it";

    final Transaction transaction;

    /** Where it was obtained. */
    final Level level;

    boolean autoCommit;

    /** What {@link #autoCommit} was before its user set it. */
    boolean lentInAutoCommit;

    private boolean autoCommitWasSet;

    JoinedConnection(Level level) {
        super(level.transaction.connection().session);
        this.transaction = level.transaction;
        this.level = level;
    }

    @Override
    protected void workBegins(boolean changes) throws SQLException {
        transaction.admitWork(level);
    }

    @Override
    protected final void noteFailure(SQLException failure) {
        super.noteFailure(failure);
        transaction.noteFailure(failure);
    }

    /** One from an undone savepoint is closed too, or the rest of its user's work would commit without the start. */
    @Override
    public final boolean isClosed() {
        return closed
                || !transaction.isOpen()
                || level.isUndone()
                || transaction.connection().isClosed();
    }

    @Override
    public void close() throws SQLException {
        if (!closed && transaction.isOpen() && !transaction.connection().isClosed()) {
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
    public final void abort(Executor executor) {
        if (!isClosed()) {
            transaction.abort();
        }
    }

    @Override
    public void commit() throws SQLException {
        beforeCall();
    }

    @Override
    public void rollback() throws SQLException {
        beforeCall();
        transaction.levelOfWork(level).doom(ROLLBACK_CALLED, transaction.lastFailure());
    }

    @Override
    public final Savepoint setSavepoint() throws SQLException {
        return transaction.savepoints().noteSet(super.setSavepoint(), this);
    }

    @Override
    public final Savepoint setSavepoint(String name) throws SQLException {
        return transaction.savepoints().noteSet(super.setSavepoint(name), this);
    }

    @Override
    public final void rollback(Savepoint savepoint) throws SQLException {
        super.rollback(savepoint);
        transaction.savepoints().noteRolledBack(savepoint);
    }

    @Override
    public final void releaseSavepoint(Savepoint savepoint) throws SQLException {
        super.releaseSavepoint(savepoint);
        transaction.savepoints().noteReleased(savepoint);
    }

    @Override
    public final boolean getAutoCommit() throws SQLException {
        beforeCall();
        if (!autoCommit && !autoCommitWasSet && isAskedByJdbi()) {
            autoCommit = true;
            lentInAutoCommit = true;
        }
        return autoCommit;
    }

    /**
     * Jdbi takes a connection without auto-commit for one in somebody else's transaction, and then runs its own without
     * begin or rollback. A failure of one that is caught would go unseen, and its work would commit.
     */
    private static boolean isAskedByJdbi() {
        return StackWalker.getInstance()
                .walk(frames -> frames.map(StackWalker.StackFrame::getClassName)
                        .filter(name -> !name.startsWith("dev.cistern.jdbc.internal.") && !name.contains("$Proxy"))
                        .findFirst())
                .filter(caller -> caller.startsWith("org.jdbi."))
                .isPresent();
    }

    /** Only remembered, since switching it on would commit. */
    @Override
    public void setAutoCommit(boolean on) throws SQLException {
        beforeCall();
        autoCommit = on;
        autoCommitWasSet = true;
    }

    /** A hint that comes too late, and that drivers refuse inside a transaction. */
    @Override
    public void setReadOnly(boolean readOnly) throws SQLException {
        beforeCall();
    }

    @Override
    public void setTransactionIsolation(int isolation) throws SQLException {
        beforeCall();
        transaction.require(isolation);
    }
}
