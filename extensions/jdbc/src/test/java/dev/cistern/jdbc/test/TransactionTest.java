package dev.cistern.jdbc.test;

import static dev.cistern.jdbc.test.Sql.one;
import static dev.cistern.jdbc.test.Sql.run;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.cistern.jdbc.Isolation;
import dev.cistern.jdbc.PooledDataSource;
import dev.cistern.jdbc.SqlConsumer;
import dev.cistern.jdbc.TransactionOptions;
import java.io.IOException;
import java.io.StringReader;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.SQLTransactionRollbackException;
import java.sql.Savepoint;
import java.sql.Statement;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.postgresql.PGConnection;

class TransactionTest extends TableFixture {
    @Test
    void aCheckedExceptionRollsBackWhatALibraryCommittedAndClosed() throws Exception {
        IOException failure = new IOException();
        assertThatThrownBy(() -> source.runInTransaction(connection -> {
                    try (Connection library = source.getConnection()) {
                        insert(library, 1);
                        library.commit();
                        library.setAutoCommit(true);
                        insert(library, 2);
                    }
                    assertThat(sum()).isEqualTo("3");
                    throw failure;
                }))
                .isSameAs(failure);
        assertThat(sum()).isEqualTo("0");
    }

    @Test
    void aNestedCallJoinsAndClosesOnlyItsOwnStatements() throws Exception {
        Connection escaped = source.inTransaction(outer -> {
            Statement kept = outer.createStatement();
            Statement left = source.inTransaction(inner -> {
                insert(inner, 1);
                return inner.createStatement();
            });
            insert(source.getConnectionAsync().join(), 2);
            assertThat(List.of(kept.isClosed(), left.isClosed())).containsExactly(false, true);
            return outer;
        });
        assertThat(sum()).isEqualTo("3");
        assertThatThrownBy(() -> insert(escaped, 4)).hasMessage("The connection is closed.");
    }

    @Test
    void aLibrarysRollbackFailsTheTransaction() throws Exception {
        assertRefusedAtCommit(
                "rollback() was called inside it",
                connection -> source.getConnection().rollback());
    }

    @Test
    void aNestedFailureThatIsCaughtFailsTheTransaction() throws Exception {
        assertRefusedAtCommit(
                "a nested transaction failed",
                connection -> assertThatThrownBy(() -> source.runInTransaction(inner -> {
                            throw new IOException();
                        }))
                        .isInstanceOf(IOException.class));
    }

    @Test
    void aCaughtFailureThatAbortedTheTransactionIsNotTakenForACommit() throws Exception {
        assertRefusedAtCommit(
                "the database gave it up after a statement failed",
                connection -> assertThatThrownBy(() -> insert(connection, 1)).isInstanceOf(SQLException.class));
    }

    private void assertRefusedAtCommit(String reason, SqlConsumer<RuntimeException> mishap) throws SQLException {
        assertThatThrownBy(() -> source.runInTransaction(connection -> {
                    insert(connection, 1);
                    mishap.accept(connection);
                }))
                .isInstanceOf(SQLTransactionRollbackException.class)
                .hasMessage("The transaction was rolled back, because " + reason + ".");
        assertThat(sum()).isEqualTo("0");
    }

    @Test
    void aFailureUndoneByASavepointLetsTheTransactionCommit() throws Exception {
        source.runInTransaction(connection -> {
            insert(connection, 1);
            Savepoint before = connection.setSavepoint();
            assertThatThrownBy(() -> insert(connection, 1)).isInstanceOf(SQLException.class);
            connection.rollback(before);
            insert(connection, 2);
        });
        assertThat(sum()).isEqualTo("3");
    }

    @Test
    void aCaughtFailureCommitsOnADatabaseThatGoesOn() throws Exception {
        try (PooledDataSource h2 = new Spy().builder().build()) {
            table = Sql.table(h2);
            h2.runInTransaction(connection -> {
                insert(connection, 1);
                assertThatThrownBy(() -> insert(connection, 1)).isInstanceOf(SQLException.class);
            });
            assertThat(one(h2, "select n from " + table)).isEqualTo("1");
        }
    }

