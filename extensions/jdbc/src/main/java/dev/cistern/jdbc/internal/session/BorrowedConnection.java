package dev.cistern.jdbc.internal.session;

import dev.cistern.jdbc.CommitUnknownException;
import dev.cistern.pool.Lease;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import org.jspecify.annotations.Nullable;

/** One borrow of a session. */
public final class BorrowedConnection extends ConnectionHandle {
    private static final VarHandle CLOSED;

    static {
        try {
            CLOSED = MethodHandles.lookup().findVarHandle(ConnectionHandle.class, "closed", boolean.class);
        } catch (ReflectiveOperationException e) {
            throw new ExceptionInInitializerError(e);
        }
    }

    private final Lease<PooledConnection> lease;
    private @Nullable Runnable onWork;

    BorrowedConnection(Lease<PooledConnection> lease) {
        super(lease.get());
        this.lease = lease;
    }

    @Override
    protected void workBegins(boolean changes) {
        if (onWork != null) {
            onWork.run();
        }
    }

    /** Has the observer run before each statement. It must be set before the connection is handed on. */
    public BorrowedConnection observedBy(Runnable observer) {
        onWork = observer;
        return this;
    }

    /** Makes the round trips of closing now, while {@link #abort} can still cut them short. */
    public void clean() {
        if (!isClosed() && session.used && !session.broken) {
            try {
                session.clean(session.source.settings.autoCommit());
            } catch (SQLException | RuntimeException e) {
                session.broken = true;
            }
        }
    }

    @Override
    public boolean isClosed() {
        return closed || session.destroyed;
    }

    @Override
    public void close() {
        if (end()) {
            lease.close();
        }
    }

    /** As {@link #close}, without blocking. */
    public CompletableFuture<Void> closeAsync() {
        return end() ? lease.closeAsync() : CompletableFuture.completedFuture(null);
    }

    /** Returns whether the session can go back to the pool. */
    private boolean end() {
        if (!closed && !session.used) {
            // There is nothing to guard, so the lease alone decides between two closers, which saves a fence.
            CLOSED.setRelease(this, true);
            return true;
        }
        if (!markClosed()) {
            return false;
        }
        session.busy = false;
        if (session.broken) {
            lease.invalidate();
        }
        return !session.broken;
    }

    /** The pool's own threads do the work, so the executor is not needed. */
    @Override
    public void abort(Executor executor) {
        if (markClosed()) {
            session.busy = true;
            lease.invalidate();
        }
    }

    /** Only the first closer may touch the session, which a second could find lent again. */
    private boolean markClosed() {
        return CLOSED.compareAndSet(this, false, true);
    }

    @Override
    public void commit() throws SQLException {
        super.commit();
        if (session.destroyed) {
            // Destroying rolls back, and may have come first.
            throw new CommitUnknownException(
                    "The connection was closed during the commit, which may not have happened.", null);
        }
        session.uncommitted = false;
    }

    @Override
    public void rollback() throws SQLException {
        super.rollback();
        session.uncommitted = false;
    }

    @Override
    public void setReadOnly(boolean readOnly) throws SQLException {
        change(ResettableProperty.READ_ONLY);
        super.setReadOnly(readOnly);
        session.changedTo(ResettableProperty.READ_ONLY, readOnly);
    }

    @Override
    public void setTransactionIsolation(int level) throws SQLException {
        change(ResettableProperty.ISOLATION);
        super.setTransactionIsolation(level);
        session.changedTo(ResettableProperty.ISOLATION, level);
    }

    /** This borrow as a container holds it. */
    public Lease<Connection> asLease() {
        return new Lease<>() {
            @Override
            public Connection get() {
                return BorrowedConnection.this;
            }

            @Override
            public void invalidate() {
                abort(Runnable::run);
            }

            @Override
            public void close() {
                BorrowedConnection.this.close();
            }

            @Override
            public CompletableFuture<Void> closeAsync() {
                return BorrowedConnection.this.closeAsync();
            }
        };
    }
}
