package dev.cistern.pool.test;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.cistern.pool.Lease;
import dev.cistern.pool.Pool;
import dev.cistern.pool.PoolBuilder;
import dev.cistern.pool.PoolClosedException;
import dev.cistern.pool.PoolStats;
import dev.cistern.pool.PoolTimeoutException;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledForJreRange;
import org.junit.jupiter.api.condition.JRE;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

@SuppressWarnings("ThreadPriorityCheck") // Yields are there to vary the interleaving.
class StressTest extends PoolFixture {
    @Test
    void aReturnThatRacesACancellationLosesNoItem() throws Exception {
        Pool<Item> pool = open(immediate().maxSize(1));
        ExecutorService other = Executors.newSingleThreadExecutor();
        for (int round = 0; round < 10_000; round++) {
            Lease<Item> held = pool.tryAcquire().orElseThrow();
            CompletableFuture<Lease<Item>> waiter = pool.acquireAsync();
            race(other, held::close, () -> waiter.cancel(false));
            if (!waiter.isCancelled()) {
                waiter.join().close();
            }
        }
        other.shutdown();
        assertThat(pool.stats()).isEqualTo(new PoolStats(1, 1, 0, 0, 0));
    }

    @Test
    void aReturnThatRacesAnArrivalStrandsNoWaiter() throws Exception {
        Pool<Item> pool = open(immediate().maxSize(1));
        ExecutorService other = Executors.newSingleThreadExecutor();
        AtomicReference<CompletableFuture<Lease<Item>>> request = new AtomicReference<>(pool.acquireAsync());
        for (int round = 0; round < 10_000; round++) {
            race(other, request.get().join()::close, () -> request.set(pool.acquireAsync()));
            assertThat(request.get()).isCompleted();
        }
        other.shutdown();
    }

    @Test
    void ofTwoRacingClosesOnlyOneResets() throws Exception {
        AtomicInteger resets = new AtomicInteger();
        Pool<Item> pool = open(immediate().maxSize(1).reset(item -> resets.incrementAndGet()));
        ExecutorService other = Executors.newSingleThreadExecutor();
        for (int round = 1; round <= 5000; round++) {
            Lease<Item> lease = pool.acquire();
            race(other, lease::close, lease::close);
            assertThat(resets).hasValue(round);
        }
        other.shutdown();
    }

