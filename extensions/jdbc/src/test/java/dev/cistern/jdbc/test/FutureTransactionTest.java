package dev.cistern.jdbc.test;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.cistern.jdbc.PooledDataSource;
import dev.cistern.jdbc.TransactionOptions;
import java.io.IOException;
import java.sql.SQLException;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class FutureTransactionTest {
    private final PooledDataSource source = Sql.postgres().build();
    private String table;

    @BeforeEach
    void makeTable() throws SQLException {
        table = Sql.table(source);
    }

    @AfterEach
    void close() {
        source.close();
    }

    private CompletableFuture<String> insert(int n, Callable<CompletableFuture<String>> then) {
        return source.inTransactionAsync(TransactionOptions.DEFAULT.retries(1), connection -> {
            Sql.run(connection, "insert into " + table + " values (" + n + ")");
            return then.call();
        });
    }

    private String sum() throws SQLException {
        return Sql.one(source, "select coalesce(sum(n), 0) from " + table);
    }

    @Test
    void itCommitsOnlyIfItsStageSucceedsAndANestedCallJoins() throws Exception {
        IOException failure = new IOException();

        assertThatThrownBy(insert(1, () -> insert(2, () -> CompletableFuture.failedFuture(failure)))::get)
                .cause()
                .isSameAs(failure);
        assertThat(insert(4, () -> insert(8, () -> CompletableFuture.supplyAsync(() -> "done")))
                        .get())
                .isEqualTo("done");
        assertThat(sum()).isEqualTo("12");
    }

    @Test
    void cancellingRollsBackAndLeavesTheQueue() throws Exception {
        CompletableFuture<String> never = new CompletableFuture<>();
        CountDownLatch begun = new CountDownLatch(1);
        CompletableFuture<String> holder = insert(1, () -> {
            begun.countDown();
            return never;
        });
        CompletableFuture<String> waiter = insert(2, () -> CompletableFuture.completedFuture("done"));
        begun.await();
        assertThat(source.stats().waiting()).isOne();

        waiter.cancel(false);
        holder.cancel(false);

        assertThat(sum()).isEqualTo("0");
        assertThat(never).isCancelled();
    }

    @Test
    void aConflictIsRetried() throws Exception {
        AtomicInteger runs = new AtomicInteger();

        insert(
                        1,
                        () -> runs.incrementAndGet() == 1
                                ? CompletableFuture.failedFuture(new SQLException("conflict", "40001"))
                                : CompletableFuture.completedFuture("done"))
                .get();

        assertThat(runs).hasValue(2);
        assertThat(sum()).isEqualTo("1");
    }
}
