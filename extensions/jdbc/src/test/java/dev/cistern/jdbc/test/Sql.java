package dev.cistern.jdbc.test;

import static org.assertj.core.api.Assertions.assertThat;

import dev.cistern.jdbc.PooledDataSource;
import dev.cistern.jdbc.PooledDataSourceBuilder;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.SQLTransientConnectionException;
import java.sql.Statement;
import java.time.Duration;
import java.util.HashSet;
import java.util.Set;
import java.util.UUID;
import javax.sql.DataSource;

/** Short ways to run a statement in a test. */
public final class Sql {
    private Sql() {}

    public static void run(Connection connection, String sql) throws SQLException {
        try (Statement statement = connection.createStatement()) {
            statement.execute(sql);
        }
    }

    public static String one(Connection connection, String sql) throws SQLException {
        try (Statement statement = connection.createStatement();
                ResultSet row = statement.executeQuery(sql)) {
            assertThat(row.next()).isTrue();
            return row.getString(1);
        }
    }

    public static String one(DataSource source, String sql) throws SQLException {
        try (Connection connection = source.getConnection()) {
            return one(connection, sql);
        }
    }

    public static Set<Integer> numbers(DataSource source, String table) throws SQLException {
        Set<Integer> numbers = new HashSet<>();
        try (Connection connection = source.getConnection();
                ResultSet rows = connection.createStatement().executeQuery("select n from " + table)) {
            while (rows.next()) {
                numbers.add(rows.getInt(1));
            }
        }
        return numbers;
    }

    /** The state of the first SQL exception among the causes. */
    public static String stateOf(Throwable failure) {
        return failure instanceof SQLException sql && sql.getSQLState() != null
                ? sql.getSQLState()
                : stateOf(failure.getCause());
    }

    /** Makes an empty table with the one column {@code n}, and returns its name. */
    public static String table(DataSource source) throws SQLException {
        String name = "t" + UUID.randomUUID().toString().replace("-", "");
        try (Connection connection = source.getConnection()) {
            run(connection, "create table " + name + " (n int primary key)");
            if (!connection.getAutoCommit()) {
                connection.commit();
            }
        }
        return name;
    }

    /** For a pool whose timeout may be shorter than connecting takes on a busy machine. */
    static Connection borrowPatiently(DataSource source) throws SQLException {
        long began = System.nanoTime();
        while (true) {
            try {
                return source.getConnection();
            } catch (SQLTransientConnectionException e) {
                if (Duration.ofNanos(System.nanoTime() - began).toSeconds() >= 30) {
                    throw e;
                }
            }
        }
    }

    public static PooledDataSourceBuilder postgres() {
        Postgres server = Postgres.shared();
        return PooledDataSource.builder(server.url())
                .username(server.username())
                .password(server.password())
                .maxSize(1);
    }
}
