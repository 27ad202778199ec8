package dev.cistern.jdbc.internal.session;

import java.sql.Connection;
import java.sql.DatabaseMetaData;
import java.sql.SQLException;

/** The databases whose departures from JDBC the pool makes up for. */
public enum Vendor {
    /** Its schema is a list: {@code getSchema} gives one member, and {@code setSchema} drops the others. */
    POSTGRESQL,
    /** It keeps a statement's query timeout for the whole connection. */
    H2,
    /** It cannot become read-only once open, and some errors end a transaction without the driver knowing. */
    SQLITE,
    OTHER;

    static Vendor of(Connection connection) throws SQLException {
        DatabaseMetaData metadata = connection.getMetaData();
        String product = metadata == null ? null : metadata.getDatabaseProductName();
        for (Vendor vendor : values()) {
            if (vendor.name().equalsIgnoreCase(product)) {
                return vendor;
            }
        }
        return OTHER;
    }
}
