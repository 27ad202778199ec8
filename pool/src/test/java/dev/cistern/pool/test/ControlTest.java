package dev.cistern.pool.test;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.cistern.pool.Lease;
import dev.cistern.pool.Pool;
import dev.cistern.pool.PoolStats;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class ControlTest extends PoolFixture {
    private final BlockingQueue<CompletableFuture<Item>> orders = new LinkedBlockingQueue<>();

    @Test
    void growingServesWaitersAtOnce() throws Exception {
        Pool<Item> pool = open(immediate().maxSize(1));
        pool.acquire();
        CompletableFuture<Lease<Item>> waiter = pool.acquireAsync();
        pool.resize(2);
        assertThat(await(waiter).get().id).isEqualTo(2);
        assertThat(pool.maxSize()).isEqualTo(2);
        assertThatThrownBy(() -> pool.acquire(Duration.ZERO)).hasMessageContaining("size 2 of 2");
    }

    @Test
    void shrinkingDestroysIdleItemsFirst() throws Exception {
        Pool<Item> pool = open(immediate());
        Lease<Item> kept = pool.acquire();
        Item item = kept.get();
        List.of(pool.acquire(), pool.acquire()).forEach(Lease::close);
        pool.resize(1);
        assertThat(pool.stats()).isEqualTo(new PoolStats(1, 0, 1, 0, 0));
        kept.close();
        assertThat(borrowOnce(pool)).isSameAs(item);
    }

    @Test
    void shrinkingDestroysWhicheverItemsComeBackFirstAndKeepsTheRest() throws Exception {
        Pool<Item> pool = open(immediate().maxSize(3).reset(item -> {}));
        List<Lease<Item>> leases = List.of(pool.acquire(), pool.acquire(), pool.acquire());
        pool.resize(1);
        CompletableFuture<Lease<Item>> waiter = pool.acquireAsync();
        leases.get(2).close();
        await(leases.get(0).closeAsync());
        assertThat(waiter).isNotDone();
        leases.get(1).close();
        assertThat(await(waiter).get().id).isEqualTo(2);
        assertThat(pool.stats()).isEqualTo(new PoolStats(1, 0, 1, 0, 0));
    }

    @Test
    void anItemOrderedBeforeShrinkingIsDestroyedIfItHasNoPlace() throws Exception {
        Pool<Item> pool = open(scripted(orders).maxSize(2).minIdle(2));
        pool.resize(1);
        next(orders).complete(newItem());
        Item surplus = newItem();
        next(orders).complete(surplus);
        await(surplus.closed);
        assertThat(pool.stats().size()).isOne();
    }

    @Test
    void minIdleYieldsToASmallerMaximumAndThenAppliesAgain() {
        Pool<Item> pool = open(immediate().maxSize(4).minIdle(3));
        pool.resize(1);
        assertThat(pool.stats().size()).isOne();
        assertThat(made).hasSize(3);
        pool.resize(10);
        until(() -> pool.stats().idle() == 3);
    }

    @Test
    void aSizeBelowOneIsRefused() {
        Pool<Item> pool = open(immediate());
        assertThatIllegalArgumentException()
                .isThrownBy(() -> pool.resize(0))
                .withMessage("maxSize must be at least 1, but is 0.");
        assertThat(pool.maxSize()).isEqualTo(10);
    }

    @Test
    void retiringReplacesEveryItemAndDisturbsNoBorrower() throws Exception {
        Pool<Item> pool = open(immediate().maxSize(2));
        Lease<Item> held = pool.acquire();
        Item idle = borrowOnce(pool);
        pool.retireAll();
        await(idle.closed);
        Item leased = held.get();
        assertThat(leased.closes).hasValue(0);
        held.close();
        await(leased.closed);
        assertThat(borrowOnce(pool).id).isEqualTo(3);
    }

    @Test
    void anItemOrderedBeforeRetiringIsNeverLent() throws Exception {
        Pool<Item> pool = open(scripted(orders).maxSize(1));
        CompletableFuture<Lease<Item>> waiter = pool.acquireAsync();
        pool.retireAll();
        next(orders).complete(newItem());
        next(orders).complete(newItem());
        assertThat(await(waiter).get().id).isEqualTo(2);
    }

    @Test
    void anItemRetiredWhileItIsValidatedIsNeverLent() throws Exception {
        Pool<Item> pool = open(immediate().maxSize(1).validateAsync(item -> gate.thenApply(open -> true)));
        borrowOnce(pool);
        CompletableFuture<Lease<Item>> waiter = pool.acquireAsync();

        pool.retireAll();
        gate.complete(null);

        assertThat(await(waiter).get().id).isEqualTo(2);
    }

    @Test
    void aClosedPoolIgnoresItsControls() {
        Pool<Item> pool = open(immediate().maxSize(1).minIdle(1));
        pool.close();
        pool.resize(5);
        pool.retireAll();
        assertThat(made).hasSize(1);
    }

    @Test
    void noMoreThanMaxCreatingItemsAreMadeAtOnce() throws Exception {
        Pool<Item> pool = open(scripted(orders).maxCreating(2));
        List<CompletableFuture<Lease<Item>>> waiters =
                IntStream.range(0, 5).mapToObj(i -> pool.acquireAsync()).toList();
        for (int left = 5; left > 0; left--) {
            assertThat(orders).hasSize(Math.min(2, left));
            next(orders).complete(newItem());
        }
        assertThat(waiters).allMatch(CompletableFuture::isDone);
    }
}
