package dev.cistern.jdbc.test;

import static dev.cistern.jdbc.test.Sql.one;
import static dev.cistern.jdbc.test.Sql.run;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import dev.cistern.jdbc.PooledDataSource;
import java.lang.reflect.Array;
import java.lang.reflect.Method;
import java.sql.CallableStatement;
import java.sql.Connection;
import java.sql.DatabaseMetaData;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.SQLNonTransientConnectionException;
import java.sql.SQLTransientConnectionException;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.postgresql.PGConnection;

class HandleTest {
    private final PooledDataSource source = Sql.postgres().build();

    @AfterEach
    void close() {
        source.close();
    }

    @Test
    void everyWayBackLeadsToTheWrapper() throws Exception {
        try (Connection connection = source.getConnection()) {
            connection.setAutoCommit(false);
            run(connection, "declare ones cursor for select 1");
            PreparedStatement statement = connection.prepareStatement("select 'ones'::refcursor");
            ResultSet rows = statement.executeQuery();
            rows.next();
            DatabaseMetaData metadata = connection.getMetaData();

            assertThat(rows.getStatement()).isSameAs(statement);
            assertThat(List.of(
                            statement.getConnection(),
                            connection.prepareCall("{call now()}").getConnection(),
                            ((ResultSet) rows.getObject(1)).getStatement().getConnection(),
                            metadata.getConnection(),
                            metadata.getSchemas().getStatement().getConnection(),
                            connection.unwrap(Connection.class)))
                    .containsOnly(connection);
        }
    }

    @Test
    void unwrapReachesTheDriver() throws Exception {
        try (Connection connection = source.getConnection()) {
            assertThat(connection.isWrapperFor(PGConnection.class)).isTrue();
            assertThat(connection.isWrapperFor(List.class)).isFalse();
            assertThat(connection.unwrap(PGConnection.class).getBackendPID())
                    .hasToString(one(connection, "select pg_backend_pid()"));
        }
    }

    @Test
    void nothingWorksAfterCloseThoughTheConnectionIsLentAgain() throws Exception {
        Connection old = source.getConnection();
        CallableStatement statement = old.prepareCall("select 1");
        ResultSet rows = statement.executeQuery();
        Map<Class<?>, Object> handles = Map.of(
                Connection.class, old,
                CallableStatement.class, statement,
                ResultSet.class, rows,
                DatabaseMetaData.class, old.getMetaData());
        String session = one(old, "select pg_backend_pid()");
        old.close();

        try (Connection next = source.getConnection()) {
            handles.forEach(HandleTest::assertAllRefused);
            old.close();
            old.abort(Runnable::run);
            statement.close();
            rows.close();

            assertThat(List.of(old.isClosed(), statement.isClosed(), rows.isClosed(), !old.isValid(1)))
                    .containsOnly(true);
            assertThat(source.stats().leased()).isOne();
            assertThat(one(next, "select pg_backend_pid()")).isEqualTo(session);
        }
        assertThat(one(source, "select pg_backend_pid()")).isEqualTo(session);
    }

    private static void assertAllRefused(Class<?> type, Object handle) {
        for (Method method : type.getMethods()) {
            // A later JDK's additions are default methods that the handle does not declare.
            boolean declared = Arrays.stream(handle.getClass().getMethods()).noneMatch(own -> own.equals(method));
            if (declared
                    && method.getExceptionTypes().length > 0
                    && !method.getName().matches("close|isClosed|isValid|abort")) {
                Object[] zeros = Arrays.stream(method.getParameterTypes())
                        .map(parameter -> Array.get(Array.newInstance(parameter, 1), 0))
                        .toArray();
                assertThatThrownBy(() -> method.invoke(handle, zeros), "%s", method)
                        .cause()
                        .isInstanceOf(SQLException.class)
                        .hasMessage("The connection is closed.");
            }
        }
    }