    @Test
    void contendingThreadsAreAllWoken() throws Exception {
        Pool<Item> pool = open(immediate().maxSize(2).acquireTimeout(Duration.ofSeconds(9)));
        runAll(Executors.newCachedThreadPool(), 16, seed -> {
            for (int i = 0; i < 5000; i++) {
                try (Lease<Item> lease = pool.acquire()) {
                    use(lease.get(), i % 64 == 0);
                }
            }
        });
        assertThat(pool.stats().leased()).isZero();
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void mixedCallersWithTimeoutsInterruptsAndCancellationLoseNothing(boolean withHooks) throws Exception {
        AtomicInteger alive = new AtomicInteger();
        AtomicInteger mostAlive = new AtomicInteger();
        PoolBuilder<Item> builder = Pool.builder(() -> {
                    if (!made.isEmpty() && oneIn(50)) {
                        throw new IOException();
                    }
                    mostAlive.accumulateAndGet(alive.incrementAndGet(), Math::max);
                    return newItem();
                })
                .maxSize(3)
                .maxAbandoned(0)
                .destroy(item -> {
                    use(item, false);
                    item.close();
                    alive.decrementAndGet();
                });
        if (withHooks) {
            builder.validate(item -> use(item, false) && !oneIn(30))
                    .validateWhen(item -> oneIn(3))
                    .reset(item -> use(item, false))
                    .resetWhen(item -> oneIn(3))
                    .idleTimeout(Duration.ofMillis(2))
                    .maxLifetime(Duration.ofMillis(10));
        }
        Pool<Item> pool = open(builder);
        // Until the pool has its first item, a failure of the factory would go to a caller.
        borrowOnce(pool);
        List<Thread> callers = new CopyOnWriteArrayList<>();
        runAll(Executors.newCachedThreadPool(), 12, seed -> {
            callers.add(Thread.currentThread());
            SplittableRandom random = new SplittableRandom(seed);
            for (int i = 0; i < 1500; i++) {
                if (random.nextInt(20) == 0) {
                    callers.get(random.nextInt(callers.size())).interrupt();
                }
                borrowSomehow(pool, random).ifPresent(lease -> returnSomehow(lease, random));
            }
        });
        until(() -> pool.stats().leased() == 0 && pool.stats().waiting() == 0);
        assertThat(List.of(pool.acquire(), pool.acquire(), pool.acquire())).allSatisfy(Lease::close);
        pool.close();
        assertThat(alive).hasValue(0);
        assertThat(mostAlive).hasValue(3);
        assertThat(made).allSatisfy(item -> assertThat(item.holders).hasValue(0));
    }

    @Test
    void resizingAndRetiringUnderLoadLoseNothingAndEveryEventIsHeard() throws Exception {
        Map<String, Integer> events = new ConcurrentHashMap<>();
        Pool<Item> pool = open(blocking()
                .maxSize(3)
                .minIdle(2)
                .maxCreating(2)
                .keepalive(Duration.ofMillis(1))
                .leakThreshold(LONG)
                .listener(new ListenerTest.Recorder(event -> events.merge(event, 1, Integer::sum)))
                .validate(item -> use(item, false))
                .validateWhen(item -> oneIn(3))
                .reset(item -> use(item, false))
                .resetWhen(item -> oneIn(3)));
        runAll(Executors.newCachedThreadPool(), 8, seed -> {
            SplittableRandom random = new SplittableRandom(seed);
            for (int i = 0; i < 1000; i++) {
                switch (random.nextInt(40)) {
                    case 0 -> pool.retireAll();
                    case 1, 2, 3 -> pool.resize(1 + random.nextInt(5));
                    default -> borrowSomehow(pool, random).ifPresent(lease -> returnSomehow(lease, random));
                }
            }
        });
        pool.resize(2);
        List<Lease<Item>> all = List.of(pool.acquire(), pool.acquire());
        assertThatThrownBy(() -> pool.acquire(SHORT)).isInstanceOf(PoolTimeoutException.class);
        all.forEach(Lease::close);
        pool.close();
        until(() -> events.get("acquired").equals(events.get("returned")) && events.get("destroyed") == made.size());
        assertThat(events).containsEntry("created", made.size());
        assertThat(made).allSatisfy(item -> assertThat(item.holders).hasValue(0));
    }

    @Test
    void aReturnThatRacesAShrinkLeavesExactlyTheNewSize() throws Exception {
        Pool<Item> pool =
                open(immediate().destroyAsync(item -> CompletableFuture.runAsync(item::close, Runnable::run)));
        ExecutorService other = Executors.newSingleThreadExecutor();
        Lease<Item> kept = pool.acquire();
        for (int round = 0; round < 3000; round++) {
            pool.resize(2);
            race(other, pool.acquire()::close, () -> pool.resize(1));
            assertThat(pool.stats()).isEqualTo(new PoolStats(1, 0, 1, 0, 0));
        }
        other.shutdown();
        assertThat(kept.get().id).isOne();
    }

    @Test
    void aCloseThatRacesBorrowersDestroysEverythingAndStrandsNobody() throws Exception {
        for (int round = 0; round < 100; round++) {
            Pool<Item> pool = open(blocking().maxSize(2).closeTimeout(LONG).reset(item -> use(item, false)));
            runAll(
                    Executors.newCachedThreadPool(),
                    4,
                    seed -> assertThatThrownBy(() -> {
                                for (int i = 0; ; i++) {
                                    borrowOnce(pool);
                                    if (i == 20) {
                                        pool.close();
                                    }
                                }
                            })
                            .isInstanceOf(PoolClosedException.class));
            assertThat(made).allMatch(item -> item.closes.get() == 1);
        }
    }

    @Test
    @EnabledForJreRange(min = JRE.JAVA_21)
    void thousandsOfVirtualThreadsShareAFewItems() throws Exception {
        Pool<Item> pool = open(blocking().maxSize(4).reset(item -> use(item, true)));
        Object virtual =
                Executors.class.getMethod("newVirtualThreadPerTaskExecutor").invoke(null);
        runAll((ExecutorService) virtual, 10_000, seed -> {
            try (Lease<Item> lease = pool.acquire()) {
                use(lease.get(), true);
            }
        });
        assertThat(pool.stats().leased()).isZero();
        assertThat(made).hasSizeBetween(1, 4);
    }

    private static Optional<Lease<Item>> borrowSomehow(Pool<Item> pool, SplittableRandom random) {
        Duration timeout = random.nextBoolean() ? LONG : Duration.ofNanos(random.nextInt(200_000));
        try {
            return switch (random.nextInt(4)) {
                case 0 -> pool.tryAcquire();
                case 1 -> Optional.of(pool.acquire(timeout));
                case 2 -> Optional.of(pool.acquireAsync(timeout).join());
                default -> {
                    CompletableFuture<Lease<Item>> request = pool.acquireAsync(timeout);
                    Thread.yield();
                    yield request.cancel(false) ? Optional.empty() : Optional.of(request.join());
                }
            };
        } catch (InterruptedException e) {
            return Optional.empty();
        } catch (PoolTimeoutException | CompletionException e) {
            assertThat(e instanceof CompletionException ? e.getCause() : e).isInstanceOf(PoolTimeoutException.class);
            assertThat(timeout).isNotEqualTo(LONG);
            return Optional.empty();
        }
    }

    private static void returnSomehow(Lease<Item> lease, SplittableRandom random) {
        use(lease.get(), random.nextBoolean());
        switch (random.nextInt(30)) {
            case 0 -> lease.invalidate();
            case 1, 2, 3, 4, 5, 6, 7, 8 -> lease.closeAsync();
            default -> lease.close();
        }
        lease.close();
    }

    /** A clash leaves {@code holders} above zero, so that it shows even if the pool swallows the error. */
    private static boolean use(Item item, boolean slowly) {
        if (item.holders.incrementAndGet() != 1 || item.closes.get() != 0) {
            throw new AssertionError("Item " + item.id + " has two holders, or was destroyed.");
        }
        if (slowly) {
            Thread.yield();
        }
        return item.holders.decrementAndGet() == 0;
    }

    private static boolean oneIn(int odds) {
        return ThreadLocalRandom.current().nextInt(odds) == 0;
    }

    private static void race(ExecutorService other, Runnable there, Runnable here) throws Exception {
        AtomicBoolean started = new AtomicBoolean();
        Future<?> done = other.submit(() -> {
            started.set(true);
            jitter();
            there.run();
        });
        // A bounded spin, since on a busy machine the other thread may need this core.
        for (int spins = 0; spins < 2000 && !started.get(); spins++) {
            Thread.onSpinWait();
        }
        jitter();
        here.run();
        await(done);
    }

    private static void jitter() {
        for (int spins = ThreadLocalRandom.current().nextInt(16); spins > 0; spins--) {
            Thread.onSpinWait();
        }
    }

    private static void runAll(ExecutorService executor, int count, Caller caller) throws Exception {
        List<Future<?>> results = new ArrayList<>();
        for (int i = 0; i < count; i++) {
            int seed = i;
            results.add(executor.submit(() -> {
                caller.run(seed);
                return null;
            }));
        }
        executor.shutdown();
        for (Future<?> result : results) {
            result.get();
        }
    }

    private interface Caller {
        void run(int seed) throws Exception;
    }
}
