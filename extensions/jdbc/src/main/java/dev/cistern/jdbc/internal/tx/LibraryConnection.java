package dev.cistern.jdbc.internal.tx;

import dev.cistern.jdbc.internal.session.ResettableProperty;
import java.sql.SQLException;
import java.sql.SQLFeatureNotSupportedException;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * What {@code getConnection} gives inside a transaction. It reports the settings of a freshly borrowed connection, because
 * libraries decide by them whether to manage a transaction, and keep them as the pool's. A transaction of the library's own
 * runs from a savepoint. So after its rollback the connection works again, and the library's retries meet their own errors.
 */
final class LibraryConnection extends JoinedConnection {
    private @Nullable Integer isolation;
    private boolean readOnly;

    /** The level that the library's transaction began in. Null until that has done any work. */
    private @Nullable Level begunIn;

    /** Null also if the driver has no savepoints. */
    private Savepoints.@Nullable Mark mark;

    /** The level that must not be kept before the library has decided on its changes. */
    private @Nullable Level awaiting;

    LibraryConnection(Level level) {
        super(level);
        lentInAutoCommit = transaction.source.pool.settings.autoCommit();
        autoCommit = lentInAutoCommit;
        isolation = (Integer) session.defaults.get(ResettableProperty.ISOLATION);
        readOnly = Boolean.TRUE.equals(session.defaults.get(ResettableProperty.READ_ONLY));
    }

    @Override
    protected void workBegins(boolean changes) throws SQLException {
        Level current = transaction.admitWork(level);
        if (autoCommit) {
            return;
        }
        if (begunIn == null || (mark != null && mark.isUndone())) {
            try {
                mark = transaction.savepoints().set();
            } catch (SQLFeatureNotSupportedException unsupported) {
                // Its failed work is then undone only with the whole transaction.
            }
            begunIn = current;
        }
        // Where connections are lent without auto-commit, work is no sign of a transaction that its user means to end.
        if (changes && lentInAutoCommit && awaiting == null) {
            awaiting = level.open();
            awaiting.nestedCallBegins();
        }
    }

    @Override
    public void commit() throws SQLException {
        beforeCall();
        if (begunIn != null && !transaction.survived()) {
            SQLException refusal = Level.rolledBack(Level.GIVEN_UP, transaction.lastFailure());
            fail(Level.GIVEN_UP);
            throw refusal;
        }
        end(true);
    }

    @Override
    public void rollback() throws SQLException {
        beforeCall();
        fail(ROLLBACK_CALLED);
    }

    /** As on any connection, switching it on commits. */
    @Override
    public void setAutoCommit(boolean on) throws SQLException {
        if (on && !autoCommit) {
            commit();
        }
        super.setAutoCommit(on);
    }

    /** As on any connection, closing rolls back changes that were begun as a transaction and not committed. */
    @Override
    public void close() throws SQLException {
        boolean usable = !isClosed();
        try {
            super.close();
        } finally {
            if (usable && awaiting != null) {
                fail("a connection was closed inside it with changes that it had not committed");
            } else if (usable) {
                // It has only read. Going back to its savepoint would undo what others did meanwhile.
                end(true);
            }
        }
    }

    private void fail(String reason) {
        (begunIn != null ? begunIn.open() : transaction.levelOfWork(level)).doom(reason, transaction.lastFailure());
        end(false);
    }

    private void end(boolean keep) {
        // In a cancelled level the round trip could be hit by the cancel, and all is about to be undone anyway.
        if (mark != null && begunIn != null && !begunIn.open().isCancelled()) {
            if (keep) {
                transaction.savepoints().release(mark);
            } else {
                transaction.savepoints().undo(mark);
            }
        }
        if (awaiting != null) {
            awaiting.nestedCallEnded();
        }
        mark = null;
        begunIn = null;
        awaiting = null;
    }

    @Override
    public boolean isReadOnly() throws SQLException {
        beforeCall();
        return readOnly;
    }

    @Override
    public void setReadOnly(boolean readOnly) throws SQLException {
        super.setReadOnly(readOnly);
        this.readOnly = readOnly;
    }

    @Override
    public int getTransactionIsolation() throws SQLException {
        beforeCall();
        return isolation != null ? isolation : super.getTransactionIsolation();
    }

    /** The pool's own level is always taken, since libraries put it back when they are done. */
    @Override
    public void setTransactionIsolation(int isolation) throws SQLException {
        beforeCall();
        if (!Objects.equals(isolation, session.defaults.get(ResettableProperty.ISOLATION))) {
            super.setTransactionIsolation(isolation);
        }
        this.isolation = isolation;
    }
}
