package dev.cistern.jdbc.test;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.cistern.jdbc.TransactionOptions;
import java.io.IOException;
import java.sql.SQLException;
import java.sql.SQLTransactionRollbackException;
import java.sql.Statement;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;

class FutureTransactionTest extends TableFixture {
    private static final ThreadLocal<String> TENANT = new InheritableThreadLocal<>();

    private CompletableFuture<String> insert(int n, Callable<CompletableFuture<String>> then) {
        return source.inTransactionAsync(TransactionOptions.DEFAULT.retries(1), connection -> {
            insert(connection, n);
            return then.call();
        });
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
    void aNestedCallsStatementsCloseWithItsStage() throws Exception {
        source.runInTransaction(outer -> {
            Statement statement = source.inTransactionAsync(
                            TransactionOptions.DEFAULT,
                            nested -> CompletableFuture.completedFuture(nested.createStatement()))
                    .get();

            assertThat(statement.isClosed()).isTrue();
            assertThat(outer.isClosed()).isFalse();
        });
    }

    @Test
    void itsThreadKeepsNothingOfTheCallerWhoStartedIt() throws Exception {
        TENANT.set("first");
        try {
            assertThat(insert(1, () -> CompletableFuture.completedFuture(TENANT.get()))
                            .get())
                    .isNull();
        } finally {
            TENANT.remove();
        }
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

    @Test
    void aCancellationWhileTheBlockRunsRollsBackAlthoughItsStageSucceeds() throws Exception {
        CountDownLatch begun = new CountDownLatch(1);
        CountDownLatch cancelled = new CountDownLatch(1);
        CompletableFuture<String> work = insert(1, () -> {
            begun.countDown();
            cancelled.await();
            return CompletableFuture.completedFuture("done");
        });
        begun.await();

        work.cancel(false);
        cancelled.countDown();

        assertThat(sum()).isEqualTo("0");
    }

    @Test
    void halfOfANestedCallThatIsStillRunningIsNotCommitted() throws Exception {
        assertThatThrownBy(() -> source.runInTransaction(connection -> insert(1, CompletableFuture::new)))
                .isInstanceOf(SQLTransactionRollbackException.class)
                .hasMessage("The transaction was rolled back, because a nested transaction had not ended.");
        assertThat(sum()).isEqualTo("0");
    }
}
