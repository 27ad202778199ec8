package dev.cistern.jdbc.internal.session;

import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.Locale;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** What a borrower can change through {@link Connection} and the pool puts back, in this order. */
public enum ResettableProperty {
    // First, so that a borrower's short timeout cannot fail the others.
    NETWORK_TIMEOUT,
    READ_ONLY,
    ISOLATION,
    CATALOG,
    SCHEMA,
    HOLDABILITY,
    /** Only on {@link Vendor#H2}. */
    QUERY_TIMEOUT;

    private record SearchPath(String schemas) {}

    @Nullable
    Object read(PooledConnection session) throws SQLException {
        Connection connection = session.connection;
        return switch (this) {
            case NETWORK_TIMEOUT -> connection.getNetworkTimeout();
            case READ_ONLY -> connection.isReadOnly();
            case ISOLATION -> connection.getTransactionIsolation();
            case CATALOG -> connection.getCatalog();
            case SCHEMA -> session.vendor == Vendor.POSTGRESQL ? searchPath(connection) : connection.getSchema();
            case HOLDABILITY -> connection.getHoldability();
            case QUERY_TIMEOUT -> session.vendor == Vendor.H2 ? queryTimeout(connection) : 0;
        };
    }

    /** Sets what {@link #read} gave. */
    void write(PooledConnection session, @Nullable Object value) throws SQLException {
        Connection connection = session.connection;
        if (value instanceof SearchPath path) {
            try (PreparedStatement set = connection.prepareStatement("select set_config('search_path', ?, false)")) {
                set.setString(1, path.schemas());
                set.execute();
            }
            return;
        }
        switch (this) {
            case NETWORK_TIMEOUT -> connection.setNetworkTimeout(Runnable::run, (int) Objects.requireNonNull(value));
            case READ_ONLY -> connection.setReadOnly((boolean) Objects.requireNonNull(value));
            case ISOLATION -> connection.setTransactionIsolation((int) Objects.requireNonNull(value));
            case CATALOG -> connection.setCatalog((String) value);
            case SCHEMA -> connection.setSchema((String) value);
            case HOLDABILITY -> connection.setHoldability((int) Objects.requireNonNull(value));
            case QUERY_TIMEOUT -> {
                try (Statement statement = connection.createStatement()) {
                    statement.setQueryTimeout((int) Objects.requireNonNull(value));
                }
            }
        }
        if (value == null && read(session) != null) {
            throw new SQLException("The driver cannot go back to having no " + this + ".");
        }
    }

    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT).replace('_', ' ');
    }

    private static int queryTimeout(Connection connection) throws SQLException {
        try (Statement statement = connection.createStatement()) {
            return statement.getQueryTimeout();
        }
    }

    private static SearchPath searchPath(Connection connection) throws SQLException {
        try (Statement show = connection.createStatement();
                ResultSet row = show.executeQuery("show search_path")) {
            return new SearchPath(row.next() ? row.getString(1) : "");
        }
    }
}
