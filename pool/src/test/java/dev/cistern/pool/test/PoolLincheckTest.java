package dev.cistern.pool.test;

import dev.cistern.pool.Lease;
import dev.cistern.pool.Pool;
import dev.cistern.pool.PoolStats;
import java.time.Duration;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.TimeUnit;
import org.jetbrains.lincheck.datastructures.ModelCheckingOptions;
import org.jetbrains.lincheck.datastructures.Operation;
import org.jetbrains.lincheck.datastructures.Validate;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

/**
 * Explores interleavings on a pool of one or two items, of which the first starts leased. The pool has no time limit and
 * no blocking code, so it starts no thread. A hand-over takes several steps, so the operations return nothing and
 * {@link #nothingIsLost} judges the state they leave.
 */
public class PoolLincheckTest {
    private static final Duration FOREVER = ChronoUnit.FOREVER.getDuration();
    private static final int DEPTH = Integer.getInteger("cistern.lincheck.depth", 1);

    private final Queue<Item> made = new ConcurrentLinkedQueue<>();
    private final Pool<Item> pool = Pool.<Item>asyncBuilder(() -> {
                Item item = new Item(0);
                made.add(item);
                return CompletableFuture.completedFuture(item);
            })
            .maxSize(1)
            .acquireTimeout(FOREVER)
            .createTimeout(FOREVER)
            .hookTimeout(FOREVER)
            .closeTimeout(FOREVER)
            .destroyAsync(item -> CompletableFuture.completedFuture(item.closes.incrementAndGet()))
            .build();
    private final CompletableFuture<Lease<Item>> first = pool.acquireAsync();
    private final Queue<CompletableFuture<Lease<Item>>> requests = new ConcurrentLinkedQueue<>(List.of(first));
    private volatile CompletableFuture<Lease<Item>> latest = first;
    private volatile boolean closed;
    private volatile boolean retired;

    @Operation
    public void request() {
        CompletableFuture<Lease<Item>> request = pool.acquireAsync();
        requests.add(request);
        latest = request;
    }

    @Operation
    public void cancel() {
        latest.cancel(false);
    }

    @Operation
    public void giveBack() {
        first.join().close();
    }

    @Operation
    public void invalidate() {
        first.join().invalidate();
    }

    @Operation
    public void grow() {
        pool.resize(2);
    }

    @Operation
    public void shrink() {
        pool.resize(1);
    }

    @Operation
    public void retireAll() {
        retired = true;
        pool.retireAll();
    }

    @Operation
    public void closePool() {
        closed = true;
        pool.closeAsync();
    }

    @Validate
    public void nothingIsLost() {
        int holders = 0;
        int waiting = 0;
        boolean firstItemIsHeld = false;
        for (CompletableFuture<Lease<Item>> request : requests) {
            waiting += request.isDone() ? 0 : 1;
            if (request.isDone() && !request.isCompletedExceptionally() && isLive(request.join())) {
                holders++;
                firstItemIsHeld |= request.join().get().equals(made.element());
            }
        }
        int alive = 0;
        for (Item item : made) {
            check(item.closes.get() <= 1, "an item was destroyed twice");
            alive += 1 - item.closes.get();
        }
        PoolStats stats = pool.stats();
        check(alive <= 2 && alive == holders + stats.idle(), "an item is lost or shared");
        check(alive <= pool.maxSize() || stats.idle() == 0, "a surplus item is idle");
        check(!retired || firstItemIsHeld || made.element().closes.get() == 1, "a retired item was kept");
        check(waiting == stats.waiting() && (waiting == 0 || holders >= pool.maxSize()), "a waiter is stranded");
        check(!closed || waiting + stats.idle() == 0, "the closed pool has waiters or idle items");
        check(!closed || pool.closeAsync().isDone() == (holders == 0), "the close ended early or not at all");
    }

    @Test
    @Timeout(value = 30, unit = TimeUnit.MINUTES) // Leaves room for a deep run. Lincheck detects hangs itself.
    void noInterleavingLosesAnItemOrStrandsAWaiter() {
        new ModelCheckingOptions()
                .threads(2)
                .actorsPerThread(2)
                .actorsBefore(1)
                .actorsAfter(0)
                .iterations(20)
                .invocationsPerIteration(60 * DEPTH)
                .check(getClass());
    }

    private static boolean isLive(Lease<Item> lease) {
        try {
            return lease.get() != null;
        } catch (IllegalStateException ended) {
            return false;
        }
    }

    private static void check(boolean condition, String otherwise) {
        if (!condition) {
            throw new IllegalStateException(otherwise);
        }
    }
}