    @Test
    void optionsLastForOneTransaction() throws Exception {
        String modes =
                "select current_setting('transaction_isolation') || ' ' || current_setting('transaction_read_only')";
        TransactionOptions options =
                TransactionOptions.DEFAULT.isolation(Isolation.SERIALIZABLE).readOnly();

        String inside = source.inTransaction(options, connection -> one(connection, modes));
        assertThat(inside).isEqualTo("serializable on");
        assertThat(one(source, modes)).isEqualTo("read committed off");
        assertThatThrownBy(() -> source.runInTransaction(outer -> source.runInTransaction(options, inner -> {})))
                .hasMessageContaining("Set the isolation on the outermost transaction.");
    }

    @Test
    void aRealSerializationFailureIsRetried() throws Exception {
        AtomicInteger runs = new AtomicInteger();
        try (Connection rival = Postgres.shared().connect()) {
            insert(rival, 0);
            String add = "update " + table + " set n = n + 1";
            source.runInTransaction(
                    TransactionOptions.DEFAULT
                            .isolation(Isolation.REPEATABLE_READ)
                            .retries(2),
                    connection -> {
                        sum();
                        if (runs.incrementAndGet() < 3) {
                            run(rival, add);
                        }
                        run(connection, add);
                    });
        }
        assertThat(runs).hasValue(3);
        assertThat(sum()).isEqualTo("3");
    }

    @Test
    void retriesAreBoundedAndForConflictsAlone() {
        Map.of("40P01", 3, "23505", 1).forEach((state, expected) -> {
            AtomicInteger runs = new AtomicInteger();
            assertThatThrownBy(() -> source.runInTransaction(TransactionOptions.DEFAULT.retries(2), connection -> {
                        runs.incrementAndGet();
                        throw new IllegalStateException(new SQLException("no", state));
                    }))
                    .isInstanceOf(IllegalStateException.class);
            assertThat(runs).hasValue(expected);
        });
    }

    @Test
    void aFailureInTheDriversOwnApiIsNotTakenForACommit() throws Exception {
        assertRefusedAtCommit(
                "the database gave it up after a statement failed",
                connection -> assertThatThrownBy(() -> connection
                                .unwrap(PGConnection.class)
                                .getCopyAPI()
                                .copyIn("copy " + table + " from stdin", new StringReader("x")))
                        .isInstanceOf(SQLException.class));
    }

    @Test
    void aCaughtConflictIsNotForgottenAtALaterSavepoint() throws Exception {
        assertRefusedAtCommit("the database gave it up after a statement failed", connection -> {
            Savepoint before = connection.setSavepoint();
            assertThatThrownBy(() -> run(connection, "do $$ begin raise deadlock_detected; end $$"))
                    .isInstanceOf(SQLException.class);
            connection.rollback(before);
        });
    }

    @Test
    void nothingCommitsAfterSqliteHasRolledBackByItself(@TempDir Path folder) throws Exception {
        try (PooledDataSource sqlite = PooledDataSource.builder("jdbc:sqlite:" + folder.resolve("db"))
                .maxSize(1)
                .build()) {
            table = Sql.table(sqlite);
            assertThatThrownBy(() -> sqlite.runInTransaction(connection -> {
                        insert(connection, 1);
                        assertThatThrownBy(() -> run(connection, "insert or rollback into " + table + " values (1)"))
                                .isInstanceOf(SQLException.class);
                        insert(connection, 2);
                    }))
                    .isInstanceOf(SQLTransactionRollbackException.class);
            String count = sqlite.inTransaction(
                    TransactionOptions.DEFAULT.readOnly(),
                    connection -> one(connection, "select count(*) from " + table));
            assertThat(count).isEqualTo("0");
        }
    }
}
