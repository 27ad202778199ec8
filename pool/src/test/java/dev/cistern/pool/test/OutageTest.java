package dev.cistern.pool.test;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.parallel.ExecutionMode.CONCURRENT;

import dev.cistern.pool.Lease;
import dev.cistern.pool.Pool;
import dev.cistern.pool.PoolBuilder;
import dev.cistern.pool.PoolStats;
import dev.cistern.pool.PoolTimeoutException;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.parallel.Execution;

/**
 * Outages in which jobs hang. Where one hangs here, it outlasts the test, so only a fresh attempt can serve a caller.
 * They take real time, so they run side by side. On the class, that annotation would run them beside other classes too.
 */
class OutageTest extends PoolFixture {
    private final BlockingQueue<CompletableFuture<Item>> orders = new LinkedBlockingQueue<>();
    private volatile boolean down;

    @Test
    @Execution(CONCURRENT)
    void probesGoOnThroughAnOutageAndOneSuccessRestoresEveryPlace() throws Exception {
        Pool<Item> pool = open(unreliable().maxSize(3).maxAbandoned(10));
        pool.acquire().invalidate();
        down = true;
        List<CompletableFuture<Lease<Item>>> waiters = request(pool, 3);
        until(() -> orders.size() == 4);
        assertThat(pool.stats()).isEqualTo(new PoolStats(0, 0, 0, 3, 1));

        down = false;
        await(CompletableFuture.allOf(waiters.toArray(CompletableFuture<?>[]::new)));
        assertThat(pool.stats()).isEqualTo(new PoolStats(3, 0, 3, 0, 4));

        Item late = newItem();
        next(orders).complete(late);
        await(late.closed);
        orders.forEach(order -> order.completeExceptionally(new IOException()));
        assertThat(pool.stats()).isEqualTo(new PoolStats(3, 0, 3, 0, 0));
    }

    @Test
    @Execution(CONCURRENT)
    void probingStopsAtTheCapAndResumesWhenAnAttemptReturns() throws Exception {
        Pool<Item> pool = open(unreliable().maxSize(1).maxAbandoned(1).acquireTimeout(Duration.ofSeconds(1)));
        pool.acquire(LONG).invalidate();
        down = true;
        CompletableFuture<Lease<Item>> waiter = pool.acquireAsync(LONG);
        until(() -> orders.size() == 2);
        down = false;
        failureOf(pool.acquireAsync(Duration.ofMillis(1200)));
        assertThat(waiter).isNotDone();
        next(orders).completeExceptionally(new IOException());
        assertThat(await(waiter).get().id).isEqualTo(2);
    }

    @Test
    @Execution(CONCURRENT)
    void aHungCreationDoesNotUseUpMaxCreating() throws Exception {
        Pool<Item> pool = open(unreliable().maxCreating(1));
        pool.acquire();
        down = true;
        CompletableFuture<Lease<Item>> waiter = pool.acquireAsync();
        down = false;
        assertThat(await(waiter).get().id).isEqualTo(2);
    }

    @Test
    @Execution(CONCURRENT)
    void aFactoryThatIsAlwaysSlowIsLeftToWork() throws Exception {
        AtomicInteger attempts = new AtomicInteger();
        Pool<Item> pool = open(Pool.<Item>asyncBuilder(() -> {
                    attempts.incrementAndGet();
                    return CompletableFuture.supplyAsync(
                            this::newItem, CompletableFuture.delayedExecutor(1200, TimeUnit.MILLISECONDS));
                })
                .maxSize(1));
        pool.acquire().invalidate();
        borrowOnce(pool);
        assertThat(attempts).hasValue(2);
    }

    @Test
    @Execution(CONCURRENT)
    void aFactoryThatTurnsSlowIsLeftToWorkAfterTwoRoundsAlthoughItsCallsOverlap() throws Exception {
        Pool<Item> pool = open(unreliable().maxSize(4));
        Lease<Item> quick = pool.acquire();
        down = true;
        CompletableFuture<Item> first = startCreation(pool);
        await(afterASecond());
        CompletableFuture<Item> overlapping = startCreation(pool);
        first.complete(newItem());
        pool.acquire();
        CompletableFuture<Item> second = startCreation(pool);
        await(afterASecond());
        overlapping.complete(newItem());
        second.complete(newItem());
        request(pool, 2);

        quick.invalidate();
        failureOf(pool.acquireAsync(Duration.ofMillis(1200)));
        assertThat(orders).hasSize(1);
        next(orders).complete(newItem());
    }

    @Test
    @Execution(CONCURRENT)
    void validationsHungOnEveryPlaceGiveWayToNewItems() throws Exception {
        Pool<Item> pool = open(immediate()
                .maxSize(3)
                .minIdle(3)
                .validateAsync(item -> item.id <= 3 ? gate.thenApply(open -> true) : yes()));
        assertThat(pool.acquire(Duration.ofSeconds(4)).get().id).isGreaterThan(3);
        for (CompletableFuture<Lease<Item>> waiter : request(pool, 2)) {
            assertThat(await(waiter).get().id).isGreaterThan(3);
        }
        assertThat(pool.stats()).isEqualTo(new PoolStats(3, 0, 3, 0, 3));
        assertThat(made).allMatch(item -> item.closes.get() == 0);
        gate.complete(null);
        until(() -> pool.stats().equals(new PoolStats(3, 0, 3, 0, 0)));
    }

    @Test
    @Execution(CONCURRENT)
    void aWaiterBehindAHungValidationGetsTheOneSoundItem() throws Exception {
        Pool<Item> pool = open(immediate()
                .maxSize(40)
                .minIdle(40)
                .hookTimeout(LONG.multipliedBy(10))
                .validateAsync(item -> item.id == 40 ? yes() : gate.thenApply(open -> false)));
        // So many are made partly on another thread, and one straight from the factory would not be validated.
        until(() -> pool.stats().idle() == 40);
        assertThat(pool.acquire(Duration.ofSeconds(8)).get().id).isEqualTo(40);
    }

    @Test
    @Execution(CONCURRENT)
    void aHungDestroyGivesWayBeforeItsTimeout() throws Exception {
        Pool<Item> pool = open(immediate().maxSize(1).destroyAsync(item -> gate.thenRun(item::close)));
        pool.acquire().invalidate();
        assertThat(pool.acquire(Duration.ofSeconds(4)).get().id).isEqualTo(2);
        assertThat(pool.stats().abandoned()).isOne();
        gate.complete(null);
        assertThat(pool.stats().abandoned()).isZero();
    }

    private PoolBuilder<Item> unreliable() {
        return Pool.<Item>asyncBuilder(() -> down ? order(orders) : CompletableFuture.completedFuture(newItem()))
                .destroyAsync(item -> yes().thenRun(item::close))
                .closeTimeout(Duration.ZERO);
    }

    private CompletableFuture<Item> startCreation(Pool<Item> pool) throws InterruptedException {
        assertThatThrownBy(() -> pool.acquire(Duration.ZERO)).isInstanceOf(PoolTimeoutException.class);
        return next(orders);
    }

    private static CompletableFuture<Boolean> afterASecond() {
        return new CompletableFuture<Boolean>().completeOnTimeout(true, 1, TimeUnit.SECONDS);
    }

    private static List<CompletableFuture<Lease<Item>>> request(Pool<Item> pool, int count) {
        return IntStream.range(0, count).mapToObj(i -> pool.acquireAsync()).toList();
    }

    private static CompletableFuture<Boolean> yes() {
        return CompletableFuture.completedFuture(true);
    }
}
