package dev.cistern.pool.test;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.cistern.pool.Lease;
import dev.cistern.pool.Pool;
import dev.cistern.pool.PoolBuilder;
import dev.cistern.pool.PoolListener;
import dev.cistern.pool.PoolStats;
import dev.cistern.pool.PoolTimeoutException;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Function;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class HookTest extends PoolFixture {
    private final BlockingQueue<CompletableFuture<Boolean>> verdicts = new LinkedBlockingQueue<>();

    @Test
    void itemsThatFailValidationAreDestroyedAndReplaced() throws Exception {
        Pool<Item> pool = open(immediate().maxSize(1).validate(item -> {
            if (item.id == 2) {
                throw new IOException();
            }
            return item.id != 1;
        }));
        assertThat(List.of(borrowOnce(pool), borrowOnce(pool), borrowOnce(pool), borrowOnce(pool)))
                .extracting(item -> item.id)
                .containsExactly(1, 2, 3, 3);
    }

    @Test
    void aCallerCancelledDuringValidationLeavesTheItemToTheNext() throws Exception {
        Pool<Item> pool = open(immediate().maxSize(1).hookTimeout(LONG).validateAsync(item -> order(verdicts)));
        Item item = borrowOnce(pool);
        pool.acquireAsync().cancel(true);
        CompletableFuture<Lease<Item>> next = pool.acquireAsync();
        assertThat(next).isNotDone();
        next(verdicts).complete(true);
        assertThat(await(next).get()).isSameAs(item);
    }

    @Test
    void theCallersDeadlineCoversABlockingValidation() throws Exception {
        Pool<Item> pool = open(immediate().maxSize(1).hookTimeout(LONG).validate(item -> gate.join() == null));
        Item item = borrowOnce(pool);
        assertThatThrownBy(() -> pool.acquire(SHORT)).isInstanceOf(PoolTimeoutException.class);
        gate.complete(null);
        assertThat(borrowOnce(pool)).isSameAs(item);
    }

    @Test
    void aHungValidationIsInterruptedAndItsItemReplaced() throws Exception {
        Pool<Item> pool =
                open(immediate().maxSize(1).hookTimeout(Duration.ofMillis(300)).validate(item -> gate.get() == null));
        borrowOnce(pool);
        assertThat(borrowOnce(pool).id).isEqualTo(2);
        until(() -> pool.stats().abandoned() == 0);
        until(() -> log.contains("Pool \"items\" gave up a validate hook after 300 ms."));
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void aValidationThatIsGivenUpBeforeItBeginsNeverSeesTheDestroyedItem(boolean async) throws Exception {
        Queue<Item> tested = new ConcurrentLinkedQueue<>();
        // The condition holds the validation up, as a busy machine might.
        PoolBuilder<Item> builder =
                immediate().maxSize(1).hookTimeout(SHORT).validateWhen(item -> item.closed.join() == null);
        Pool<Item> pool = open(
                async
                        ? builder.validateAsync(item -> CompletableFuture.completedFuture(tested.add(item)))
                        : builder.validate(tested::add));
        Lease<Item> lease = pool.acquire();
        CompletableFuture<Lease<Item>> waiter = pool.acquireAsync();

        lease.close();

        assertThat(await(waiter).get().id).isEqualTo(2);
        until(() -> pool.stats().abandoned() == 0);
        assertThat(tested).isEmpty();
    }

    @Test
    void aDestroyHookThatIsGivenUpBeforeItBeginsStillRuns() throws Exception {
        Pool<Item> pool = open(immediate().hookTimeout(SHORT));
        pool.addListener(new PoolListener() {
            @Override
            public void destroyed() {
                until(() -> pool.stats().abandoned() == 1);
            }
        });
        Lease<Item> lease = pool.acquire();
        Item item = lease.get();

        lease.invalidate();

        await(item.closed);
    }

    @Test
    void tryAcquireSkipsItemsThatFailValidation() {
        Pool<Item> pool = open(immediate().maxSize(3).minIdle(3).validate(item -> item.id >= 3));
        assertThat(pool.tryAcquire().orElseThrow().get().id).isGreaterThanOrEqualTo(3);
    }

    @Test
    void tryAcquireLeavesASlowValidationToThePool() throws Exception {
        Pool<Item> pool = open(immediate().acquireTimeout(SHORT).validateAsync(item -> order(verdicts)));
        borrowOnce(pool);
        assertThat(pool.tryAcquire()).isEmpty();
        next(verdicts).complete(true);
        assertThat(pool.stats()).isEqualTo(new PoolStats(1, 1, 0, 0, 0));
    }

    @Test
    void conditionsSpareCleanItemsEveryHook() throws Exception {
        Queue<String> calls = new ConcurrentLinkedQueue<>();
        Pool<Item> pool = open(immediate()
                .maxSize(1)
                .validate(item -> calls.add("validate"))
                .validateWhen(item -> item.dirty)
                .reset(item -> calls.add("reset"))
                .resetWhen(item -> item.dirty));
        Lease<Item> first = pool.acquire();
        CompletableFuture<Lease<Item>> second = pool.acquireAsync();
        assertThat(first.closeAsync()).isCompleted();
        assertThat(second).isCompleted();
        assertThat(calls).isEmpty();

        second.join().get().dirty = true;
        await(second.join().closeAsync());
        pool.acquire();
        assertThat(calls).containsExactly("reset", "validate");
    }

    @Test
    void aBlockingCloseResetsInlineAndAnAsyncOneDoesNot() throws Exception {
        BlockingQueue<Thread> threads = new LinkedBlockingQueue<>();
        Pool<Item> pool = open(immediate().reset(item -> threads.add(Thread.currentThread())));
        borrowOnce(pool);
        assertThat(next(threads)).isSameAs(Thread.currentThread());
        await(pool.acquire().closeAsync());
        assertThat(next(threads)).isNotSameAs(Thread.currentThread()).matches(Thread::isDaemon);
        assertThat(pool.stats().idle()).isOne();
    }

    @Test
    void asyncHooksRunOnTheTriggeringThreadAndOutsideTheLock() throws Exception {
        List<Thread> threads = new ArrayList<>();
        AtomicReference<Pool<Item>> self = new AtomicReference<>();
        Function<Item, CompletableFuture<Boolean>> hook = item -> {
            CompletableFuture.supplyAsync(self.get()::stats).join();
            return CompletableFuture.completedFuture(threads.add(Thread.currentThread()));
        };
        self.set(open(immediate()
                .validateAsync(hook)
                .resetAsync(hook)
                .destroyAsync(item -> hook.apply(item).thenRun(item::close))));
        assertThat(self.get().acquireAsync().getNow(null).closeAsync()).isCompleted();
        self.get().acquireAsync().getNow(null).invalidate();
        assertThat(threads).hasSize(3).containsOnly(Thread.currentThread());
    }

    @Test
    void returningABrokenItemWhileTheServerIsDownDoesNotThrow() throws Exception {
        Pool<Item> pool = open(immediate()
                .maxSize(1)
                .reset(item -> {
                    throw new IOException();
                })
                .destroy(item -> {
                    item.close();
                    throw new IOException();
                }));
        await(borrowOnce(pool).closed);
        await(pool.acquire().closeAsync());
        assertThat(pool.acquire().get().id).isEqualTo(3);
        until(() -> log.contains("Pool \"items\" could not destroy an item."));
        assertThat(log).contains("Pool \"items\" destroyed an item whose reset failed.");
    }

    @Test
    void aHungInlineResetLosesItsPlace() throws Exception {
        Pool<Item> pool = open(immediate().maxSize(1).hookTimeout(SHORT).reset(item -> gate.join()));
        Lease<Item> lease = pool.acquire();
        Future<Object> returning = onThread(Executors.callable(lease::close));
        assertThat(pool.acquire().get().id).isEqualTo(2);
        assertThat(pool.stats().abandoned()).isPositive();
        gate.complete(null);
        await(returning);
        until(() -> pool.stats().equals(new PoolStats(1, 0, 1, 0, 0)));
    }

    @Test
    void capacityComesBackWhenBothResetAndDestroyHang() throws Exception {
        Pool<Item> pool = open(immediate()
                .maxSize(1)
                .hookTimeout(SHORT)
                .resetAsync(item -> gate)
                .destroyAsync(item -> gate.thenRun(item::close)));
        await(pool.acquire().closeAsync());
        assertThat(pool.acquire().get().id).isEqualTo(2);
        assertThat(pool.stats().abandoned()).isEqualTo(2);
    }

    @Test
    void aDestroyHookThatFailsAfterItWasGivenUpIsStillLogged() throws Exception {
        CompletableFuture<Void> hook = new CompletableFuture<>();
        Pool<Item> pool = open(immediate().hookTimeout(Duration.ofMillis(20)).destroyAsync(item -> {
            item.close();
            return hook;
        }));
        pool.acquire().invalidate();
        until(() -> pool.stats().abandoned() == 1);

        hook.completeExceptionally(new IOException());

        until(() -> log.contains("Pool \"items\" could not destroy an item."));
    }
}
