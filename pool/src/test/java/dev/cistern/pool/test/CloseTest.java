package dev.cistern.pool.test;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.cistern.pool.Lease;
import dev.cistern.pool.Pool;
import dev.cistern.pool.PoolClosedException;
import dev.cistern.pool.PoolStats;
import java.util.List;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.Future;
import java.util.concurrent.LinkedBlockingQueue;
import org.junit.jupiter.api.Test;

class CloseTest extends PoolFixture {
    private final BlockingQueue<CompletableFuture<Item>> orders = new LinkedBlockingQueue<>();

    @Test
    void closingFailsWaitersAtOnceAndWaitsForLeases() throws Exception {
        Pool<Item> pool = open(immediate().maxSize(1).closeTimeout(LONG));
        Lease<Item> lease = pool.acquire();
        Item item = lease.get();
        CompletableFuture<Lease<Item>> future = pool.acquireAsync();
        Future<Lease<Item>> thread = onThread(pool::acquire);
        until(() -> pool.stats().waiting() == 2);

        pool.closeAsync().cancel(true);
        CompletableFuture<Void> closed = pool.closeAsync();

        assertThat(future).isCompletedExceptionally();
        assertThat(failureOf(thread)).isInstanceOf(PoolClosedException.class).hasMessage("Pool \"items\" is closed.");
        assertThat(closed).isNotDone();
        assertThat(lease.get().closes).hasValue(0);
        lease.close();
        await(closed);
        assertThat(item.closes).hasValue(1);
    }

    @Test
    void aClosedPoolHasDestroyedItsIdleItemsAndLendsNothing() throws Exception {
        Pool<Item> pool = open(blocking());
        Item item = borrowOnce(pool);
        Thread.currentThread().interrupt();
        pool.close();
        assertThat(Thread.interrupted()).isTrue();
        assertThat(item.closes).hasValue(1);
        assertThatThrownBy(pool::acquire).isInstanceOf(PoolClosedException.class);
        assertThatThrownBy(pool::tryAcquire).isInstanceOf(PoolClosedException.class);
        assertThat(failureOf(pool.acquireAsync())).isInstanceOf(PoolClosedException.class);
    }

    @Test
    void anItemStillLeasedAtTheTimeoutIsDestroyed() throws Exception {
        Pool<Item> pool = open(immediate().closeTimeout(SHORT));
        Lease<Item> lease = pool.acquire();
        Item item = lease.get();
        pool.close();
        assertThat(item.closes).hasValue(1);
        assertThatThrownBy(lease::get).isInstanceOf(IllegalStateException.class);
        lease.close();
        until(() -> log.contains("Pool \"items\" is closing, and destroyed 1 item that was still leased."));
    }

    @Test
    void anItemThatIsBeingResetAtTheTimeoutIsDestroyedOnlyAfterwards() throws Exception {
        Pool<Item> pool = open(immediate()
                .hookTimeout(LONG)
                .resetAsync(item -> gate)
                .destroyAsync(item -> CompletableFuture.runAsync(item::close, Runnable::run)));
        Item item = borrowOnce(pool);

        CompletableFuture<Void> closed = pool.closeAsync();
        assertThat(item.closes).hasValue(0);
        gate.complete(null);

        await(closed);
        assertThat(item.closes).hasValue(1);
    }

    @Test
    void closingInterruptsAFactoryThatWasGivenUp() throws Exception {
        CountDownLatch creating = new CountDownLatch(1);
        Pool<Item> pool = open(Pool.builder(() -> {
                    creating.countDown();
                    gate.get();
                    return newItem();
                })
                .createTimeout(SHORT));
        pool.tryAcquire();
        creating.await();

        pool.close();

        until(() -> pool.stats().abandoned() == 0);
    }

    @Test
    void closingAwaitsACreationAndDestroysItsItem() throws Exception {
        Pool<Item> pool = open(scripted(orders).minIdle(1).closeTimeout(LONG));
        CompletableFuture<Void> closed = pool.closeAsync();
        assertThat(closed).isNotDone();
        Item item = newItem();
        next(orders).complete(item);
        await(closed);
        assertThat(item.closes).hasValue(1);
    }

    @Test
    void anItemThatArrivesAfterTheCloseIsDestroyed() throws Exception {
        open(scripted(orders).minIdle(1).hookTimeout(SHORT)).close();
        Item item = newItem();
        assertThat(next(orders).complete(item)).isTrue();
        await(item.closed);
    }

    @Test
    void closingEndsAlthoughEveryHookHangs() throws Exception {
        CountDownLatch resetting = new CountDownLatch(1);
        Pool<Item> pool = open(immediate()
                .hookTimeout(SHORT)
                .reset(item -> {
                    resetting.countDown();
                    gate.join();
                })
                .destroy(item -> {
                    gate.join();
                    item.close();
                }));
        onThread(() -> borrowOnce(pool));
        resetting.await();
        await(pool.closeAsync());
        assertThat(pool.stats()).isEqualTo(new PoolStats(0, 0, 0, 0, 2));
    }

    @Test
    void closingLeavesNoThread() throws Exception {
        Pool<Item> pool = open(blocking().name("brief").idleTimeout(LONG));
        borrowOnce(pool);
        List<Thread> threads = Thread.getAllStackTraces().keySet().stream()
                .filter(thread -> thread.getName().startsWith("cistern-pool-brief-"))
                .toList();
        assertThat(threads).isNotEmpty().allMatch(Thread::isDaemon);
        pool.close();
        until(() -> threads.stream().noneMatch(Thread::isAlive));
    }
}
