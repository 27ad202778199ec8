package dev.cistern.jdbc.internal.session;

import java.sql.Array;
import java.sql.Blob;
import java.sql.CallableStatement;
import java.sql.Clob;
import java.sql.DatabaseMetaData;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.sql.Wrapper;
import org.jspecify.annotations.Nullable;

/**
 * What a borrower holds in place of one of the driver's objects. It stops working when its connection is closed, so it
 * never reaches the next borrower's session. The build writes the methods that only forward, in terms of these.
 */
public abstract class Handle<D extends Wrapper> implements Wrapper {
    public final PooledConnection session;
    public final D target;

    Handle(PooledConnection session, D target) {
        this.session = session;
        this.target = target;
    }

    abstract ConnectionHandle connection();

    /** Throws if this may no longer be used. */
    abstract void beforeCall() throws SQLException;

    /** As {@link #beforeCall}, for a call that may leave a transaction open. */
    final void beforeWork() throws SQLException {
        beforeWork(false);
    }

    /** As {@link #beforeWork()}, for a call that is meant to change data, or may be. */
    final void beforeChange() throws SQLException {
        beforeWork(true);
    }

    private void beforeWork(boolean changes) throws SQLException {
        beforeCall();
        connection().workBegins(changes);
        session.uncommitted = true;
    }

    final SQLException failed(SQLException failure) {
        connection().noteFailure(failure);
        return failure;
    }

    final Statement wrap(Statement statement) {
        return session.children.add(new StatementHandle<>(connection(), statement));
    }

    final PreparedStatement wrap(PreparedStatement statement) {
        return session.children.add(new ForwardingPreparedStatement<>(connection(), statement));
    }

    final CallableStatement wrap(CallableStatement statement) {
        return session.children.add(new ForwardingCallableStatement<>(connection(), statement));
    }

    final DatabaseMetaData wrap(DatabaseMetaData metadata) {
        return new MetaDataHandle(connection(), metadata);
    }

    /** For rows that no statement of the borrower's would close. */
    @Nullable
    ResultSet wrap(@Nullable ResultSet rows) {
        return rows == null ? null : session.children.add(new ResultSetHandle(connection(), rows, null));
    }

    /** Large objects and arrays stay the driver's own, and can reach the database unseen. */
    final <T> @Nullable T exposing(@Nullable T value) {
        session.exposed |= value instanceof Blob || value instanceof Clob || value instanceof Array;
        return value;
    }

    /** A column or output parameter may be a cursor. */
    final <T> @Nullable T wrapCursor(@Nullable T value, Class<T> wanted) {
        return value instanceof ResultSet rows && wanted.isAssignableFrom(ResultSet.class)
                ? wanted.cast(wrap(rows))
                : exposing(value);
    }

    @Override
    public final <T> T unwrap(Class<T> type) throws SQLException {
        beforeCall();
        if (type.isInstance(this)) {
            return type.cast(this);
        }
        beforeWork();
        session.exposed = true;
        return type.isInstance(target) ? type.cast(target) : target.unwrap(type);
    }

    @Override
    public final boolean isWrapperFor(Class<?> type) throws SQLException {
        beforeCall();
        return type.isInstance(this) || type.isInstance(target) || target.isWrapperFor(type);
    }
}