    @Test
    void abortFromAnotherThreadEndsAStatementAndFreesThePlace() throws Exception {
        Connection connection = source.getConnection();
        String session = one(connection, "select pg_backend_pid()");
        CompletableFuture<Throwable> sleeper =
                CompletableFuture.supplyAsync(() -> catchThrowable(() -> run(connection, "select pg_sleep(600)")));
        try (Connection observer = Postgres.shared().connect()) {
            while (!"PgSleep".equals(one(observer, "select wait_event from pg_stat_activity where pid = " + session))) {
                Thread.onSpinWait();
            }
            connection.abort(Runnable::run);

            assertThat(sleeper.join()).isInstanceOf(SQLException.class);
            assertThat(one(source, "select pg_backend_pid()")).isNotEqualTo(session);
            run(observer, "select pg_terminate_backend(" + session + ")");
        }
    }

    @Test
    void aConnectionThatOutlivesItsPoolCannotCommit() throws Exception {
        String table = Sql.table(source);
        PooledDataSource closing = Sql.postgres().closeTimeout(Duration.ZERO).build();
        Connection connection = closing.getConnection();
        connection.setAutoCommit(false);
        run(connection, "insert into " + table + " values (1)");
        closing.close();

        assertThatThrownBy(connection::commit).hasMessage("The connection is closed.");
        assertThat(one(source, "select count(*) from " + table)).isEqualTo("0");
        assertThatThrownBy(closing::getConnection).isInstanceOf(SQLNonTransientConnectionException.class);
    }

    @Test
    void aTimeoutGivesTheCountsAndTheHolders() throws Exception {
        try (PooledDataSource small = Sql.postgres()
                        .acquireTimeout(Duration.ofMillis(100))
                        .leakThreshold(Duration.ofHours(1))
                        .skipStartCheck()
                        .build();
                Connection held = Sql.borrowPatiently(small)) {
            CompletableFuture<Connection> later = small.getConnectionAsync();
            assertThatThrownBy(small::getConnection)
                    .isInstanceOf(SQLTransientConnectionException.class)
                    .hasMessageStartingWith(
                            "Pool \"jdbc\" had no connection to lend within 100 ms (size 1 of 1, idle 0, leased 1")
                    .hasMessageMatching("(?s).*\n  connection \\d+ has been held for .*");
            assertThatThrownBy(later::join).hasCauseInstanceOf(SQLTransientConnectionException.class);
            assertThat(held.isValid(20)).isTrue();
            assertThat(small.getLoginTimeout()).isOne();
        }
    }

    @Test
    void aFullQueueSpeaksOfConnectionsAndLeavesThePoolsNameAlone() throws Exception {
        try (PooledDataSource small = Sql.postgres().name("item").maxWaiters(0).build();
                Connection held = small.getConnection()) {
            assertThatThrownBy(small::getConnection)
                    .isInstanceOf(SQLTransientConnectionException.class)
                    .hasMessageStartingWith("Pool \"item\" has no connection to lend and maxWaiters is 0");
        }
    }

    @Test
    void aConnectionThatArrivesAsItsFutureIsCancelledGoesBack() throws Exception {
        Connection held = source.getConnection();
        CompletableFuture<Connection> wanted = source.getConnectionAsync();
        // The latest dependent runs first, so this one runs before the request has left the queue.
        wanted.whenComplete((connection, failure) -> assertThatCode(held::close).doesNotThrowAnyException());

        wanted.cancel(false);

        assertThat(source.stats().leased()).isZero();
    }

    @Test
    void anInterruptIsKept() {
        Thread.currentThread().interrupt();
        assertThatThrownBy(source::getConnection).hasCauseInstanceOf(InterruptedException.class);
        assertThat(Thread.interrupted()).isTrue();
    }

    @Test
    void aCancelledFutureLosesNoConnectionWheneverItRacesTheReturn() throws Exception {
        for (int round = 0; round < 2000; round++) {
            Connection held = source.getConnection();
            CompletableFuture<Connection> wanted = source.getConnectionAsync();
            CompletableFuture<Boolean> cancelled = CompletableFuture.supplyAsync(() -> wanted.cancel(false));
            held.close();
            if (!cancelled.join()) {
                wanted.join().close();
            }
        }
        assertThat(one(source, "select 1")).isEqualTo("1");
        assertThat(source.stats().waiting()).isZero();
    }
}
