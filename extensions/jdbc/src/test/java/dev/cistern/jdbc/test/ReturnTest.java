package dev.cistern.jdbc.test;

import static dev.cistern.jdbc.test.Sql.one;
import static dev.cistern.jdbc.test.Sql.run;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import dev.cistern.jdbc.Isolation;
import dev.cistern.jdbc.PooledDataSource;
import dev.cistern.jdbc.PooledDataSourceBuilder;
import java.io.ByteArrayInputStream;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ReturnTest {
    private final Spy spy = new Spy();

    @Test
    void setUpEndsWithAutoCommit() throws Exception {
        try (PooledDataSource source = spy.builder()
                .readOnly(true)
                .isolation(Isolation.SERIALIZABLE)
                .schema("INFORMATION_SCHEMA")
                .initSql("set @ready = 7")
                .autoCommit(false)
                .build()) {
            assertThat(spy.calls)
                    .containsSubsequence("setReadOnly true", "setTransactionIsolation 8", "statement.execute")
                    .endsWith("setAutoCommit false");
            assertThat(one(source, "select concat(@ready, current_schema)")).isEqualTo("7INFORMATION_SCHEMA");
        }
    }

    @Test
    void returningTakesItsStepsInOrder() throws Exception {
        try (PooledDataSource source = spy.builder().build()) {
            try (Connection connection = source.getConnection()) {
                connection.setAutoCommit(false);
                connection.setTransactionIsolation(Connection.TRANSACTION_SERIALIZABLE);
                connection.createStatement().execute("select 1");
                assertThat(spy.calls).containsOnlyOnce("beginRequest");
                spy.calls.clear();
            }
            assertThat(spy.calls)
                    .containsExactly(
                            "statement.close",
                            "getAutoCommit",
                            "rollback",
                            "setAutoCommit true",
                            "setTransactionIsolation 2",
                            "clearWarnings",
                            "endRequest");
        }
    }

    @Test
    void anUntouchedConnectionIsReturnedWithoutACall() throws Exception {
        try (PooledDataSource source = spy.builder()
                .autoCommit(false)
                .reset(used -> run(used, "select 1"))
                .build()) {
            Connection connection = source.getConnection();
            spy.calls.clear();
            connection.close();
            assertThat(spy.calls).isEmpty();
        }
    }

    @ParameterizedTest
    @ValueSource(
            strings = {"statement.close", "rollback", "setAutoCommit", "setHoldability", "clearWarnings", "endRequest"})
    void aConnectionIsDestroyedIfAStepFails(String step) throws Exception {
        try (PooledDataSource source = spy.builder().build()) {
            try (Connection connection = source.getConnection()) {
                connection.setAutoCommit(false);
                connection.setHoldability(ResultSet.CLOSE_CURSORS_AT_COMMIT);
                connection.createStatement().execute("select 1");
                spy.failNext.put(step, new SQLException("refused"));
            }
            spy.awaitPhysicalClose();
            assertThat(one(source, "select 1")).isEqualTo("1");
            assertThat(spy.opened).hasValue(2);
        }
    }

    @Test
    void aConnectionIsDestroyedIfALibraryInATransactionCannotCloseItsStatements() throws Exception {
        try (PooledDataSource source = spy.builder().build()) {
            source.runInTransaction(connection -> {
                Connection library = source.getConnection();
                library.createStatement();
                library.createStatement();
                spy.failNext.put("statement.close", new SQLException("refused"));
                assertThatThrownBy(library::close).hasMessage("refused");
            });
            assertThat(one(source, "select 1")).isEqualTo("1");
            assertThat(spy.opened).hasValue(2);
        }
    }

    @Test
    void aCommitThatTheClosingPoolsRollbackOvertakesIsNotReportedAsDone() throws Exception {
        PooledDataSource source = spy.builder().closeTimeout(Duration.ZERO).build();
        CompletableFuture<Void> rolledBack = new CompletableFuture<>();
        CompletableFuture<Void> committed = new CompletableFuture<>();
        spy.beforeNext.put("commit", () -> {
            source.closeAsync();
            rolledBack.join();
        });
        spy.beforeNext.put("close", () -> {
            rolledBack.complete(null);
            committed.join();
        });
        try (source) {
            Throwable failure =
                    catchThrowable(() -> source.runInTransaction(connection -> run(connection, "select 1")));
            committed.complete(null);

            assertThat(failure).hasMessage("The connection was closed during the commit, which may not have happened.");
        }
    }

    @Test
    void aRetiredConnectionIsRolledBackBeforeItIsClosed() throws Exception {
        try (PooledDataSource source = spy.builder().minIdle(0).build()) {
            try (Connection connection = source.getConnection()) {
                connection.setAutoCommit(false);
                run(connection, "select 1");
                source.retireAll();
            }
            spy.awaitPhysicalClose();
            assertThat(spy.calls).endsWith("rollback", "close").doesNotContain("abort");
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"h2", "sqlite", "postgres"})
    void uncommittedWorkIsRolledBackAndCommittedWorkStays(String database, @TempDir Path folder) throws Exception {
        PooledDataSourceBuilder builder = database.equals("postgres")
                ? Sql.postgres()
                : PooledDataSource.builder("jdbc:" + database + ":" + folder.resolve("db"));
        try (PooledDataSource source = builder.maxSize(1).build()) {
            String table = Sql.table(source);
            try (Connection connection = source.getConnection()) {
                connection.setAutoCommit(false);
                run(connection, "insert into " + table + " values (1)");
                connection.commit();
                run(connection, "insert into " + table + " values (2)");
            }
            try (Connection connection = source.getConnection()) {
                connection.setAutoCommit(false);
                Connection driver = connection
                        .createStatement()
                        .unwrap(driverStatement(database))
                        .getConnection();
                connection.commit();
                run(driver, "insert into " + table + " values (4)");
            }
            source.runInTransaction(connection -> run(connection, "insert into " + table + " values (8)"));
            assertThat(one(source, "select sum(n) from " + table)).isEqualTo("9");
        }
    }

    private static Class<? extends Statement> driverStatement(String database) {
        return switch (database) {
            case "h2" -> org.h2.jdbc.JdbcStatement.class;
            case "sqlite" -> org.sqlite.jdbc4.JDBC4Statement.class;
            default -> org.postgresql.jdbc.PgStatement.class;
        };
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void theNextBorrowerSeesTheOriginalSettings(boolean autoCommit) throws Exception {
        try (PooledDataSource source = Sql.postgres()
                .initSql("set search_path = public, information_schema")
                .autoCommit(autoCommit)
                .build()) {
            List<Object> original;
            try (Connection connection = source.getConnection()) {
                original = settings(connection);
            }
            try (Connection connection = source.getConnection()) {
                connection.setAutoCommit(true);
                connection.setSchema("pg_catalog");
                connection.setReadOnly(true);
                connection.setTransactionIsolation(Connection.TRANSACTION_SERIALIZABLE);
                connection.setNetworkTimeout(Runnable::run, 12345);
                connection.setHoldability(ResultSet.HOLD_CURSORS_OVER_COMMIT);
                connection.setAutoCommit(!autoCommit);
            }
            for (int borrow = 0; borrow < 2; borrow++) {
                try (Connection connection = source.getConnection()) {
                    assertThat(settings(connection)).isEqualTo(original).contains("public, information_schema", 0);
                }
            }
        }
    }

    private static List<Object> settings(Connection connection) throws SQLException {
        return List.of(
                connection.getAutoCommit(),
                connection.isReadOnly(),
                connection.getTransactionIsolation(),
                connection.getNetworkTimeout(),
                connection.getHoldability(),
                one(connection, "show search_path"),
                one(connection, "select pg_backend_pid()"));
    }

    @Test
    void noTransactionIsOpenAtHandOverOrAfterReadingMetadata() throws Exception {
        try (PooledDataSource source = Sql.postgres()
                        .autoCommit(false)
                        .schema("public")
                        .testQuery("select 1")
                        .build();
                Connection observer = Postgres.shared().connect()) {
            String state = "select state from pg_stat_activity where pid = " + one(source, "select pg_backend_pid()");
            try (Connection connection = source.getConnection()) {
                assertThat(one(observer, state)).isEqualTo("idle");
                connection.getMetaData().getTables(null, null, "none", null);
                assertThat(one(observer, state)).isEqualTo("idle in transaction");
            }
            try (Connection connection = source.getConnection()) {
                connection.prepareStatement("select ?").setBlob(1, new ByteArrayInputStream(new byte[1]));
            }
            assertThat(one(observer, state)).isEqualTo("idle");
        }
    }

    @Test
    void aHookClearsWhatRawSqlHasSetAndTheConfiguredSettingsStay() throws Exception {
        try (PooledDataSource source = Sql.postgres()
                .autoCommit(false)
                .isolation(Isolation.SERIALIZABLE)
                .reset(connection -> run(connection, "discard all"))
                .build()) {
            source.runInTransaction(connection -> run(connection, "set work_mem = '77MB'"));
            assertThat(one(source, "show work_mem")).isNotEqualTo("77MB");
            assertThat(one(source, "show transaction_isolation")).isEqualTo("serializable");
        }
    }

    @Test
    void aQueryTimeoutOnH2DoesNotReachTheNextBorrower() throws Exception {
        try (PooledDataSource source = spy.builder().build()) {
            source.runInTransaction(connection -> connection.createStatement().setQueryTimeout(1));
            source.runInTransaction(connection ->
                    assertThat(connection.createStatement().getQueryTimeout()).isZero());
        }
    }

    @Test
    void aStatementThatTheDriverKeepsForItsMetadataStaysOpen() throws Exception {
        try (PooledDataSource source =
                PooledDataSource.builder("jdbc:sqlite::memory:").maxSize(1).build()) {
            for (int borrow = 0; borrow < 2; borrow++) {
                try (Connection connection = source.getConnection()) {
                    assertThat(connection
                                    .getMetaData()
                                    .getTypeInfo()
                                    .getStatement()
                                    .getConnection())
                            .isSameAs(connection);
                }
            }
        }
    }
}
