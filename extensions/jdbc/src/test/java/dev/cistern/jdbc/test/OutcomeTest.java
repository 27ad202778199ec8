package dev.cistern.jdbc.test;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import dev.cistern.jdbc.CommitUnknownException;
import dev.cistern.jdbc.PooledDataSource;
import dev.cistern.jdbc.Propagation;
import dev.cistern.jdbc.SqlConsumer;
import dev.cistern.jdbc.TransactionOptions;
import java.io.IOException;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.SQLTimeoutException;
import java.sql.SQLTransientConnectionException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.Executor;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** If a call returns it has committed, and if it throws it has not, but for {@link CommitUnknownException}. */
class OutcomeTest extends TableFixture {
    private static final TransactionOptions BRIEF = TransactionOptions.DEFAULT.timeout(Duration.ofMillis(300));

    private final Gate gate = new Gate();

    OutcomeTest() throws SQLException {}

    @AfterEach
    void openGate() throws SQLException {
        gate.close();
    }

    private CompletableFuture<String> insertAsync(PooledDataSource through, TransactionOptions options) {
        return through.inTransactionAsync(options, connection -> {
            insert(connection, 1);
            return CompletableFuture.completedFuture("done");
        });
    }

    @ParameterizedTest
    @EnumSource
    void aTimeoutStopsTheRunningStatementAndKeepsTheConnection(Style style) throws Exception {
        String session = Sql.one(source, "select pg_backend_pid()");
        assertThatThrownBy(() -> style.run(source, BRIEF, connection -> {
                    insert(connection, 1);
                    Sql.run(connection, gate.statement());
                }))
                .isInstanceOf(SQLTimeoutException.class)
                .hasMessage("The transaction did not end within its timeout of 0.3s, and nothing of it was committed.");

        assertThat(sum()).isEqualTo("0");
        assertThat(Sql.one(source, "select pg_backend_pid()")).isEqualTo(session);
    }

    @ParameterizedTest
    @EnumSource
    void aBlockThatSwallowsItsTimeoutDoesNotCommit(Style style) throws Exception {
        assertThatThrownBy(() -> style.run(source, BRIEF, connection -> {
                    insert(connection, 1);
                    while (catchThrowable(() -> connection.setSavepoint()) == null) {
                        Thread.onSpinWait();
                    }
                }))
                .isInstanceOf(SQLTimeoutException.class);
        assertThat(committed()).isZero();
    }

    @ParameterizedTest
    @EnumSource
    void aTimeoutCoversTheWaitForAConnectionAndTheRetries(Style style) throws Exception {
        try (Connection held = source.getConnection()) {
            assertThatThrownBy(() -> style.run(source, BRIEF, connection -> {}))
                    .isInstanceOf(SQLTimeoutException.class)
                    .hasCauseInstanceOf(SQLTransientConnectionException.class);
        }
        assertThatThrownBy(() -> style.run(source, BRIEF.retries(Integer.MAX_VALUE), connection -> {
                    throw new SQLException("conflict", "40001");
                }))
                .isInstanceOf(SQLTimeoutException.class);
    }

    @Test
    void aTimeoutCancelsAStageThatNeverEnds() {
        CompletableFuture<String> never = new CompletableFuture<>();
        TransactionOptions options = TransactionOptions.DEFAULT.timeout(Duration.ofSeconds(1));

        assertThatThrownBy(source.inTransactionAsync(options, connection -> never)::join)
                .hasCauseInstanceOf(SQLTimeoutException.class);
        assertThat(never).isCancelled();
    }

    @ParameterizedTest
    @EnumSource
    void aSavepointsTimeoutEndsThatAlone(Style style) throws Exception {
        source.runInTransaction(outer -> {
            insert(outer, 1);
            assertThatThrownBy(() -> style.run(source, BRIEF.propagation(Propagation.SAVEPOINT), inner -> {
                        insert(inner, 2);
                        Sql.run(inner, gate.statement());
                    }))
                    .isInstanceOf(SQLTimeoutException.class);
            insert(outer, 4);
        });
        assertThat(committed()).isEqualTo(5);
    }

    @ParameterizedTest
    @EnumSource
    void aTimeoutReachesASeparateTransactionThatWaitsForItsCallersLock(Style style) throws Exception {
        source.resize(2);
        assertThatThrownBy(() -> source.runInTransaction(BRIEF, outer -> {
                    insert(outer, 1);
                    style.run(
                            source,
                            TransactionOptions.DEFAULT.propagation(Propagation.SEPARATE),
                            inner -> insert(inner, 1));
                }))
                .isInstanceOf(SQLTimeoutException.class);
        assertThat(committed()).isZero();
    }

    @ParameterizedTest
    @EnumSource
    void onASilentNetworkATimeoutEndsAStatementARollbackAndACommit(Style style) throws Exception {
        assertThat(afterSilence(style, connection -> insert(connection, 2))).isInstanceOf(SQLTimeoutException.class);
        assertThat(afterSilence(style, connection -> {
                    throw new IOException();
                }))
                .isInstanceOf(IOException.class);
        assertThat(afterSilence(style, connection -> {})).isInstanceOf(CommitUnknownException.class);
        assertThat(committed()).isZero();
    }

