package dev.cistern.jdbc.test;

import dev.cistern.jdbc.PooledDataSource;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;

/** A new table {@code notes (body)} and a pool of one, on which a library that took a second connection would fail. */
final class Notes implements AutoCloseable {
    private final Connection observer;
    private final PooledDataSource pool;

    Notes() throws SQLException {
        Postgres postgres = Postgres.shared();
        observer = postgres.connect();
        execute("create table notes (body text primary key)");
        pool = PooledDataSource.builder(postgres.url())
                .username(postgres.username())
                .password(postgres.password())
                .maxSize(1)
                .acquireTimeout(Duration.ofSeconds(20))
                .build();
    }

    PooledDataSource pool() {
        return pool;
    }

    void add(Connection connection, String body) throws SQLException {
        try (PreparedStatement insert = connection.prepareStatement("insert into notes values (?)")) {
            insert.setString(1, body);
            insert.executeUpdate();
        }
    }

    /** What another session sees, in alphabetical order. */
    List<String> committed() throws SQLException {
        List<String> bodies = new ArrayList<>();
        try (Statement statement = observer.createStatement();
                ResultSet rows = statement.executeQuery("select body from notes order by body")) {
            while (rows.next()) {
                bodies.add(rows.getString(1));
            }
        }
        return bodies;
    }

    @Override
    public void close() throws SQLException {
        try (observer) {
            pool.close();
            execute("drop table notes");
        }
    }

    private void execute(String sql) throws SQLException {
        try (Statement statement = observer.createStatement()) {
            statement.execute(sql);
        }
    }
}
