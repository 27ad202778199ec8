package dev.cistern.jdbc.internal.session;

import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import org.jspecify.annotations.Nullable;

/** A borrower's result set. */
final class ResultSetHandle extends ForwardingResultSet<ResultSet> {
    /** Null for the rows of metadata or a cursor, until it is asked for. */
    private @Nullable Statement statement;

    private final boolean tracked;

    ResultSetHandle(ConnectionHandle connection, ResultSet target, @Nullable Statement statement) {
        super(connection, target);
        this.statement = statement;
        this.tracked = statement == null;
    }

    @Override
    public @Nullable Statement getStatement() throws SQLException {
        beforeCall();
        if (statement == null && target.getStatement() != null) {
            // Not tracked, since the driver may keep it for later use.
            statement = new StatementHandle<>(connection(), target.getStatement());
        }
        return statement;
    }

    @Override
    public void close() throws SQLException {
        if (!connection().isClosed()) {
            super.close();
            if (tracked) {
                session.children.remove(this);
            }
        }
    }

    @Override
    public boolean isClosed() throws SQLException {
        return connection().isClosed() || super.isClosed();
    }
}
