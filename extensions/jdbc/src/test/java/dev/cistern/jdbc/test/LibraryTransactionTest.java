package dev.cistern.jdbc.test;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import dev.cistern.jdbc.Isolation;
import dev.cistern.jdbc.PooledDataSource;
import dev.cistern.jdbc.Propagation;
import dev.cistern.jdbc.TransactionOptions;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.SQLTransactionRollbackException;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

class LibraryTransactionTest extends TableFixture {
    private static final TransactionOptions SAVEPOINT = TransactionOptions.DEFAULT.propagation(Propagation.SAVEPOINT);

    private final RuntimeException failure = new IllegalStateException("changed my mind");

    private String row(int n) {
        return "insert into " + table + " values (" + n + ")";
    }

    private void insertAndFail(Library.Client client, int n) {
        client.transaction(sql -> {
            sql.accept(row(n));
            throw failure;
        });
    }

    @ParameterizedTest
    @EnumSource
    void itsTransactionCommitsOnlyWithOurs(Library library) throws Exception {
        Library.Client client = library.connect(source);
        source.runInTransaction(connection -> {
            client.transaction(sql -> sql.accept(row(1)));
            client.transaction(sql -> sql.accept(row(2)));
            assertThat(committed()).isZero();
        });
        assertThatThrownBy(() -> source.runInTransaction(connection -> {
                    client.transaction(sql -> sql.accept(row(4)));
                    throw failure;
                }))
                .isSameAs(failure);

        assertThat(committed()).isEqualTo(3);
    }

    @ParameterizedTest
    @EnumSource
    void itsCaughtFailureIsUndoneAtOnceAndFailsOurs(Library library) throws Exception {
        for (boolean autoCommit : List.of(true, false)) {
            try (PooledDataSource pool = Sql.postgres().autoCommit(autoCommit).build()) {
                Library.Client client = library.connect(pool);
                assertThatThrownBy(() -> pool.runInTransaction(connection -> {
                            insert(connection, 1);
                            assertThatThrownBy(() -> insertAndFail(client, 2)).isSameAs(failure);
                            assertThat(Sql.one(connection, "select sum(n) from " + table))
                                    .isEqualTo("1");
                        }))
                        .isInstanceOf(SQLTransactionRollbackException.class);
            }
            assertThat(committed()).isZero();
        }
    }

    @ParameterizedTest
    @EnumSource
    void itsFailureInsideASavepointFailsThatAlone(Library library) throws Exception {
        Library.Client client = library.connect(source);
        source.runInTransaction(connection -> {
            insert(connection, 1);
            assertThatThrownBy(() -> source.runInTransaction(SAVEPOINT, inner -> {
                        insert(inner, 2);
                        assertThatThrownBy(() -> insertAndFail(client, 4)).isSameAs(failure);
                    }))
                    .isInstanceOf(SQLTransactionRollbackException.class);
            client.transaction(sql -> sql.accept(row(8)));
        });

        assertThat(committed()).isEqualTo(9);
    }

    @ParameterizedTest
    @EnumSource
    void eachOfItsAttemptsMeetsItsOwnError(Library library) throws Exception {
        Library.Client client = library.connect(source);
        List<String> states = new ArrayList<>();
        assertThatThrownBy(() -> source.runInTransaction(connection -> {
                    insert(connection, 1);
                    for (int attempt = 0; attempt < 2; attempt++) {
                        states.add(Sql.stateOf(catchThrowable(() -> client.transaction(sql -> sql.accept(row(1))))));
                    }
                }))
                .isInstanceOf(SQLTransactionRollbackException.class);

        assertThat(states).containsExactly("23505", "23505");
    }

    @ParameterizedTest
    @EnumSource
    void itsConflictMakesOursRetry(Library library) throws Exception {
        Library.Client client = library.connect(source);
        AtomicInteger runs = new AtomicInteger();
        source.runInTransaction(TransactionOptions.DEFAULT.retries(1), connection -> {
            insert(connection, runs.incrementAndGet());
            if (runs.get() == 1) {
                assertThatThrownBy(() ->
                                client.transaction(sql -> sql.accept("do 'begin raise serialization_failure; end'")))
                        .isInstanceOf(RuntimeException.class);
            }
        });

        assertThat(committed()).isEqualTo(2);
    }

