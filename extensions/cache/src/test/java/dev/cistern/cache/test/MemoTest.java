package dev.cistern.cache.test;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import dev.cistern.cache.Cache;
import dev.cistern.cache.CacheStats;
import dev.cistern.cache.CacheStore;
import dev.cistern.cache.Memo;
import java.io.IOException;
import java.time.Duration;
import java.util.AbstractList;
import java.util.ArrayList;
import java.util.List;
import java.util.Properties;
import java.util.TreeSet;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ForkJoinPool;
import java.util.concurrent.Future;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class MemoTest {
    private final ManualClock clock = new ManualClock();
    private final CacheStore store = CacheStore.memory();
    private final Cache cache = Cache.builder(store).clock(clock).build();
    private final Memo<Integer> memo = cache.memo("f", Integer.class);
    private final AtomicInteger runs = new AtomicInteger();

    private int get(Memo<Integer> from, Object... arguments) {
        return from.get(runs::incrementAndGet, arguments);
    }

    @Test
    void namespacesFunctionsAndVersionsAreApartAndEachFunctionIsCounted() {
        Memo<Integer> elsewhere =
                Cache.builder(store).namespace("other").build().memo("f", Integer.class);

        assertThat(List.of(
                        get(memo), get(memo), get(memo.version("2")), get(cache.memo("g", int.class)), get(elsewhere)))
                .containsExactly(1, 1, 2, 3, 4);
        assertThat(memo.stats()).isEqualTo(new CacheStats(1, 2, 0));
        assertThat(cache.stats()).isEqualTo(new CacheStats(1, 3, 0));
    }

    @Test
    void anEntryLastsUntilItsExpiry() {
        Memo<Integer> brief = memo.expiry(Duration.ofMinutes(1));
        get(brief);
        clock.advance(Duration.ofSeconds(59));
        assertThat(get(brief)).isEqualTo(1);
        clock.advance(Duration.ofSeconds(1));
        assertThat(get(brief)).isEqualTo(2);
    }

    @Test
    void invalidationTakesOneCallOrAllVersions() {
        assertThat(List.of(get(memo, "a"), get(memo, "b"), get(memo.version("2"), "b")))
                .containsExactly(1, 2, 3);
        memo.invalidate("a");
        assertThat(List.of(get(memo, "a"), get(memo, "b"))).containsExactly(4, 2);
        memo.invalidateAllAsync().join();
        assertThat(List.of(get(memo, "b"), get(memo.version("2"), "b"))).containsExactly(5, 6);
    }

    @Test
    void aFailureReachesTheWaitersUnchangedAndIsNotStored() {
        for (Exception failure : List.of(new IOException(), new CompletionException(new IOException()))) {
            List<CompletableFuture<Integer>> waiters = new ArrayList<>();
            assertThatThrownBy(() -> memo.get(() -> {
                        waiters.add(CompletableFuture.supplyAsync(() -> memo.getAsync(CompletableFuture::new))
                                .join());
                        throw failure;
                    }))
                    .isSameAs(failure);
            assertThat(waiters.get(0).handle((value, thrown) -> thrown).join()).isSameAs(failure);
        }
        assertThat(get(memo)).isEqualTo(1);
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void concurrentCallsComputeOnceGetCopiesAndHoldUpNoOtherKey(boolean mayBlock) {
        try (Cache own = Cache.builder(new ScriptedStore(mayBlock))
                .storeTimeout(Duration.ofSeconds(30))
                .build()) {
            Memo<int[]> arrays = own.memo("f", int[].class);
            CompletableFuture<int[]> work = new CompletableFuture<>();
            List<CompletableFuture<int[]>> calls = Stream.generate(() -> arrays.getAsync(() -> work, "slow"))
                    .limit(50)
                    .toList();

            assertThat(arrays.get(() -> new int[] {2}, "other")).containsExactly(2);
            work.complete(new int[] {1});

            assertThat(calls.stream().map(CompletableFuture::join).collect(Collectors.toSet()))
                    .hasSize(50)
                    .allMatch(copy -> copy[0] == 1);
            assertThat(own.stats()).isEqualTo(new CacheStats(49, 2, 0));
        }
    }

    @Test
    void aCancelledCallersWorkIsCancelledAndALongQueueTakesOverInTurn() {
        CompletableFuture<Integer> work = new CompletableFuture<>();
        CompletableFuture<Integer> first = memo.getAsync(() -> work);
        CompletableFuture<Integer> leaver = memo.getAsync(CompletableFuture::new);
        for (int i = 0; i < 10_000; i++) {
            memo.getAsync(() -> CompletableFuture.failedFuture(new CancellationException()));
        }
        CompletableFuture<Integer> last = memo.getAsync(() -> CompletableFuture.completedFuture(7));

        leaver.cancel(false);
        assertThat(work).isNotDone();
        first.cancel(false);

        assertThat(work).isCancelled();
        assertThat(last.join()).isEqualTo(7);
    }

    @Test
    void aWaiterTakesOverFromAnInterruptedThread() throws Exception {
        CountDownLatch computing = new CountDownLatch(1);
        CompletableFuture<Throwable> thrown = new CompletableFuture<>();
        Thread first = new Thread(() -> thrown.complete(catchThrowable(() -> memo.get(() -> {
            computing.countDown();
            return new CompletableFuture<Integer>().get();
        }))));
        first.start();
        computing.await();
        CompletableFuture<Integer> waiter = memo.getAsync(() -> CompletableFuture.completedFuture(7));

        Thread.currentThread().interrupt();
        assertThatThrownBy(() -> get(memo)).isInstanceOf(CancellationException.class);
        assertThat(Thread.interrupted()).isTrue();
        first.interrupt();

        assertThat(waiter.join()).isEqualTo(7);
        assertThat(thrown.join()).isInstanceOf(InterruptedException.class);
    }

    @Test
    void aFunctionThatWouldWaitForItselfIsTold() {
        assertThatThrownBy(() -> memo.get(() -> get(memo, 1), 1)).hasMessageStartingWith("f calls itself");
        assertThat(memo.get(() -> get(memo, 2), 1)).isEqualTo(1);
    }

    private int depth(int n, int end) {
        return memo.get(() -> n == end ? n : depth(n + 1, end), n);
    }

    @Test
    void aRecursionThatOverflowsTheStackLeavesNoKeyTaken() throws InterruptedException {
        depth(-1, -1);
        AtomicReference<Throwable> thrown = new AtomicReference<>();
        Thread small = new Thread(null, () -> thrown.set(catchThrowable(() -> depth(0, -1))), "small", 256 << 10);
        small.start();
        small.join();

        // A future wraps an overflow that strikes inside it.
        assertThat(thrown.get()).hasStackTraceContaining("StackOverflowError");
        for (int n = 0; n < 1000; n++) {
            assertThat(memo.getAsync(() -> CompletableFuture.completedFuture(0), n))
                    .isCompleted();
        }
    }

    @Test
    void anInvalidationIsNotUndoneByAComputationUnderWay() {
        CompletableFuture<Integer> work = new CompletableFuture<>();
        CompletableFuture<Integer> old = memo.getAsync(() -> work);
        memo.invalidate();
        assertThat(get(memo)).isEqualTo(1);

        work.complete(-1);

        assertThat(old.join()).isEqualTo(-1);
        assertThat(get(memo)).isEqualTo(1);
    }

    @Test
    void badSettingsAndAClosedCacheAreRefused() {
        assertThatThrownBy(() -> Cache.builder(store).namespace(" "))
                .hasMessageContaining("namespace must not be blank");
        assertThatThrownBy(() -> Cache.builder(store).storeTimeout(Duration.ZERO))
                .hasMessageContaining("store timeout");
        assertThatThrownBy(() -> cache.memo("x".repeat(201), String.class)).hasMessageContaining("200");
        assertThatThrownBy(() -> cache.memo("a\0", String.class)).hasMessageContaining("control character");
        assertThatThrownBy(() -> cache.memo("f", String.class)).hasMessageContaining("cannot also give");
        assertThatThrownBy(() -> memo.expiry(Duration.ofSeconds(Long.MAX_VALUE)))
                .hasMessageContaining("expiry");
        cache.close();
        assertThatThrownBy(() -> get(memo))
                .isInstanceOf(IllegalStateException.class)
                .hasMessage("The cache is closed.");
    }

    static class Page extends ArrayList<String> {
        int total;
    }

    static class Slice extends AbstractList<String> {
        int offset;

        @Override
        public String get(int index) {
            return "a";
        }

        @Override
        public int size() {
            return 1;
        }
    }

    @Test
    void stateThatAKeyOrAnEntryWouldMissIsRefused() {
        Properties defaults = new Properties();
        defaults.setProperty("a", "b");
        for (Object argument : List.of(
                new TreeSet<>(String.CASE_INSENSITIVE_ORDER), new Properties(defaults), new Page(), new Slice())) {
            assertThatThrownBy(() -> get(memo, argument)).hasMessageContaining("that a key would miss");
        }
        assertThatThrownBy(() -> cache.memo("page", Page.class)).hasMessageContaining("whose fields would be lost");
    }

    @Test
    void aStoredNullIsNotReadAsZero() {
        record Before(Integer n) {}
        record After(int n) {}
        cache.memo("n", Before.class).get(() -> new Before(null));

        assertThat(Cache.builder(store)
                        .clock(clock)
                        .build()
                        .memo("n", After.class)
                        .get(() -> new After(7)))
                .isEqualTo(new After(7));
    }

    @Test
    void aCallerThatWaitsOnAForkJoinPoolRunsNoOtherTaskMeanwhile() throws Exception {
        ForkJoinPool pool = new ForkJoinPool(1);
        CompletableFuture<Integer> computed = new CompletableFuture<>();
        memo.getAsync(() -> computed);

        Future<Boolean> apart = pool.submit(() -> {
            CompletableFuture<Thread> other = CompletableFuture.supplyAsync(
                    () -> {
                        computed.complete(1);
                        return Thread.currentThread();
                    },
                    pool);
            get(memo);
            return other.join() != Thread.currentThread();
        });

        assertThat(apart.get()).isTrue();
        pool.shutdown();
    }

    @Test
    void aCallerWhoseFutureTimesOutLeavesTheKeyToTheNext() {
        CompletableFuture<Integer> hung = new CompletableFuture<>();
        CompletableFuture<Integer> first = memo.getAsync(() -> hung);
        CompletableFuture<Integer> second = memo.getAsync(CompletableFuture::new);
        CompletableFuture<Integer> third = memo.getAsync(() -> CompletableFuture.completedFuture(7));

        second.completeExceptionally(new TimeoutException());
        first.completeExceptionally(new TimeoutException());

        assertThat(hung).isCancelled();
        assertThat(third.join()).isEqualTo(7);
    }

    @Test
    void aStackOverflowFailsNoCallThatBeganOutsideItsComputation() {
        ScriptedStore scripted = new ScriptedStore(false);
        Memo<Integer> own = Cache.builder(scripted).build().memo("f", Integer.class);
        CompletableFuture<Integer> work = new CompletableFuture<>();
        List<CompletableFuture<Integer>> others = new ArrayList<>();
        // The second read comes after the call has taken its key, and before it computes.
        scripted.before = call -> {
            if (runs.incrementAndGet() == 2) {
                others.add(own.getAsync(() -> work, "other"));
                others.add(own.getAsync(() -> work, "other"));
            }
        };

        assertThatThrownBy(() -> own.get(() -> {
                    throw new StackOverflowError();
                }))
                .isInstanceOf(StackOverflowError.class);
        work.complete(7);

        assertThat(others).map(CompletableFuture::join).containsExactly(7, 7);
    }
}
