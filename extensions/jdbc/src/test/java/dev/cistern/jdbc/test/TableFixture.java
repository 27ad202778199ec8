package dev.cistern.jdbc.test;

import dev.cistern.jdbc.PooledDataSource;
import java.sql.Connection;
import java.sql.SQLException;
import javax.sql.DataSource;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;

/** A pool of one connection to PostgreSQL, and an empty table of numbers. */
abstract class TableFixture {
    final PooledDataSource source = Sql.postgres().build();
    String table;

    @BeforeEach
    final void makeTable() throws SQLException {
        table = Sql.table(source);
    }

    @AfterEach
    final void close() {
        source.close();
    }

    final void insert(Connection connection, int n) throws SQLException {
        Sql.run(connection, "insert into " + table + " values (" + n + ")");
    }

    /** Inserts through a connection from the data source, as a repository would. */
    final void insert(DataSource through, int n) throws SQLException {
        try (Connection connection = through.getConnection()) {
            insert(connection, n);
        }
    }

    /** The sum as another session sees it. */
    final int committed() throws SQLException {
        try (Connection other = Postgres.shared().connect()) {
            return Integer.parseInt(Sql.one(other, "select coalesce(sum(n), 0) from " + table));
        }
    }

    final String sum() throws SQLException {
        return Sql.one(source, "select coalesce(sum(n), 0) from " + table);
    }
}