    @ParameterizedTest
    @EnumSource(names = {"JDBI", "SPRING"})
    void itMayAskForOurIsolationAndPutThePoolsBackButNotAskForMore(Library library) throws Exception {
        Library.Client client = library.connect(source);
        source.runInTransaction(
                TransactionOptions.DEFAULT.isolation(Isolation.SERIALIZABLE),
                connection -> client.transaction(Isolation.SERIALIZABLE, sql -> sql.accept(row(1))));
        Throwable refusal = catchThrowable(() -> source.runInTransaction(
                connection -> client.transaction(Isolation.SERIALIZABLE, sql -> sql.accept(row(2)))));

        assertThat(Sql.stateOf(refusal)).isEqualTo("25001");
        assertThat(committed()).isOne();
    }

    @ParameterizedTest
    @EnumSource
    void oursInsideItsTransactionIsAnotherOnASecondConnection(Library library) throws Exception {
        source.resize(2);
        assertThatThrownBy(() -> library.connect(source).transaction(sql -> {
                    sql.accept(row(1));
                    assertThat(catchThrowable(() -> source.runInTransaction(connection -> insert(connection, 2))))
                            .isNull();
                    throw failure;
                }))
                .isSameAs(failure);

        assertThat(committed()).isEqualTo(2);
    }

    @Test
    void itsConnectionLooksFreshlyBorrowedAndRemembersWhatItSets() throws Exception {
        source.runInTransaction(
                TransactionOptions.DEFAULT.isolation(Isolation.SERIALIZABLE).readOnly(), own -> {
                    try (Connection library = source.getConnection()) {
                        assertThat(settingsOf(library))
                                .containsExactly(true, Connection.TRANSACTION_READ_COMMITTED, false);
                        library.setTransactionIsolation(Connection.TRANSACTION_REPEATABLE_READ);
                        library.setReadOnly(true);
                        library.setAutoCommit(false);
                        assertThat(settingsOf(library))
                                .containsExactly(false, Connection.TRANSACTION_REPEATABLE_READ, true);
                    }
                    assertThat(settingsOf(own)).containsExactly(false, Connection.TRANSACTION_SERIALIZABLE, true);
                });
    }

    private static List<Object> settingsOf(Connection connection) throws SQLException {
        return List.of(connection.getAutoCommit(), connection.getTransactionIsolation(), connection.isReadOnly());
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void changesThatItBeganAndNeverCommittedFailOurs(boolean closes) throws Exception {
        assertThatThrownBy(() -> source.runInTransaction(connection -> {
                    Connection library = source.getConnection();
                    library.setAutoCommit(false);
                    insert(library, 1);
                    if (closes) {
                        library.close();
                    }
                }))
                .isInstanceOf(SQLTransactionRollbackException.class);

        assertThat(committed()).isZero();
    }

    @Test
    void itMayReadWithoutAutoCommitAndJustClose() throws Exception {
        source.runInTransaction(connection -> {
            insert(connection, 1);
            try (Connection library = source.getConnection()) {
                library.setAutoCommit(false);
                assertThat(Sql.one(library, "select sum(n) from " + table)).isEqualTo("1");
                insert(connection, 2);
            }
        });

        assertThat(committed()).isEqualTo(3);
    }

    @Test
    void whereConnectionsAreLentWithoutAutoCommitPlainWorkStillCommitsWithOurs() throws Exception {
        try (PooledDataSource manual = Sql.postgres().autoCommit(false).build()) {
            manual.runInTransaction(connection -> insert(manual, 1));
        }
        assertThat(committed()).isOne();
    }

    @Test
    void itsCommitAfterAFailureThatItCaughtIsRefused() throws Exception {
        assertThatThrownBy(() -> source.runInTransaction(connection -> {
                    try (Connection library = source.getConnection()) {
                        library.setAutoCommit(false);
                        insert(library, 1);
                        assertThatThrownBy(() -> insert(library, 1)).isInstanceOf(SQLException.class);
                        assertThatThrownBy(library::commit).isInstanceOf(SQLTransactionRollbackException.class);
                    }
                    assertThat(sum()).isEqualTo("0");
                }))
                .isInstanceOf(SQLTransactionRollbackException.class);
    }

    @Test
    void twoOfItsTransactionsMayOverlap() throws Exception {
        source.runInTransaction(connection -> {
            try (Connection first = source.getConnection();
                    Connection second = source.getConnection()) {
                first.setAutoCommit(false);
                second.setAutoCommit(false);
                insert(first, 1);
                insert(second, 2);
                first.commit();
                insert(first, 4);
                second.commit();
                first.commit();
            }
        });

        assertThat(committed()).isEqualTo(7);
    }
}
