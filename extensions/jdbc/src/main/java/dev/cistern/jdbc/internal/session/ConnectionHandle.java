package dev.cistern.jdbc.internal.session;

import java.sql.Connection;
import java.sql.SQLClientInfoException;
import java.sql.SQLException;
import java.util.Map;
import java.util.Properties;
import java.util.concurrent.Executor;

/** What is common to a borrowed connection and a view of a transaction's: closing, and noting what must be restored. */
public abstract class ConnectionHandle extends ForwardingConnection<Connection> {
    private static final String NO_CONNECTION = "08003";

    protected volatile boolean closed;

    protected ConnectionHandle(PooledConnection session) {
        super(session, session.connection);
    }

    /** Hears of each call that may leave a transaction open, before the driver does. It may throw to refuse the call. */
    protected abstract void workBegins(boolean changes) throws SQLException;

    /** Hears of each exception that the driver throws to the borrower. */
    protected void noteFailure(SQLException failure) {
        if (!isClosed()) {
            session.noteFailure(failure);
        }
    }

    @Override
    final ConnectionHandle connection() {
        return this;
    }

    final void refuseIfClosed() throws SQLException {
        if (isClosed()) {
            throw new SQLException("The connection is closed.", NO_CONNECTION);
        }
    }

    @Override
    protected final void beforeCall() throws SQLException {
        refuseIfClosed();
        if (!session.used) {
            session.beginRequest();
            refuseIfClosed();
        }
    }

    @Override
    public abstract boolean isClosed();

    @Override
    public final boolean isValid(int seconds) throws SQLException {
        if (isClosed()) {
            return false;
        }
        boolean valid = super.isValid(seconds);
        if (!valid) {
            session.suspect = true;
        }
        return valid;
    }

    @Override
    public final void setCatalog(String catalog) throws SQLException {
        change(ResettableProperty.CATALOG);
        super.setCatalog(catalog);
    }

    @Override
    public final void setSchema(String schema) throws SQLException {
        change(ResettableProperty.SCHEMA);
        super.setSchema(schema);
    }

    @Override
    public final void setHoldability(int holdability) throws SQLException {
        change(ResettableProperty.HOLDABILITY);
        super.setHoldability(holdability);
    }

    @Override
    public final void setNetworkTimeout(Executor executor, int milliseconds) throws SQLException {
        change(ResettableProperty.NETWORK_TIMEOUT);
        super.setNetworkTimeout(executor, milliseconds);
    }

    /** Noted before the call, which may take effect and still throw. */
    final void change(ResettableProperty setting) throws SQLException {
        beforeCall();
        session.changed.add(setting);
    }

    @Override
    public final void setClientInfo(String name, String value) throws SQLClientInfoException {
        beforeClientInfo();
        target.setClientInfo(name, value);
    }

    @Override
    public final void setClientInfo(Properties properties) throws SQLClientInfoException {
        beforeClientInfo();
        target.setClientInfo(properties);
    }

    private void beforeClientInfo() throws SQLClientInfoException {
        try {
            beforeWork();
        } catch (SQLException e) {
            throw new SQLClientInfoException(e.getMessage(), e.getSQLState(), Map.of(), e);
        }
    }

    /** The pool marks the bounds of a request, so a borrower's marks are not passed on. */
    @Override
    public final void beginRequest() throws SQLException {
        beforeCall();
    }

    @Override
    public final void endRequest() throws SQLException {
        beforeCall();
    }

    /** The driver's own text may hold the URL. */
    @Override
    public final String toString() {
        return (isClosed() ? "closed connection of " : "connection of ") + session.source;
    }
}
