package dev.cistern.jdbc.internal.session;

import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import org.jspecify.annotations.Nullable;

/** A borrower's statement, and the base of the prepared and callable ones. */
class StatementHandle<D extends Statement> extends ForwardingStatement<D> {
    StatementHandle(ConnectionHandle connection, D target) {
        super(connection, target);
    }

    @Override
    final @Nullable ResultSet wrap(@Nullable ResultSet rows) {
        return rows == null ? null : new ResultSetHandle(connection(), rows, this);
    }

    @Override
    public final Connection getConnection() throws SQLException {
        beforeCall();
        return connection();
    }

    @Override
    public final void setQueryTimeout(int seconds) throws SQLException {
        beforeCall();
        session.limitQuery(target, seconds);
    }

    @Override
    public final void close() throws SQLException {
        if (!connection().isClosed()) {
            super.close();
            session.children.remove(this);
        }
    }

    @Override
    public final boolean isClosed() throws SQLException {
        return connection().isClosed() || super.isClosed();
    }

    /** Loggers print a statement to see its SQL. */
    @Override
    public final String toString() {
        return connection().isClosed() ? "closed statement" : target.toString();
    }
}
