package dev.cistern.cache.test;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import dev.cistern.cache.Cache;
import dev.cistern.cache.CacheStore;
import dev.cistern.cache.Memo;
import dev.cistern.container.Container;
import dev.cistern.container.Registry;
import dev.cistern.jdbc.Isolation;
import dev.cistern.jdbc.PooledDataSource;
import dev.cistern.jdbc.Propagation;
import dev.cistern.jdbc.TransactionOptions;
import java.io.IOException;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.UUID;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.FutureTask;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class TransactionTest {
    private final IOException failure = new IOException();
    private final AtomicInteger computations = new AtomicInteger();
    private final PooledDataSource db = PooledDataSource.builder("jdbc:h2:mem:" + UUID.randomUUID())
            .maxSize(4)
            .transactionPerScope()
            .build();
    private final Container app = Container.of(Registry.of(binder -> {}));
    private final Cache cache = Cache.builder(CacheStore.memory()).build();
    private final Memo<Integer> price = cache.memo("price", Integer.class);

    @BeforeEach
    void makeTable() throws SQLException {
        run("create table prices as select 1 as price");
    }

    @AfterEach
    void close() {
        app.close();
        cache.close();
        db.close();
    }

    private void run(String sql) throws SQLException {
        try (Connection connection = db.getConnection()) {
            connection.createStatement().execute(sql);
        }
    }

    private void update(int to) throws SQLException {
        run("update prices set price = " + to);
    }

    private int query() throws SQLException {
        try (Connection connection = db.getConnection();
                ResultSet row = connection.createStatement().executeQuery("select price from prices")) {
            row.next();
            return row.getInt(1);
        }
    }

    private int read() throws SQLException {
        return price.get(() -> {
            computations.incrementAndGet();
            return query();
        });
    }

    private static <T> FutureTask<T> elsewhere(Callable<T> work) {
        FutureTask<T> task = new FutureTask<>(work);
        new Thread(task).start();
        return task;
    }

    private void inTransaction(boolean ofScope, Callable<?> work) throws Exception {
        if (ofScope) {
            app.runInScope(scope -> work.call());
        } else {
            db.runInTransaction(connection -> work.call());
        }
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void aValueThatNeverCommittedServesItsTransactionAlone(boolean ofScope) throws Exception {
        assertThatThrownBy(() -> inTransaction(ofScope, () -> {
                    update(2);
                    assertThat(List.of(read(), read())).containsOnly(2);
                    assertThat(computations).hasValue(1);
                    throw failure;
                }))
                .isSameAs(failure);

        assertThat(read()).isOne();
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void aValueIsStoredByTheCommit(boolean ofScope) throws Exception {
        inTransaction(ofScope, this::read);

        assertThat(read()).isOne();
        assertThat(computations).hasValue(1);
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void aCallerWhoComesDuringTheComputationDoesNotGetItsValue(boolean ofScope) throws Exception {
        List<CompletableFuture<Integer>> other = new ArrayList<>();
        inTransaction(ofScope, () -> {
            int own = price.get(() -> {
                update(2);
                other.add(elsewhere(() -> price.getAsync(() -> CompletableFuture.completedFuture(query())))
                        .get());
                return query();
            });
            assertThat(List.of(own, other.get(0).get())).containsExactly(2, 1);
            return own;
        });
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void anInvalidationHoldsAfterTheCommitAlthoughOthersReadBeforeIt(boolean ofScope) throws Exception {
        List<Runnable> invalidations = List.of(
                price::invalidate,
                price::invalidateAll,
                () -> price.invalidateAsync().join());
        for (Runnable invalidation : invalidations) {
            int old = read();
            AtomicInteger seenByHook = new AtomicInteger();
            inTransaction(ofScope, () -> {
                db.afterCommit(() ->
                        assertThat(catchThrowable(() -> seenByHook.set(read()))).isNull());
                invalidation.run();
                update(old + 1);
                assertThat(elsewhere(this::read).get()).isEqualTo(old);
                assertThat(read()).isEqualTo(old + 1);
                return true;
            });
            assertThat(List.of(read(), seenByHook.get())).containsOnly(old + 1);
        }
    }

    @Test
    void aValueThatItsOwnTransactionInvalidatedIsComputedAgainAndNotStored() throws Exception {
        db.runInTransaction(connection -> {
            read();
            update(2);
            price.invalidate();
            assertThat(read()).isEqualTo(2);
            update(3);
            price.invalidate();
        });
        assertThat(read()).isEqualTo(3);
    }

    @Test
    void aValueFromASnapshotThatAnotherHasInvalidatedIsNotStored() throws Exception {
        db.runInTransaction(TransactionOptions.DEFAULT.isolation(Isolation.SERIALIZABLE), connection -> {
            query();
            elsewhere(() -> {
                        update(2);
                        price.invalidate();
                        return true;
                    })
                    .get();
            assertThat(read()).isOne();
        });
        assertThat(read()).isEqualTo(2);
    }

    @Test
    void aValueFromAnUndoneSavepointIsForgotten() throws Exception {
        db.runInTransaction(outer -> {
            assertThatThrownBy(() -> db.runInTransaction(
                            TransactionOptions.DEFAULT.propagation(Propagation.SAVEPOINT), inner -> {
                                update(2);
                                read();
                                throw failure;
                            }))
                    .isSameAs(failure);
            assertThat(read()).isOne();
        });
        assertThat(read()).isOne();
    }

    @Test
    void aRecursiveFunctionIsStillMemoisedAndStillCannotWaitForItself() throws Exception {
        db.runInTransaction(connection -> {
            assertThat(fibonacci(30)).isEqualTo(832_040);
            assertThatThrownBy(() -> price.get(this::read)).hasMessageContaining("calls itself");
        });
        assertThat(computations).hasValue(31);
    }

    private int fibonacci(int n) {
        return price.get(
                () -> {
                    computations.incrementAndGet();
                    return n < 2 ? n : fibonacci(n - 1) + fibonacci(n - 2);
                },
                n);
    }

    @Test
    void aValueThatALaterStageReadsThroughTheTransactionsConnectionIsNotStored() throws Exception {
        CompletableFuture<?> work = db.inTransactionAsync(TransactionOptions.DEFAULT, connection -> {
            update(2);
            Callable<Integer> readThere = () -> price.get(() -> {
                ResultSet row = connection.createStatement().executeQuery("select price from prices");
                return row.next() ? row.getInt(1) : 0;
            });
            assertThat(elsewhere(readThere).get()).isEqualTo(2);
            return CompletableFuture.failedFuture(failure);
        });

        assertThatThrownBy(work::join).hasCause(failure);
        assertThat(read()).isOne();
    }
}
