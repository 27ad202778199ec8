package dev.cistern.cache;

import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.sql.Types;
import java.time.Instant;
import javax.sql.DataSource;
import org.jspecify.annotations.Nullable;

/**
 * Entries in one table, with one statement for each call. The table is made when a statement misses it. So nothing is
 * asked of the database at start, a table that was made beforehand needs no right to create one, and a dropped one comes
 * back.
 */
final class JdbcStore implements CacheStore {
    private static final String OF_FUNCTION = " from cistern_cache where namespace = ? and function_name = ?";
    private static final String AT_ADDRESS = OF_FUNCTION + " and key_hash = ?";
    private static final int ATTEMPTS = 5;
    private static final Instant FIRST = Instant.ofEpochMilli(Long.MIN_VALUE);
    private static final Instant LAST = Instant.ofEpochMilli(Long.MAX_VALUE);

    private final DataSource dataSource;
    private final String place;
    private final Runnable closer;

    JdbcStore(DataSource dataSource, String place, Runnable closer) {
        this.dataSource = dataSource;
        this.place = place;
        this.closer = closer;
    }

    @Override
    public byte @Nullable [] read(Address address, Instant now) throws SQLException {
        return run((connection, dialect) -> {
            try (PreparedStatement select = connection.prepareStatement(
                    "select entry" + AT_ADDRESS + " and (expires_at is null or expires_at > ?)")) {
                bind(select, address);
                select.setLong(4, millis(now));
                try (ResultSet row = select.executeQuery()) {
                    return row.next() ? row.getBytes(1) : null;
                }
            }
        });
    }

    @Override
    public void write(Address address, byte[] entry, @Nullable Instant expiry) throws SQLException {
        run((connection, dialect) -> update(connection, dialect.upsert(), upsert -> {
            bind(upsert, address);
            upsert.setBytes(4, entry);
            if (expiry == null) {
                upsert.setNull(5, Types.BIGINT);
            } else {
                upsert.setLong(5, millis(expiry));
            }
        }));
    }

    @Override
    public void remove(Address address) throws SQLException {
        delete(AT_ADDRESS, delete -> bind(delete, address));
    }

    @Override
    public void removeAll(String namespace, String function) throws SQLException {
        delete(OF_FUNCTION, delete -> {
            delete.setString(1, namespace);
            delete.setString(2, function);
        });
    }

    @Override
    public void removeExpired(Instant now) throws SQLException {
        delete(" from cistern_cache where expires_at <= ?", delete -> delete.setLong(1, millis(now)));
    }

    @Override
    public void close() {
        closer.run();
    }

    @Override
    public String toString() {
        return "the cache store in " + place;
    }

    private void delete(String rows, Parameters parameters) throws SQLException {
        run((connection, dialect) -> update(connection, "delete" + rows, parameters));
    }

    private <R> @Nullable R run(Work<R> work) throws SQLException {
        try (Connection connection = dataSource.getConnection()) {
            SqlDialect dialect = SqlDialect.of(connection);
            try {
                return commit(connection, dialect, work);
            } catch (SQLException failure) {
                if (!dialect.isMissingTable(failure)) {
                    throw failure;
                }
            }
            return createTableAndCommit(connection, dialect, work);
        }
    }

    private static <R> @Nullable R createTableAndCommit(Connection connection, SqlDialect dialect, Work<R> work)
            throws SQLException {
        try {
            commit(connection, dialect, JdbcStore::createTable);
        } catch (SQLException refused) {
            // Even "if not exists" fails for the loser of a race, so what counts is whether the table is there now.
            try {
                return commit(connection, dialect, work);
            } catch (SQLException failure) {
                throw dialect.isMissingTable(failure) ? cannotCreate(refused) : failure;
            }
        }
        return commit(connection, dialect, work);
    }

    private static SQLException cannotCreate(SQLException cause) {
        return new SQLException(
                "The table cistern_cache is missing and cannot be created: " + cause.getMessage(),
                cause.getSQLState(),
                cause);
    }

    private static boolean createTable(Connection connection, SqlDialect dialect) throws SQLException {
        try (Statement statement = connection.createStatement()) {
            for (String sql : dialect.schema()) {
                statement.execute(sql);
            }
        }
        return true;
    }

    /** Leaves no transaction open, and the connection's auto-commit mode as it was. */
    private static <R> @Nullable R commit(Connection connection, SqlDialect dialect, Work<R> work) throws SQLException {
        boolean manual = !connection.getAutoCommit();
        for (int attempt = 1; ; attempt++) {
            try {
                R result = work.on(connection, dialect);
                if (manual) {
                    connection.commit();
                }
                return result;
            } catch (SQLException failure) {
                if (manual) {
                    rollBack(connection, failure);
                }
                if (attempt == ATTEMPTS || !lostToAnotherWriter(failure)) {
                    throw failure;
                }
            }
        }
    }

    private static void rollBack(Connection connection, SQLException failure) throws SQLException {
        try {
            connection.rollback();
        } catch (SQLException alsoFailed) {
            failure.addSuppressed(alsoFailed);
            throw failure;
        }
    }

    /** A deadlock, or a conflict under an isolation level stricter than read committed. */
    private static boolean lostToAnotherWriter(SQLException failure) {
        return "40001".equals(failure.getSQLState()) || "40P01".equals(failure.getSQLState());
    }

    private static int update(Connection connection, String sql, Parameters parameters) throws SQLException {
        try (PreparedStatement statement = connection.prepareStatement(sql)) {
            parameters.setOn(statement);
            return statement.executeUpdate();
        }
    }

    private static void bind(PreparedStatement statement, Address address) throws SQLException {
        statement.setString(1, address.namespace());
        statement.setString(2, address.function());
        statement.setString(3, address.hash());
    }

    private static long millis(Instant time) {
        return time.isAfter(LAST) ? Long.MAX_VALUE : time.isBefore(FIRST) ? Long.MIN_VALUE : time.toEpochMilli();
    }

    private interface Work<R> {
        @Nullable
        R on(Connection connection, SqlDialect dialect) throws SQLException;
    }

    private interface Parameters {
        void setOn(PreparedStatement statement) throws SQLException;
    }
}
