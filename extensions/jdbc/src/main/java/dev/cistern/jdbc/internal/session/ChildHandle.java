package dev.cistern.jdbc.internal.session;

import java.sql.SQLException;
import java.sql.Wrapper;

/** A handle that came from a connection: a statement, a result set or metadata. */
abstract class ChildHandle<D extends Wrapper> extends Handle<D> {
    private final ConnectionHandle connection;

    ChildHandle(ConnectionHandle connection, D target) {
        super(connection.session, target);
        this.connection = connection;
    }

    @Override
    final ConnectionHandle connection() {
        return connection;
    }

    @Override
    final void beforeCall() throws SQLException {
        connection.refuseIfClosed();
    }
}
