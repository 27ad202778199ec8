package dev.cistern.jdbc.test;

import static dev.cistern.jdbc.test.Sql.one;
import static dev.cistern.jdbc.test.Sql.run;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.cistern.jdbc.PooledDataSource;
import dev.cistern.pool.PoolException;
import dev.cistern.pool.PoolListener;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.SQLNonTransientConnectionException;
import java.sql.SQLRecoverableException;
import java.sql.SQLTimeoutException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class EvictionTest {
    @ParameterizedTest
    @ValueSource(strings = {"08006", "08S01", "57P01", "57P02", "57P03", "01002", "JZ0C0", "JZ0C1"})
    void aLostConnectionIsRecognisedThroughChains(String state) {
        SQLException batch = new SQLException("batch");
        batch.setNextException(new SQLException("outer", new RuntimeException(new SQLException("inner", state))));
        assertThat(PooledDataSource.isConnectionLost(batch)).isTrue();
    }

    @Test
    void theTypeOfAnExceptionCountsAndARingEnds() {
        SQLException ring = new SQLException("ring", "42000");
        ring.initCause(new SQLException("other", ring));

        assertThat(List.of(new SQLRecoverableException(), new SQLNonTransientConnectionException()))
                .allMatch(PooledDataSource::isConnectionLost);
        assertThat(List.of(ring, new SQLTimeoutException("slow", "08000"), new SQLException("cancelled", "57014")))
                .noneMatch(PooledDataSource::isConnectionLost);
    }

    @Test
    void afterOneFatalErrorTheOthersAreValidatedThoughJustUsed() throws Exception {
        try (PooledDataSource source = Sql.postgres().maxSize(4).build();
                Connection admin = Postgres.shared().connect()) {
            List<Connection> all = new ArrayList<>();
            for (int i = 0; i < 4; i++) {
                all.add(source.getConnection());
                run(admin, "select pg_terminate_backend(" + one(all.get(i), "select pg_backend_pid()") + ", 10000)");
            }
            for (Connection dead : all.subList(1, 4)) {
                dead.close();
            }
            assertThatThrownBy(() -> run(all.get(0), "select 1")).isInstanceOf(SQLException.class);
            all.get(0).close();

            for (int i = 0; i < 4; i++) {
                all.set(i, source.getConnection());
                assertThat(one(all.get(i), "select 1")).isEqualTo("1");
            }
            for (Connection connection : all) {
                connection.close();
            }
        }
    }

    @Test
    void aConnectionUnusedForHalfASecondIsValidatedWithARoundedUpLimit() throws Exception {
        Spy spy = new Spy();
        try (PooledDataSource source = spy.builder()
                .validationTimeout(Duration.ofMillis(8100))
                .testQuery("select 2")
                .build()) {
            spy.calls.clear();
            // Borrowing without use proves nothing, so it does not put validation off.
            while (!spy.calls.contains("statement.execute")) {
                source.getConnection().close();
            }
            assertThat(spy.calls).containsSubsequence("statement.setQueryTimeout 9", "statement.execute");
            assertThat(spy.opened).hasValue(1);
        }
    }

    @Test
    void aStatementTimeoutInATransactionKeepsTheConnection() throws Exception {
        try (PooledDataSource source = Sql.postgres().build()) {
            String session = one(source, "select pg_backend_pid()");
            try (Connection connection = source.getConnection()) {
                connection.setAutoCommit(false);
                run(connection, "set local statement_timeout = 10");
                assertThatThrownBy(() -> run(connection, "select pg_sleep(60)")).hasMessageContaining("timeout");
                connection.rollback();
                assertThat(one(connection, "select 1")).isEqualTo("1");
            }
            assertThat(one(source, "select pg_backend_pid()")).isEqualTo(session);
        }
    }

    @Test
    void aRuleOfTheUsersEvictsAConnectionThatHasBecomeReadOnly() throws Exception {
        try (PooledDataSource source = Sql.postgres()
                .evictWhen(e -> PooledDataSource.isConnectionLost(e) || "25006".equals(e.getSQLState()))
                .build()) {
            String insert = "insert into " + Sql.table(source) + " values (1) returning n";
            one(source, "select set_config('default_transaction_read_only', 'on', false)");

            assertThatThrownBy(() -> one(source, insert)).hasMessageContaining("read-only");
            assertThat(one(source, insert)).isEqualTo("1");
        }
    }

    @Test
    void aCheckOfTheUsersEvictsAConnectionThatIsValidButReadOnly() throws Exception {
        try (PooledDataSource source = Sql.postgres()
                .validate(connection ->
                        one(connection, "show transaction_read_only").equals("off"))
                .build()) {
            one(source, "select set_config('default_transaction_read_only', 'on', false)");
            CountDownLatch evicted = new CountDownLatch(1);
            source.addListener(new PoolListener() {
                @Override
                public void destroyed() {
                    evicted.countDown();
                }
            });
            while (!evicted.await(10, TimeUnit.MILLISECONDS)) {
                source.getConnection().close();
            }
            assertThat(one(source, "show transaction_read_only")).isEqualTo("off");
        }
    }

    @Test
    void aFailedStartTriesOnlyOnce() {
        Spy spy = new Spy();
        spy.failNext.put("getConnection", new SQLException("wrong password", "28P01"));

        assertThatThrownBy(() -> spy.builder().maxSize(10).build())
                .isInstanceOf(PoolException.class)
                .hasMessageContaining("wrong password");
        assertThat(spy.calls).containsOnlyOnce("getConnection");
    }

    @Test
    void aFailedSetUpClosesItsConnectionAndNamesTheCause() throws Exception {
        Spy spy = new Spy();
        assertThatThrownBy(() -> spy.builder().initSql("select nonsense").build())
                .isInstanceOf(PoolException.class)
                .hasMessageContaining("NONSENSE");
        spy.awaitPhysicalClose();
    }
}
