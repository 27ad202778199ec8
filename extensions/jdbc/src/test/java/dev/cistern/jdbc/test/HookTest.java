package dev.cistern.jdbc.test;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import dev.cistern.jdbc.Propagation;
import dev.cistern.jdbc.TransactionOptions;
import java.io.IOException;
import java.sql.SQLException;
import java.sql.Savepoint;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class HookTest extends TableFixture {
    private static final TransactionOptions SAVEPOINT = TransactionOptions.DEFAULT.propagation(Propagation.SAVEPOINT);

    private final List<String> ran = new CopyOnWriteArrayList<>();

    private void addHooks(String name) {
        source.afterCommit(() -> ran.add(name + " committed"));
        source.afterRollback(() -> ran.add(name + " rolled back"));
    }

    @Test
    void outsideATransactionAfterCommitRunsAtOnce() {
        addHooks("a");
        assertThat(ran).containsExactly("a committed");
    }

    @ParameterizedTest
    @EnumSource
    void theyRunInOrderOnceTheOutermostHasEnded(Style style) throws Exception {
        style.run(source, TransactionOptions.DEFAULT, outer -> {
            addHooks("a");
            style.run(source, TransactionOptions.DEFAULT, inner -> addHooks("b"));
            style.run(source, SAVEPOINT, inner -> addHooks("c"));
            assertThat(ran).isEmpty();
        });
        assertThatThrownBy(() -> style.run(source, TransactionOptions.DEFAULT, outer -> {
                    style.run(source, SAVEPOINT, inner -> addHooks("d"));
                    throw new IOException();
                }))
                .isInstanceOf(IOException.class);

        assertThat(ran).containsExactly("a committed", "b committed", "c committed", "d rolled back");
    }

    @ParameterizedTest
    @EnumSource
    void thoseOfAnUndoneSavepointOrARetriedAttemptNeverRun(Style style) throws Exception {
        AtomicInteger runs = new AtomicInteger();
        style.run(source, TransactionOptions.DEFAULT.retries(1), outer -> {
            addHooks("attempt " + runs.incrementAndGet());
            assertThatThrownBy(() -> style.run(source, SAVEPOINT, inner -> {
                        style.run(source, SAVEPOINT, innermost -> addHooks("savepoint"));
                        throw new IOException();
                    }))
                    .isInstanceOf(IOException.class);
            Savepoint own = outer.setSavepoint();
            addHooks("JDBC's savepoint");
            outer.rollback(own);
            if (runs.get() == 1) {
                throw new SQLException("conflict", "40001");
            }
        });

        assertThat(ran).containsExactly("attempt 2 committed");
    }

    @Test
    void oneThatThrowsIsLoggedAndNeitherHidesTheCommitNorStopsTheNext() throws Exception {
        try (CapturedLog log = new CapturedLog()) {
            source.runInTransaction(connection -> {
                insert(connection, 1);
                source.afterCommit(() -> {
                    throw new AssertionError("broken hook");
                });
                addHooks("next");
            });
            assertThat(log.text()).contains("The transaction stays committed.", "broken hook");
        }
        assertThat(ran).containsExactly("next committed");
    }

    @Test
    void aHookHasTheConnectionBackAndIsInNoTransactionNotEvenOneSetAside() throws Exception {
        source.resize(2);
        assertThatThrownBy(() -> source.runInTransaction(outer -> {
                    source.runInTransaction(
                            TransactionOptions.DEFAULT.propagation(Propagation.SEPARATE),
                            inner -> source.afterCommit(() -> assertThat(catchThrowable(() -> insert(source, 1)))
                                    .isNull()));
                    throw new IOException();
                }))
                .isInstanceOf(IOException.class);

        assertThat(committed()).isOne();
    }

    @Test
    void anAttemptWhoseRetryNeverBeginsRunsItsRollbackHooks() {
        assertThatThrownBy(() -> source.runInTransaction(TransactionOptions.DEFAULT.retries(3), connection -> {
                    addHooks("a");
                    Thread.currentThread().interrupt();
                    throw new SQLException("conflict", "40001");
                }))
                .hasMessage("conflict");

        assertThat(Thread.interrupted()).isTrue();
        assertThat(ran).containsExactly("a rolled back");
    }

    @Test
    void oneThatALaterStageAddsOnAnotherThreadIsWarnedOf() throws Exception {
        try (CapturedLog log = new CapturedLog()) {
            source.inTransactionAsync(
                            TransactionOptions.DEFAULT,
                            connection -> CompletableFuture.runAsync(() -> {
                                assertThat(catchThrowable(() -> insert(connection, 1)))
                                        .isNull();
                                addHooks("a");
                            }))
                    .get();
            assertThat(log.warnings()).singleElement().asString().contains("before the block returns its stage");
        }
    }
}
