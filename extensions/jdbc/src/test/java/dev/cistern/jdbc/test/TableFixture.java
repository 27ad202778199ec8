package dev.cistern.jdbc.test;

import dev.cistern.jdbc.PooledDataSource;
import java.sql.Connection;
import java.sql.SQLException;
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

    final String sum() throws SQLException {
        return Sql.one(source, "select coalesce(sum(n), 0) from " + table);
    }
}
