package dev.cistern.pool.test;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.cistern.pool.Lease;
import dev.cistern.pool.Pool;
import dev.cistern.pool.PoolException;
import dev.cistern.pool.PoolStats;
import dev.cistern.pool.PoolTimeoutException;
import java.time.Duration;
import java.util.Queue;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.Future;
import java.util.concurrent.FutureTask;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class QueueTest extends PoolFixture {
    @Test
    void threadsAndFuturesAreServedInArrivalOrder() throws Exception {
        Pool<Item> pool = open(immediate().maxSize(1));
        Lease<Item> held = pool.acquire();
        BlockingQueue<Integer> served = new LinkedBlockingQueue<>();
        for (int i = 1; i <= 8; i++) {
            int place = i;
            Consumer<Lease<Item>> use = lease -> {
                served.add(place);
                lease.close();
            };
            if (place % 3 == 0) {
                pool.acquireAsync().thenAccept(use);
            } else {
                onThread(() -> {
                    use.accept(pool.acquire());
                    return null;
                });
            }
            until(() -> pool.stats().waiting() == place);
        }
        held.close();
        for (int place = 1; place <= 8; place++) {
            assertThat(next(served)).isEqualTo(place);
        }
    }

    @Test
    void nobodyOvertakesAThreadThatHasWaitedAMillisecond() throws Exception {
        Pool<Item> pool = open(immediate().maxSize(1));
        Lease<Item> held = pool.acquire();
        for (int round = 0; round < 20; round++) {
            Future<Lease<Item>> waiter = onThread(pool::acquire);
            until(() -> pool.stats().waiting() == 1);
            assertThat(failureOf(pool.acquireAsync(Duration.ofMillis(2)))).isInstanceOf(PoolTimeoutException.class);
            held.close();
            assertThat(pool.tryAcquire()).isEmpty();
            held = await(waiter);
        }
    }

    @Test
    void aTimeoutNamesThePoolAndItsCounts() throws Exception {
        Pool<Item> pool = open(immediate().maxSize(2).acquireTimeout(SHORT));
        pool.acquire(LONG);
        pool.acquire(LONG);
        pool.acquireAsync(LONG);
        String message = "Pool \"items\" had no item to lend within 40 ms (size 2 of 2, idle 0, leased 2, waiting 1).";
        assertThatThrownBy(pool::acquire)
                .isInstanceOf(PoolTimeoutException.class)
                .hasMessage(message)
                .hasNoCause();
        assertThat(failureOf(pool.acquireAsync()))
                .isInstanceOf(PoolTimeoutException.class)
                .hasMessage(message);
    }

    @Test
    void aShortTimeoutFiresBehindALongOne() throws Exception {
        Pool<Item> pool = open(immediate().maxSize(1));
        pool.acquire();
        CompletableFuture<Lease<Item>> patient = pool.acquireAsync();
        assertThat(failureOf(pool.acquireAsync(SHORT))).isInstanceOf(PoolTimeoutException.class);
        assertThat(failureOf(pool.acquireAsync(Duration.ZERO))).isInstanceOf(PoolTimeoutException.class);
        assertThat(patient).isNotDone();
    }

    @Test
    void aNegativeTimeoutIsRefused() {
        assertThatIllegalArgumentException()
                .isThrownBy(() -> open(immediate()).acquireAsync(Duration.ofMillis(-1)))
                .withMessage("timeout must not be negative, but is -1 ms.");
    }

    @Test
    void aBlockedContinuationStallsNoOtherTimeout() throws Exception {
        Pool<Item> pool = open(immediate().maxSize(1).acquireTimeout(SHORT));
        pool.acquire(LONG);
        Thread tester = Thread.currentThread();
        for (int i = 0; i < 3; i++) {
            pool.acquireAsync().whenComplete((lease, failure) -> {
                if (!Thread.currentThread().equals(tester)) {
                    gate.join();
                }
            });
        }
        assertThat(failureOf(pool.acquireAsync())).isInstanceOf(PoolTimeoutException.class);
    }

    @Test
    void aFutureCompletedFromOutsideLeavesTheQueue() throws Exception {
        Pool<Item> pool = open(immediate().maxSize(1));
        Lease<Item> held = pool.acquire();
        pool.acquireAsync().cancel(false);
        pool.acquireAsync().complete(null);
        assertThat(failureOf(pool.acquireAsync().orTimeout(1, TimeUnit.MILLISECONDS)))
                .isInstanceOf(TimeoutException.class);
        assertThat(pool.stats().waiting()).isZero();

        pool.acquireAsync().obtrudeValue(null);
        held.close();
        assertThat(pool.stats()).isEqualTo(new PoolStats(1, 1, 0, 0, 0));
    }

    @Test
    void anInterruptedThreadLeavesTheQueue() throws Exception {
        Pool<Item> pool = open(immediate().maxSize(1));
        Lease<Item> held = pool.acquire();
        FutureTask<Lease<Item>> waiter = new FutureTask<>(pool::acquire);
        Thread thread = new Thread(waiter);
        thread.start();
        until(() -> pool.stats().waiting() == 1);
        thread.interrupt();
        assertThat(failureOf(waiter)).isInstanceOf(InterruptedException.class);
        held.close();

        Thread.currentThread().interrupt();
        assertThatThrownBy(pool::acquire).isInstanceOf(InterruptedException.class);
        assertThat(pool.stats()).isEqualTo(new PoolStats(1, 1, 0, 0, 0));
    }

    @Test
    void aThreadThatIsServedAsItIsInterruptedGetsTheItemAndKeepsItsFlag() throws Exception {
        Pool<Item> pool = open(immediate().maxSize(1));
        Lease<Item> held = pool.acquire();
        FutureTask<Boolean> waiter = new FutureTask<>(() -> {
            pool.acquire().close();
            return Thread.interrupted();
        });
        AtomicBoolean armed = new AtomicBoolean(true);
        Thread thread = new Thread(waiter) {
            // The waiter asks this after it has looked for an item, and before it leaves the queue.
            @Override
            public boolean isInterrupted() {
                if (equals(Thread.currentThread()) && armed.getAndSet(false)) {
                    held.close();
                    // So new a waiter is only nudged by a return, but any change to the pool serves it.
                    pool.resize(1);
                    interrupt();
                }
                return super.isInterrupted();
            }
        };
        thread.start();

        assertThat(await(waiter)).isTrue();
        assertThat(pool.stats()).isEqualTo(new PoolStats(1, 1, 0, 0, 0));
    }

    @Test
    void maxWaitersRefusesOnlyThoseWhoWouldQueue() throws Exception {
        BlockingQueue<CompletableFuture<Item>> orders = new LinkedBlockingQueue<>();
        Pool<Item> pool = open(scripted(orders).maxSize(1).maxWaiters(1));
        CompletableFuture<Lease<Item>> creating = pool.acquireAsync();
        CompletableFuture<Lease<Item>> queued = pool.acquireAsync();
        assertThat(pool.acquireAsync()).isCompletedExceptionally();

        next(orders).complete(newItem());
        assertThatThrownBy(pool::acquire)
                .isExactlyInstanceOf(PoolException.class)
                .hasMessage("Pool \"items\" has no item to lend and maxWaiters is 1"
                        + " (size 1 of 1, idle 0, leased 1, waiting 1).");
        await(creating).close();
        assertThat(queued).isCompleted();
    }

    @Test
    void withNoWaitersAllowedItemsAreStillMadeAndValidated() throws Exception {
        Pool<Item> pool = open(blocking().maxSize(1).maxWaiters(0).validate(item -> true));
        borrowOnce(pool);
        pool.acquire();
        assertThat(pool.acquireAsync()).isCompletedExceptionally();
    }

    @Test
    void aLongChainOfContinuationsThatReturnTheItemNeedsNoDeepStack() throws Exception {
        Pool<Item> pool = open(immediate().maxSize(1));
        Lease<Item> held = pool.acquire();
        CompletableFuture<?>[] chain = IntStream.range(0, 50_000)
                .mapToObj(i -> pool.acquireAsync().thenAccept(Lease::close))
                .toArray(CompletableFuture<?>[]::new);
        held.close();
        await(CompletableFuture.allOf(chain));
        assertThat(pool.stats()).isEqualTo(new PoolStats(1, 1, 0, 0, 0));
    }

    @Test
    void aContinuationMayReturnItsItemAndBlockForAnother() throws Exception {
        Pool<Item> pool = open(immediate().maxSize(1));
        Lease<Item> held = pool.acquire();
        CompletableFuture<Item> again = pool.acquireAsync().thenApply(lease -> {
            lease.close();
            return pool.acquireAsync().join().get();
        });
        pool.acquireAsync().thenAccept(Lease::close);
        held.close();
        assertThat(await(again).id).isEqualTo(1);
    }

    @Test
    void moreBorrowersThanThreadsAllFinishOnOneThread() throws Exception {
        Pool<Item> pool = open(immediate().maxSize(2));
        Queue<Runnable> eventLoop = new ConcurrentLinkedQueue<>();
        CompletableFuture<?>[] borrowers = IntStream.range(0, 1000)
                .mapToObj(i -> pool.acquireAsync().thenAcceptAsync(Lease::close, eventLoop::add))
                .toArray(CompletableFuture<?>[]::new);
        while (!eventLoop.isEmpty()) {
            eventLoop.remove().run();
        }
        assertThat(CompletableFuture.allOf(borrowers)).isCompleted();
    }
}
