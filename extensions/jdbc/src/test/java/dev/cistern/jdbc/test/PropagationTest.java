package dev.cistern.jdbc.test;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import dev.cistern.jdbc.Isolation;
import dev.cistern.jdbc.PooledDataSource;
import dev.cistern.jdbc.Propagation;
import dev.cistern.jdbc.SqlConsumer;
import dev.cistern.jdbc.SqlFunction;
import dev.cistern.jdbc.TransactionOptions;
import java.io.IOException;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.SQLException;
import java.sql.SQLTransactionRollbackException;
import java.sql.SQLTransientConnectionException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

class PropagationTest extends TableFixture {
    private static final TransactionOptions SAVEPOINT = TransactionOptions.DEFAULT.propagation(Propagation.SAVEPOINT);
    private static final TransactionOptions SEPARATE = TransactionOptions.DEFAULT.propagation(Propagation.SEPARATE);

    private final IOException failure = new IOException();

    @ParameterizedTest
    @EnumSource
    void aFailedSavepointIsUndoneAloneAndTheRestCommits(Style style) throws Exception {
        style.run(source, SAVEPOINT, outer -> {
            insert(outer, 1);
            Throwable duplicate = catchThrowable(() -> style.run(source, SAVEPOINT, inner -> {
                insert(inner, 2);
                style.run(source, SAVEPOINT, innermost -> insert(innermost, 4));
                insert(inner, 1);
            }));
            assertThat(Sql.stateOf(duplicate)).isEqualTo("23505");
            style.run(source, SAVEPOINT, inner -> insert(inner, 8));
            assertThat(committed()).isZero();
        });

        assertThat(committed()).isEqualTo(9);
    }

    @ParameterizedTest
    @ValueSource(strings = {"jdbc:h2:mem:savepoints", "jdbc:sqlite::memory:"})
    void savepointsWorkOnOtherDatabases(String url) throws Exception {
        try (PooledDataSource other = PooledDataSource.builder(url).maxSize(1).build()) {
            table = Sql.table(other);
            other.runInTransaction(outer -> {
                other.runInTransaction(SAVEPOINT, inner -> insert(inner, 1));
                assertThatThrownBy(() -> other.runInTransaction(SAVEPOINT, inner -> {
                            insert(inner, 2);
                            insert(inner, 1);
                        }))
                        .isInstanceOf(SQLException.class);
                insert(outer, 4);
            });
            assertThat(Sql.one(other, "select sum(n) from " + table)).isEqualTo("5");
        }
    }

    @Test
    void aSavepointCoversWhatIsDoneInsideItThroughOlderConnectionsAndStatements() throws Exception {
        source.runInTransaction(outer -> {
            PreparedStatement older = outer.prepareStatement("insert into " + table + " values (2)");
            assertThatThrownBy(() -> source.runInTransaction(SAVEPOINT, inner -> {
                        insert(outer, 1);
                        older.execute();
                        throw failure;
                    }))
                    .isSameAs(failure);
            older.execute();
        });

        assertThat(committed()).isEqualTo(2);
    }

    @Test
    void aSavepointWithAFailureCaughtInsideItIsUndoneAndSaysSo() throws Exception {
        source.runInTransaction(outer -> {
            insert(outer, 1);
            assertThatThrownBy(() -> source.runInTransaction(SAVEPOINT, inner -> {
                        insert(inner, 2);
                        assertThatThrownBy(() -> insert(inner, 1)).isInstanceOf(SQLException.class);
                    }))
                    .isInstanceOf(SQLTransactionRollbackException.class);
            assertThatThrownBy(() -> source.runInTransaction(SAVEPOINT, inner -> {
                        insert(inner, 4);
                        assertThatThrownBy(() -> source.runInTransaction(joined -> {
                                    throw failure;
                                }))
                                .isSameAs(failure);
                    }))
                    .hasMessageContaining("a nested transaction failed");
        });

        assertThat(committed()).isOne();
    }

    @Test
    void aConflictInASavepointRetriesTheWholeAlthoughItWasCaught() throws Exception {
        AtomicInteger runs = new AtomicInteger();
        source.runInTransaction(TransactionOptions.DEFAULT.retries(1), outer -> {
            insert(outer, runs.incrementAndGet());
            if (runs.get() == 1) {
                assertThatThrownBy(() -> source.runInTransaction(
                                SAVEPOINT, inner -> Sql.run(inner, "do 'begin raise deadlock_detected; end'")))
                        .isInstanceOf(SQLException.class);
            }
        });

        assertThat(committed()).isEqualTo(2);
    }

    @Test
    void undoingASavepointThatOtherWorkRanBesideFailsTheWhole() throws Exception {
        assertThatThrownBy(() -> source.runInTransaction(outer -> {
                    CompletableFuture<String> stage = new CompletableFuture<>();
                    CompletableFuture<String> savepoint = source.inTransactionAsync(SAVEPOINT, inner -> stage);
                    insert(outer, 1);
                    stage.completeExceptionally(failure);
                    assertThatThrownBy(savepoint::join).hasCause(failure);
                    insert(outer, 2);
                }))
                .hasMessageContaining("undoing a savepoint also undid work that ran beside it");

        assertThat(committed()).isZero();
    }

