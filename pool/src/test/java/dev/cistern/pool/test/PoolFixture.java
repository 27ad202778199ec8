package dev.cistern.pool.test;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import dev.cistern.pool.Lease;
import dev.cistern.pool.Pool;
import dev.cistern.pool.PoolBuilder;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.BooleanSupplier;
import java.util.logging.Logger;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;

/** Makes pools, and checks after each test that every item they made was destroyed exactly once. */
abstract class PoolFixture {
    static final Duration SHORT = Duration.ofMillis(40);
    static final Duration LONG = Duration.ofSeconds(20);

    final Queue<Item> made = new ConcurrentLinkedQueue<>();
    final Queue<String> log = new ConcurrentLinkedQueue<>();
    final Queue<Throwable> loggedFailures = new ConcurrentLinkedQueue<>();

    /** Hung hooks wait here until the test opens it or ends. */
    final CompletableFuture<Void> gate = new CompletableFuture<>();

    private final AtomicInteger ids = new AtomicInteger();
    private final List<Pool<?>> pools = new ArrayList<>();
    private final Queue<CompletableFuture<Item>> scriptedCreations = new ConcurrentLinkedQueue<>();
    private final Logger logger = Logger.getLogger("dev.cistern.pool");

    @BeforeEach
    final void captureLog() {
        logger.setFilter(entry -> {
            if (entry.getThrown() != null) {
                loggedFailures.add(entry.getThrown());
            }
            return !log.add(entry.getMessage());
        });
    }

    @AfterEach
    final void everyItemIsDestroyedOnce() throws Exception {
        gate.complete(null);
        pools.forEach(Pool::closeAsync);
        scriptedCreations.forEach(creation -> creation.cancel(false));
        pools.forEach(Pool::close);
        for (Item item : made) {
            await(item.closed);
            assertThat(item.closes).hasValue(1);
        }
    }

    Item newItem() {
        Item item = new Item(ids.incrementAndGet());
        made.add(item);
        return item;
    }

    PoolBuilder<Item> blocking() {
        return Pool.builder(this::newItem).name("items").closeTimeout(Duration.ZERO);
    }

    /** Its items are made on the calling thread, so a test of it runs in a fixed order. */
    PoolBuilder<Item> immediate() {
        return Pool.<Item>asyncBuilder(() -> CompletableFuture.completedFuture(newItem()))
                .name("items")
                .closeTimeout(Duration.ZERO);
    }

    /** Each creation is a future in {@code orders}, for the test to complete. */
    PoolBuilder<Item> scripted(BlockingQueue<CompletableFuture<Item>> orders) {
        return Pool.<Item>asyncBuilder(() -> {
                    CompletableFuture<Item> creation = order(orders);
                    scriptedCreations.add(creation);
                    return creation;
                })
                .name("items")
                .closeTimeout(Duration.ZERO);
    }

    Pool<Item> open(PoolBuilder<Item> builder) {
        Pool<Item> pool = builder.build();
        pools.add(pool);
        return pool;
    }

    static <R> CompletableFuture<R> order(BlockingQueue<CompletableFuture<R>> orders) {
        CompletableFuture<R> order = new CompletableFuture<>();
        orders.add(order);
        return order;
    }

    static <R> R next(BlockingQueue<R> queue) throws InterruptedException {
        R head = queue.poll(10, TimeUnit.SECONDS);
        assertThat(head).isNotNull();
        return head;
    }

    static Item borrowOnce(Pool<Item> pool) throws InterruptedException {
        try (Lease<Item> lease = pool.acquire(LONG)) {
            return lease.get();
        }
    }

    static <R> R await(Future<R> future) throws Exception {
        return future.get(10, TimeUnit.SECONDS);
    }

    static Throwable failureOf(Future<?> future) {
        Throwable thrown = catchThrowable(() -> await(future));
        assertThat(thrown).isInstanceOf(ExecutionException.class);
        return thrown.getCause();
    }

    static <R> Future<R> onThread(Callable<R> work) {
        FutureTask<R> task = new FutureTask<>(work);
        new Thread(task).start();
        return task;
    }

    /** For states that the pool reaches without telling anyone. */
    @SuppressWarnings("ThreadPriorityCheck") // The yield only spares a core; nothing depends on it.
    static void until(BooleanSupplier condition) {
        long start = System.nanoTime();
        while (!condition.getAsBoolean()) {
            assertThat(Duration.ofNanos(System.nanoTime() - start)).isLessThan(Duration.ofSeconds(10));
            Thread.yield();
        }
    }
}
