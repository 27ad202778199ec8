package dev.cistern.jdbc.test;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.cistern.jdbc.PooledDataSource;
import java.sql.SQLException;
import java.sql.SQLTransactionRollbackException;
import org.jdbi.v3.core.Handle;
import org.jdbi.v3.core.Jdbi;
import org.jdbi.v3.core.statement.StatementException;
import org.jdbi.v3.core.transaction.TransactionIsolationLevel;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

class JdbiTest {
    private final Notes notes;
    private final PooledDataSource pool;
    private final Jdbi jdbi;
    private final RuntimeException failure = new IllegalStateException("changed my mind");

    JdbiTest() throws SQLException {
        notes = new Notes();
        pool = notes.pool();
        jdbi = Jdbi.create(pool);
    }

    @AfterEach
    void theConnectionIsBack() throws SQLException {
        try (notes) {
            assertThat(pool.stats().leased()).isZero();
        }
    }

    @Test
    void byItselfItBatchesQueriesCommitsAndRollsBack() throws SQLException {
        jdbi.useHandle(handle -> handle.prepareBatch("insert into notes values (?)")
                .add("a")
                .add("b")
                .execute());
        jdbi.useTransaction(TransactionIsolationLevel.SERIALIZABLE, handle -> add(handle, "c"));
        assertThatThrownBy(() -> jdbi.useTransaction(handle -> {
                    add(handle, "d");
                    throw failure;
                }))
                .isSameAs(failure);

        assertThat(notes.committed()).containsExactly("a", "b", "c");
        assertThat(count()).isEqualTo(3);
    }

    @Test
    void insideATransactionItSharesItsWorkAndCommitsWithIt() throws SQLException {
        pool.runInTransaction(connection -> {
            notes.add(connection, "a");
            jdbi.useHandle(handle -> add(handle, "b"));
            jdbi.useTransaction(handle -> add(handle, "c"));
            notes.add(connection, "d");

            assertThat(count()).isEqualTo(4);
            assertThat(notes.committed()).isEmpty();
        });

        assertThat(notes.committed()).containsExactly("a", "b", "c", "d");
    }

    @Test
    void whatItCommittedRollsBackWithTheOuterTransaction() throws SQLException {
        assertThatThrownBy(() -> pool.runInTransaction(connection -> {
                    notes.add(connection, "a");
                    jdbi.useTransaction(handle -> add(handle, "b"));
                    jdbi.useHandle(handle -> add(handle.begin(), "c").commit());
                    throw failure;
                }))
                .isSameAs(failure);

        assertThat(notes.committed()).isEmpty();
    }

    @Test
    void itsRollbackFailsTheOuterTransaction() throws SQLException {
        assertThatThrownBy(() -> pool.runInTransaction(connection -> {
                    notes.add(connection, "a");
                    jdbi.useHandle(handle -> add(handle.begin(), "b").rollback());
                    notes.add(connection, "c");
                }))
                .isInstanceOf(SQLTransactionRollbackException.class);

        assertThat(notes.committed()).isEmpty();
    }

    @Test
    void itsRollbackToASavepointKeepsTheRest() throws SQLException {
        pool.runInTransaction(connection -> {
            notes.add(connection, "a");
            jdbi.useTransaction(handle -> add(handle.savepoint("before"), "b").rollbackToSavepoint("before"));
            notes.add(connection, "c");
        });

        assertThat(notes.committed()).containsExactly("a", "c");
    }

    // After an error PostgreSQL answers a commit by rolling back, and its driver does not tell.
    @Test
    void aFailedStatementThatIsCaughtDoesNotPassForACommit() throws SQLException {
        assertThatThrownBy(() -> pool.runInTransaction(connection -> {
                    notes.add(connection, "a");
                    assertThatThrownBy(() -> jdbi.useTransaction(handle -> add(handle, "a")))
                            .isInstanceOf(StatementException.class);
                }))
                .isInstanceOf(SQLException.class);

        assertThat(notes.committed()).isEmpty();
    }

    @Test
    void itsCaughtFailureIsSeenAlsoOnTheBlocksOwnConnection() throws SQLException {
        assertThatThrownBy(() -> pool.runInTransaction(connection -> assertThatThrownBy(
                                () -> Jdbi.create(connection).useTransaction(handle -> {
                                    add(handle, "a");
                                    throw failure;
                                }))
                        .isSameAs(failure)))
                .isInstanceOf(SQLTransactionRollbackException.class);

        assertThat(notes.committed()).isEmpty();
    }

    private static Handle add(Handle handle, String body) {
        handle.execute("insert into notes values (?)", body);
        return handle;
    }

    private int count() {
        return jdbi.withHandle(handle -> handle.createQuery("select count(*) from notes")
                .mapTo(int.class)
                .one());
    }
}
