package dev.cistern.cache.test;

import static dev.cistern.cache.test.ScriptedStore.holding;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.cistern.cache.Cache;
import dev.cistern.cache.CacheException;
import dev.cistern.cache.CacheFault;
import dev.cistern.cache.CacheStats;
import dev.cistern.cache.Memo;
import dev.cistern.container.Bindings;
import dev.cistern.container.Container;
import dev.cistern.container.Registry;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeoutException;
import java.util.logging.Logger;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class StoreFaultsTest {
    private final ScriptedStore store = new ScriptedStore(true);
    private final ManualClock clock = new ManualClock();
    private final BlockingQueue<CacheFault> faults = new LinkedBlockingQueue<>();
    private final CountDownLatch reached = new CountDownLatch(1);
    private final CountDownLatch gate = new CountDownLatch(1);
    private Cache cache;

    private Memo<String> memo(long timeoutMillis) {
        cache = Cache.builder(store)
                .namespace("faulty")
                .clock(clock)
                .storeTimeout(Duration.ofMillis(timeoutMillis))
                .onFault(faults::add)
                .build();
        return cache.memo("f", String.class);
    }

    private static long threads() {
        return Thread.getAllStackTraces().keySet().stream()
                .filter(thread -> thread.getName().startsWith("cistern-cache-faulty"))
                .count();
    }

    @AfterEach
    void noThreadIsLeft() {
        cache.close();
        assertThat(threads()).isZero();
    }

    private static List<String> logOf(Runnable work) {
        List<String> logged = new CopyOnWriteArrayList<>();
        Logger logger = Logger.getLogger("dev.cistern.cache");
        logger.setFilter(line -> !logged.add(line.getMessage()));
        try {
            work.run();
        } finally {
            logger.setFilter(null);
        }
        return logged;
    }

    /** Its faults come on the caller's thread. */
    private static ScriptedStore brokenInline() {
        ScriptedStore broken = new ScriptedStore(false);
        broken.before = call -> {
            throw new IOException("down");
        };
        return broken;
    }

    @Test
    void aStoreThatIsDownIsReportedEachTimeAndUsedAgainLater() throws InterruptedException {
        Memo<String> memo = memo(30_000);
        IOException down = new IOException("down");
        store.before = call -> {
            throw down;
        };
        for (int i = 0; i < 4; i++) {
            assertThat(memo.get(() -> "computed")).isEqualTo("computed");
            assertThat(List.of(faults.take(), faults.take())).allMatch(fault -> fault.cause() == down);
        }
        assertThatThrownBy(memo::invalidateAll)
                .isInstanceOf(CacheException.class)
                .hasCause(down);
        store.before = call -> {};
        memo.get(() -> "kept");

        assertThat(memo.get(() -> "unused")).isEqualTo("kept");
        assertThat(cache.stats()).isEqualTo(new CacheStats(1, 5, 9));
    }

    @Test
    void withNoListenerFaultsAreLoggedOnceAMinute() {
        cache = Cache.builder(brokenInline()).clock(clock).build();

        List<String> logged = logOf(() -> {
            for (int i = 0; i < 4; i++) {
                clock.advance(Duration.ofSeconds(20));
                cache.memo("f", String.class).get(() -> "computed");
            }
        });

        assertThat(logged).hasSize(2).last().asString().endsWith("5 more of this kind went unlogged.");
    }

    @Test
    void aListenerGivenInTheBindingsTakesThePlaceOfTheLog() {
        Bindings caching = Cache.bindings("shop", StoreFaultsTest::brokenInline, it -> it.onFault(faults::add));
        try (Container app = Container.of(Registry.of(caching)).start()) {
            cache = app.get(Cache.class);

            assertThat(logOf(() -> cache.memo("f", String.class).get(() -> "computed")))
                    .isEmpty();
        }

        assertThat(faults).hasSize(2).allMatch(fault -> fault.function().equals("f"));
    }

    @Test
    void aStoreThatHangsHoldsAFewThreadsAndNoCaller() {
        Memo<String> memo = memo(50);
        store.before = call -> gate.await();

        List<CompletableFuture<String>> calls = IntStream.range(0, 200)
                .mapToObj(i -> memo.getAsync(
                        () -> CompletableFuture.completedFuture(
                                Thread.currentThread().getName()),
                        i))
                .toList();

        assertThat(calls).noneMatch(call -> call.join().startsWith("cistern-cache"));
        assertThat(memo.get(() -> "computed")).isEqualTo("computed");
        assertThat(threads()).isLessThanOrEqualTo(9);
        assertThat(faults).isNotEmpty().allMatch(fault -> fault.cause() instanceof TimeoutException);
        assertThatThrownBy(() -> memo.invalidate(1)).isInstanceOf(CacheException.class);
    }

    @Test
    void aPendingWriteServesCallsUntilItsExpiryAndIsDrainedByClosing() throws InterruptedException {
        Memo<String> memo = memo(30_000).expiry(Duration.ofSeconds(1));
        store.before = holding("write", reached, gate);
        memo.get(() -> "first");
        assertThat(memo.get(() -> "unused")).isEqualTo("first");
        clock.advance(Duration.ofSeconds(1));
        assertThat(memo.get(() -> "second")).isEqualTo("second");
        IntStream.range(0, 3).forEach(i -> memo.get(() -> "more", i));

        Thread closer = new Thread(cache::close);
        closer.start();
        while (closer.getState() != Thread.State.TIMED_WAITING && closer.isAlive()) {
            Thread.onSpinWait();
        }
        gate.countDown();
        closer.join();

        assertThat(store.entries).hasSize(4);
        assertThat(store.closed).isFalse();
        assertThat(faults).isEmpty();
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void anInvalidationIsNotUndoneByAPendingWrite(boolean all) throws InterruptedException {
        Memo<String> memo = memo(30_000);
        store.before = holding("write", reached, gate);
        memo.get(() -> "old");
        reached.await();

        CompletableFuture<Void> invalidation = all ? memo.invalidateAllAsync() : memo.invalidateAsync();
        cache.memo("g", String.class).invalidateAll();
        assertThat(invalidation).isNotDone();
        gate.countDown();
        invalidation.join();

        assertThat(memo.get(() -> "new")).isEqualTo("new");
    }

    @Test
    void anInvalidationFailsWhileAnOverdueWriteCouldStillUndoIt() throws InterruptedException {
        Memo<String> memo = memo(100);
        store.before = holding("write", reached, gate);
        // On a busy machine, a write's time may be up before it has begun.
        do {
            memo.get(() -> "old");
            CacheFault fault;
            do {
                fault = faults.take();
            } while (!fault.message().contains("could not write"));
        } while (reached.getCount() > 0);

        assertThatThrownBy(memo::invalidate)
                .isInstanceOf(CacheException.class)
                .hasCauseInstanceOf(TimeoutException.class);
    }

    @Test
    void aCallAfterAnInvalidationDoesNotJoinOneThatReadTheOldEntry() throws InterruptedException {
        memo(30_000).get(() -> "old");
        cache.close();
        Memo<String> memo = memo(30_000);
        CountDownLatch removal = new CountDownLatch(1);
        store.before = holding("remove", new CountDownLatch(1), removal);
        store.after = holding("read", reached, gate);

        CompletableFuture<Void> invalidation = memo.invalidateAsync();
        CompletableFuture<String> during = memo.getAsync(CompletableFuture::new);
        reached.await();
        removal.countDown();
        invalidation.join();
        CompletableFuture<String> afterwards = memo.getAsync(() -> CompletableFuture.completedFuture("new"));
        gate.countDown();

        assertThat(List.of(during.join(), afterwards.join())).containsExactly("old", "new");
    }

    @Test
    void whatHasExpiredIsRemovedAtTheFirstWriteAndEveryTenMinutes() {
        Memo<String> memo = memo(30_000);
        for (int i = 0; i < 4; i++) {
            memo.get(() -> "", i);
            clock.advance(Duration.ofMinutes(4));
        }
        cache.close();

        assertThat(store.sweeps).hasSize(2);
    }

    @Test
    void aListenerThatThrowsFailsNoCallAndLosesNoFault() {
        cache = Cache.builder(brokenInline())
                .onFault(fault -> {
                    throw new IllegalStateException("listener");
                })
                .build();

        assertThat(logOf(() -> assertThat(cache.memo("f", String.class).get(() -> "computed"))
                        .isEqualTo("computed")))
                .containsExactly(
                        "Cache default: The fault listener threw.",
                        "Cache default: The store could not read an entry of f.");
    }

    @Test
    void whatIsComputedDuringAnInvalidationIsNotStored() throws InterruptedException {
        Memo<String> memo = memo(30_000);
        store.before = holding("remove", reached, gate);
        CompletableFuture<Void> invalidation = memo.invalidateAllAsync();
        reached.await();

        memo.get(() -> "built on old entries");

        assertThat(memo.get(() -> "new")).isEqualTo("new");
        gate.countDown();
        invalidation.join();
    }
}