    /** Requests to cancel are given a day, so only aborting the connection can end the call. */
    private Throwable afterSilence(Style style, SqlConsumer<Exception> then) {
        Postgres server = Postgres.shared();
        try (FaultyProxy proxy = new FaultyProxy(server.port());
                PooledDataSource distant = PooledDataSource.builder(server.urlThrough(proxy.port()))
                        .username(server.username())
                        .password(server.password())
                        .property("cancelSignalTimeout", 86_400)
                        .validationTimeout(Duration.ofSeconds(30))
                        .maxSize(1)
                        .build()) {
            Throwable thrown = catchThrowable(
                    () -> style.run(distant, TransactionOptions.DEFAULT.timeout(Duration.ofSeconds(1)), connection -> {
                        insert(connection, 1);
                        proxy.begin(FaultyProxy.Fault.SILENCE);
                        then.accept(connection);
                    }));
            proxy.begin(FaultyProxy.Fault.REFUSE);
            return thrown;
        }
    }

    @Test
    void aCommitWhoseSessionIsKilledIsUnknownAndRunsNoHookAndNoRetry() throws Exception {
        gate.holdCommits(table);
        List<String> events = new CopyOnWriteArrayList<>();
        CompletableFuture<String> work =
                source.inTransactionAsync(TransactionOptions.DEFAULT.retries(3), connection -> {
                    events.add("ran");
                    insert(connection, 1);
                    source.afterCommit(() -> events.add("committed"));
                    source.afterRollback(() -> events.add("rolled back"));
                    return CompletableFuture.completedFuture("done");
                });
        gate.awaitWaiters(1);
        gate.killWaiters();

        assertThatThrownBy(work::join).hasCauseInstanceOf(CommitUnknownException.class);
        assertThat(events).containsExactly("ran");
        assertThat(sum()).isEqualTo("0");
    }

    @Test
    void aCommitThatTheDatabaseRefusesIsKnownToHaveFailed() throws Exception {
        source.runInTransaction(connection ->
                Sql.run(connection, "alter table " + table + " add m int default 0 unique initially deferred"));
        List<String> events = new ArrayList<>();

        Throwable refusal = catchThrowable(() -> source.runInTransaction(connection -> {
            insert(connection, 1);
            insert(connection, 2);
            source.afterRollback(() -> events.add("rolled back"));
        }));

        assertThat(Sql.stateOf(refusal)).isEqualTo("23505");
        assertThat(events).containsExactly("rolled back");
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void cancellingAFutureStopsItsStatementOnWhicheverThread(boolean inBlock) throws Exception {
        Executor thread = inBlock ? Runnable::run : task -> new Thread(task).start();
        CompletableFuture<Throwable> work = source.inTransactionAsync(TransactionOptions.DEFAULT, connection -> {
            insert(connection, 1);
            return CompletableFuture.supplyAsync(
                    () -> catchThrowable(() -> Sql.run(connection, gate.statement())), thread);
        });
        gate.awaitWaiters(1);

        assertThat(work.cancel(false)).isTrue();

        gate.awaitWaiters(0);
        assertThat(sum()).isEqualTo("0");
    }

    @Test
    void aFutureCannotBeEndedDuringItsCommit() throws Exception {
        gate.holdCommits(table);
        CompletableFuture<String> work = insertAsync(source, TransactionOptions.DEFAULT);
        gate.awaitWaiters(1);

        assertThat(work.cancel(true)).isFalse();
        assertThat(work.completeExceptionally(new IOException())).isFalse();
        assertThat(work.complete("other")).isFalse();
        work.orTimeout(1, TimeUnit.NANOSECONDS);
        new CompletableFuture<>()
                .completeOnTimeout(true, 1, TimeUnit.MILLISECONDS)
                .join();
        gate.open();

        assertThat(work.get()).isEqualTo("done");
        assertThat(committed()).isOne();
    }

    @Test
    void howeverACancelRacesTheCommitItsAnswerIsTrue() throws Exception {
        Set<Integer> expected = new HashSet<>();
        for (int i = 1; i <= 300; i++) {
            int n = i;
            CountDownLatch written = new CountDownLatch(1);
            CompletableFuture<Boolean> work = source.inTransactionAsync(TransactionOptions.DEFAULT, connection -> {
                insert(connection, n);
                written.countDown();
                return CompletableFuture.completedFuture(true);
            });
            if (n % 3 != 0) {
                written.await();
            }
            if (!work.cancel(false) && work.get()) {
                expected.add(n);
            }
        }
        assertThat(Sql.numbers(source, table)).isEqualTo(expected);
    }

    @Test
    void aTimeoutMustBePositiveAndMayBeHuge() throws Exception {
        assertThatThrownBy(() -> TransactionOptions.DEFAULT.timeout(Duration.ZERO))
                .hasMessage("timeout must be positive, but is 0s.");
        assertThat(insertAsync(source, TransactionOptions.DEFAULT.timeout(Duration.ofSeconds(Long.MAX_VALUE)))
                        .get())
                .isEqualTo("done");
    }
}
