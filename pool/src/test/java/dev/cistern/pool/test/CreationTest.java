package dev.cistern.pool.test;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.cistern.pool.Lease;
import dev.cistern.pool.Pool;
import dev.cistern.pool.PoolException;
import dev.cistern.pool.PoolTimeoutException;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class CreationTest extends PoolFixture {
    private final BlockingQueue<CompletableFuture<Item>> orders = new LinkedBlockingQueue<>();
    private final IOException refused = new IOException("refused");

    @Test
    void aFailureBeforeTheFirstItemGoesStraightToTheWaiter() {
        Pool<Item> pool = open(Pool.builder(() -> {
            throw refused;
        }));
        assertThatThrownBy(pool::acquire)
                .isExactlyInstanceOf(PoolException.class)
                .hasMessage("Pool \"unnamed\" could not create its first item: java.io.IOException: refused")
                .cause()
                .isSameAs(refused);
    }

    @Test
    void aFactoryThatReturnsNullHasFailed() {
        assertThatThrownBy(open(Pool.builder(() -> null))::acquire).hasRootCauseMessage("The factory returned null.");
        assertThatThrownBy(open(Pool.asyncBuilder(() -> null))::acquire)
                .hasRootCauseMessage("An asynchronous factory or hook returned null, not a stage.");
    }

    @Test
    void aFailureStartsAnotherCreationForTheSecondWaiter() throws Exception {
        Pool<Item> pool = open(scripted(orders).maxSize(1));
        CompletableFuture<Lease<Item>> first = pool.acquireAsync();
        CompletableFuture<Lease<Item>> second = pool.acquireAsync();
        next(orders).completeExceptionally(new CompletionException(refused));
        assertThat(failureOf(first)).cause().isSameAs(refused);
        next(orders).complete(newItem());
        assertThat(second).isCompleted();
    }

    @Test
    void thousandsOfImmediateFailuresNeedNoDeepStack() throws Exception {
        AtomicBoolean first = new AtomicBoolean(true);
        Pool<Item> pool = open(Pool.<Item>asyncBuilder(
                        () -> first.getAndSet(false) ? order(orders) : CompletableFuture.<Item>failedFuture(refused))
                .maxSize(1));
        List<CompletableFuture<Lease<Item>>> waiters =
                IntStream.range(0, 5000).mapToObj(i -> pool.acquireAsync()).toList();
        next(orders).completeExceptionally(refused);
        assertThat(waiters)
                .allSatisfy(waiter -> assertThat(failureOf(waiter)).cause().isSameAs(refused));
    }

    @Test
    void inAnOutageThePoolRetriesWhileHealthyItemsServe() throws Exception {
        Pool<Item> pool = open(scripted(orders).maxSize(2));
        CompletableFuture<Lease<Item>> healthy = pool.acquireAsync();
        next(orders).complete(newItem());
        CompletableFuture<Lease<Item>> first = pool.acquireAsync();
        CompletableFuture<Lease<Item>> second = pool.acquireAsync();
        long start = System.nanoTime();
        for (int attempt = 0; attempt < 3; attempt++) {
            next(orders).completeExceptionally(refused);
        }
        await(healthy).close();
        assertThat(await(first).get().id).isEqualTo(1);
        next(orders).complete(newItem());
        assertThat(await(second).get().id).isEqualTo(2);
        assertThat(Duration.ofNanos(System.nanoTime() - start)).isGreaterThan(Duration.ofMillis(10 + 20 + 40));
    }

    @Test
    void aTimeoutInAnOutageHasTheLastFailureAsItsCause() throws Exception {
        Pool<Item> pool = open(Pool.<Item>asyncBuilder(() -> made.isEmpty()
                        ? CompletableFuture.completedFuture(newItem())
                        : CompletableFuture.<Item>failedFuture(refused))
                .name("items")
                .closeTimeout(Duration.ZERO));
        pool.acquire();
        assertThatThrownBy(() -> pool.acquire(SHORT))
                .isInstanceOf(PoolTimeoutException.class)
                .hasMessage("Pool \"items\" had no item to lend within 40 ms (size 1 of 10, idle 0, leased 1,"
                        + " waiting 0). The last creation failed with java.io.IOException: refused")
                .hasCause(refused);
    }

    @Test
    void aCreationOutlivesTheCallerThatCausedIt() throws Exception {
        Pool<Item> pool = open(scripted(orders));
        pool.acquireAsync().cancel(true);
        assertThat(next(orders).complete(newItem())).isTrue();
        assertThat(pool.stats().idle()).isOne();
    }

    @Test
    void aHungCreationIsGivenUpAndThePoolRefills() throws Exception {
        AtomicBoolean hang = new AtomicBoolean(true);
        Pool<Item> pool = open(Pool.builder(() -> {
                    if (hang.getAndSet(false)) {
                        gate.join();
                        throw refused;
                    }
                    return newItem();
                })
                .maxSize(1)
                .createTimeout(SHORT));
        assertThat(borrowOnce(pool)).isNotNull();
        until(() -> pool.stats().abandoned() > 0);
        gate.complete(null);
        until(() -> pool.stats().abandoned() == 0);
    }

    @Test
    void aCreationThatLetACallerTimeOutIsNotCountedOn() throws Exception {
        Pool<Item> pool = open(scripted(orders).maxSize(2));
        assertThatThrownBy(() -> pool.acquire(Duration.ZERO)).isInstanceOf(PoolTimeoutException.class);
        pool.acquireAsync();
        assertThat(orders).hasSize(2);
        orders.forEach(order -> order.complete(newItem()));
    }

    @Test
    void abandonedCreationsAreCappedAndCounted() throws Exception {
        Pool<Item> pool = open(scripted(orders).maxSize(1).maxAbandoned(2).createTimeout(Duration.ofMillis(5)));
        pool.acquireAsync();
        until(() -> pool.stats().abandoned() == 3);
        assertThatThrownBy(() -> pool.acquire(SHORT))
                .hasMessage("Pool \"items\" had no item to lend within 40 ms (size 0 of 1, idle 0, leased 0, waiting 1,"
                        + " abandoned 3). The last creation failed with java.util.concurrent.TimeoutException:"
                        + " The factory did not return within 5 ms.");
        until(() -> orders.size() == 3);
        next(orders).completeExceptionally(refused);
        until(() -> orders.size() == 3);
    }

    @Test
    void aLateItemIsAdoptedIfThereIsRoomAndElseDestroyed() throws Exception {
        Pool<Item> pool = open(scripted(orders).maxSize(1).createTimeout(Duration.ofMillis(5)));
        for (int hung = 1; hung <= 2; hung++) {
            int expected = hung;
            pool.tryAcquire();
            until(() -> pool.stats().abandoned() == expected);
        }
        Item adopted = newItem();
        Item surplus = newItem();
        next(orders).complete(adopted);
        next(orders).complete(surplus);
        await(surplus.closed);
        assertThat(borrowOnce(pool)).isSameAs(adopted);
    }
}