    @Test
    void savepointsThatSucceedMayEndInAnyOrder() throws Exception {
        source.runInTransaction(outer -> {
            List<CompletableFuture<String>> stages = List.of(new CompletableFuture<>(), new CompletableFuture<>());
            List<CompletableFuture<String>> calls = new ArrayList<>();
            for (CompletableFuture<String> stage : stages) {
                calls.add(source.inTransactionAsync(SAVEPOINT, inner -> {
                    insert(inner, calls.size() + 1);
                    return stage;
                }));
            }
            for (int i = 0; i < 2; i++) {
                stages.get(i).complete("done");
                calls.get(i).join();
            }
        });

        assertThat(committed()).isEqualTo(3);
    }

    @Test
    void cancellingASavepointStopsItsStatementAndTheCallerGoesOn() throws Exception {
        try (Gate gate = new Gate()) {
            source.runInTransaction(outer -> {
                insert(outer, 1);
                CompletableFuture<Throwable> savepoint = source.inTransactionAsync(SAVEPOINT, inner -> {
                    insert(inner, 2);
                    return CompletableFuture.supplyAsync(() -> catchThrowable(() -> Sql.run(inner, gate.statement())));
                });
                gate.awaitWaiters(1);
                assertThat(savepoint.cancel(false)).isTrue();
                insert(outer, 4);
            });
        }
        assertThat(committed()).isEqualTo(5);
    }

    @Test
    void aConnectionFromAnUndoneSavepointCannotAddTheRestOfItsWork() throws Exception {
        source.runInTransaction(outer -> {
            List<Connection> kept = new ArrayList<>();
            assertThatThrownBy(() -> source.runInTransaction(SAVEPOINT, inner -> {
                        kept.add(source.getConnection());
                        throw failure;
                    }))
                    .isSameAs(failure);
            assertThatThrownBy(() -> insert(kept.get(0), 1)).hasMessage("The connection is closed.");
        });
    }

    @ParameterizedTest
    @EnumSource
    void aSeparateTransactionEndsByItselfWithItsOwnOptions(Style style) throws Exception {
        source.resize(2);
        assertThatThrownBy(() -> style.run(source, TransactionOptions.DEFAULT, outer -> {
                    insert(outer, 1);
                    style.run(source, SEPARATE.isolation(Isolation.SERIALIZABLE), inner -> {
                        insert(source, 2);
                        assertThat(sum()).isEqualTo("2");
                        assertThat(Sql.one(inner, "show transaction_isolation")).isEqualTo("serializable");
                    });
                    insert(source, 4);
                    throw failure;
                }))
                .isSameAs(failure);
        style.run(source, SEPARATE, outer -> {
            insert(outer, 8);
            assertThatThrownBy(() -> style.run(source, SEPARATE, inner -> insert(inner, 2)))
                    .isInstanceOf(SQLException.class);
        });

        assertThat(committed()).isEqualTo(10);
    }

    @ParameterizedTest
    @EnumSource
    void aSeparateTransactionWithoutAConnectionSaysThatItsCallerHoldsOne(Style style) throws Exception {
        SqlConsumer<Exception> nested = outer -> style.run(source, SEPARATE, inner -> {});
        assertThatThrownBy(() -> source.runInTransaction(nested))
                .isInstanceOf(SQLTransientConnectionException.class)
                .hasMessageContaining("its caller already holds one");

        try (PooledDataSource busy = Sql.postgres()
                        .maxSize(2)
                        .acquireTimeout(Duration.ofSeconds(1))
                        .build();
                Connection held = Sql.borrowPatiently(busy)) {
            assertThatThrownBy(() -> busy.runInTransaction(outer -> style.run(busy, SEPARATE, inner -> {})))
                    .isInstanceOf(SQLTransientConnectionException.class)
                    .hasMessageContaining("its caller already holds one");
        }
    }

    @Test
    void aRejectedResultIsReturnedAndRolledBackLikeAFailure() throws Exception {
        SqlFunction<String, RuntimeException> refusing = connection -> {
            insert(connection, 2);
            return "no";
        };
        TransactionOptions options = TransactionOptions.DEFAULT.rollbackIf("no"::equals);

        assertThat(source.inTransaction(options, refusing)).isEqualTo("no");
        assertThatThrownBy(() -> source.runInTransaction(outer -> source.inTransaction(options, refusing)))
                .isInstanceOf(SQLTransactionRollbackException.class);
        source.runInTransaction(options, outer -> {
            source.inTransaction(options.propagation(Propagation.SAVEPOINT), refusing);
            insert(outer, 1);
        });
        assertThat(committed()).isOne();
    }
}
