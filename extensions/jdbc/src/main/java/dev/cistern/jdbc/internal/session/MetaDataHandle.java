package dev.cistern.jdbc.internal.session;

import java.sql.Connection;
import java.sql.DatabaseMetaData;
import java.sql.SQLException;

/** A borrower's view of the database's metadata. */
final class MetaDataHandle extends ForwardingDatabaseMetaData<DatabaseMetaData> {
    MetaDataHandle(ConnectionHandle connection, DatabaseMetaData target) {
        super(connection, target);
    }

    @Override
    public Connection getConnection() throws SQLException {
        beforeCall();
        return connection();
    }
}
