package dev.cistern.cache.test;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.cistern.aop.Aspect;
import dev.cistern.aop.Pointcut;
import dev.cistern.cache.Cache;
import dev.cistern.cache.CacheIdentity;
import dev.cistern.cache.CacheStats;
import dev.cistern.cache.CacheStore;
import dev.cistern.cache.Cached;
import dev.cistern.cache.CachedFunction;
import dev.cistern.container.Bindings;
import dev.cistern.container.Container;
import dev.cistern.container.Key;
import dev.cistern.container.Registry;
import java.io.InputStream;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Supplier;
import org.junit.jupiter.api.Test;

class CachedTest {
    public static class Prices {
        private int runs;

        @Cached
        public int price(String item) {
            return ++runs;
        }

        @Cached(expiry = "10m")
        public int price(long item) {
            return ++runs;
        }

        @Cached
        public int price(Object item) {
            return ++runs;
        }

        @Cached(name = "quote", version = "2")
        public CompletableFuture<String> quote(String item) {
            return item.equals("slow") && runs++ == 0
                    ? new CompletableFuture<>()
                    : CompletableFuture.completedFuture(item + runs++);
        }
    }

    public interface Source<T> {
        @Cached
        List<T> load(T id);
    }

    public static class Longs implements Source<Long> {
        @Override
        public List<Long> load(Long id) {
            return List.of(id);
        }
    }

    public static class Regional extends Prices implements CacheIdentity {
        private final String region;

        Regional(String region) {
            this.region = region;
        }

        @Override
        public Object cacheIdentity() {
            return region;
        }
    }

    public static class Unfit {
        record Job(Runnable task) {}

        @Cached
        public Object run(InputStream in, String fine, List<Job> jobs) {
            return in;
        }
    }

    public static class Misspelt {
        @Cached(expiry = "soon")
        public int run() {
            return 1;
        }
    }

    public static class Namesake {
        @Cached(name = "quote")
        public String other() {
            return "";
        }
    }

    private final ManualClock clock = new ManualClock();
    private final Cache cache = Cache.builder(CacheStore.memory()).clock(clock).build();

    private Container start(Bindings bindings) {
        return Container.of(Registry.of(binder -> {
                    binder.provide(Cache.class, cache);
                    binder.include(Cache.ASPECT);
                    binder.include(bindings);
                }))
                .start();
    }

    @Test
    void overloadsAreApartAndExpireAndAreInvalidated() {
        try (Container app = start(binder -> binder.single(Prices.class))) {
            Prices prices = app.get(Prices.class);
            Supplier<List<Integer>> all = () -> List.of(prices.price("a"), prices.price((Object) "a"), prices.price(1));
            CachedFunction price = cache.method(Prices.class, "price");

            assertThat(all.get()).containsExactly(1, 2, 3).isEqualTo(all.get());
            clock.advance(Duration.ofMinutes(10));
            assertThat(all.get()).containsExactly(1, 2, 4);
            price.invalidate("a");
            assertThat(all.get()).containsExactly(5, 6, 4);
            price.invalidateAll();
            assertThat(all.get()).containsExactly(7, 8, 9);
            assertThat(price.stats()).isEqualTo(new CacheStats(6, 9, 0));
        }
    }

    @Test
    void anInvalidationThatCouldMatchNothingIsRefused() {
        try (Container app = start(binder -> binder.single(Longs.class))) {
            assertThatThrownBy(() ->
                            app.get(Cache.class).method(Source.class, "load").invalidate(1))
                    .hasMessage("Source.load takes (Long), but was given (Integer).");
            assertThatThrownBy(() -> cache.method(Source.class, "lode").invalidateAll())
                    .hasMessageContaining("called lode");
        }
    }

    @Test
    void aFutureMethodIsTakenOverWhenItsCallerCancelsAndAMemoOfItsNameSharesItsEntries() {
        try (Container app = start(binder -> binder.single(Prices.class))) {
            CompletableFuture<String> first = app.get(Prices.class).quote("slow");
            CompletableFuture<String> second = app.get(Prices.class).quote("slow");
            assertThat(second).isNotDone();

            first.cancel(true);

            assertThat(second.join()).isEqualTo("slow2");
            assertThat(cache.memo("quote", String.class).version("2").get(() -> "unused", "slow"))
                    .isEqualTo("slow2");
        }
    }

    @Test
    void whatCanNeverBeCachedIsRefusedAtStartAndTheRestAtTheCall() {
        assertThatThrownBy(() -> start(binder -> binder.single(Unfit.class)))
                .hasStackTraceContaining(
                        "argument 1 is a java.io.InputStream; argument 3[].task is a java.lang.Runnable.")
                .hasStackTraceContaining("result is declared as java.lang.Object");
        assertThatThrownBy(() -> start(binder -> binder.single(Misspelt.class)))
                .hasStackTraceContaining("Misspelt.run cannot be cached. The expiry \"soon\"");
        try (Container app = start(binder -> binder.single(Prices.class))) {
            assertThatThrownBy(() -> app.get(Prices.class).price(new Object()))
                    .isInstanceOf(IllegalArgumentException.class)
                    .hasMessageContaining("argument 1 is a java.lang.Object");
        }
        assertThatThrownBy(() -> start(binder -> binder.single(Namesake.class)))
                .hasStackTraceContaining("Both Prices.quote and Namesake.other are cached as quote");
    }

    @Test
    void twoBindingsOfOneClassAreRefusedButOneFactorysObjectsShare() {
        Key<Source<Long>> source = new Key<>() {};
        assertThatThrownBy(() -> start(binder -> {
                    binder.single(Key.of(Prices.class).named("eu"));
                    binder.single(Key.of(Prices.class).named("us")).lazy();
                }))
                .hasStackTraceContaining("implement CacheIdentity");
        assertThatThrownBy(() -> start(binder -> {
                    binder.single(source.named("eu")).from(Longs::new);
                    binder.single(source.named("us")).from(Longs::new);
                }))
                .hasStackTraceContaining("implement CacheIdentity");
        try (Container app = start(binder -> binder.factory(source).from(Longs::new))) {
            assertThat(app.get(source).load(1L))
                    .containsExactly(1L)
                    .isEqualTo(app.get(source).load(1L));
            assertThat(cache.stats()).isEqualTo(new CacheStats(1, 1, 0));
        }
    }

    @Test
    void anIdentityKeepsObjectsApartAndLeadsTheArgumentsOfAnInvalidation() {
        Key<Prices> eu = Key.of(Prices.class).named("eu");
        Key<Prices> us = Key.of(Prices.class).named("us");
        try (Container app = start(binder -> {
            binder.provide(eu, new Regional("eu"));
            binder.provide(us, new Regional("us"));
        })) {
            app.get(eu).price("other");
            assertThat(List.of(app.get(eu).price("a"), app.get(us).price("a"))).containsExactly(2, 1);
            cache.method(Prices.class, "price").invalidate("eu", "a");
            assertThat(List.of(app.get(eu).price("a"), app.get(us).price("a"))).containsExactly(3, 1);
        }
    }

    @Test
    void theContainerClosesTheCacheAndThenTheStoreAndUsersAspectsSeeHits() {
        ScriptedStore store = new ScriptedStore(true);
        AtomicInteger seen = new AtomicInteger();
        Registry registry = Registry.of(binder -> {
            binder.include(Cache.bindings("shop", () -> store, it -> it.storeTimeout(Duration.ofSeconds(30))));
            binder.include(Aspect.on(Pointcut.within(Prices.class)).before(call -> seen.incrementAndGet()));
            binder.single(Prices.class);
        });
        try (Container app = Container.of(registry).start()) {
            assertThat(app.get(Prices.class).price("a"))
                    .isEqualTo(app.get(Prices.class).price("a"));
        }

        assertThat(seen).hasValue(2);
        assertThat(store.closed).isTrue();
        assertThat(store.entries.keySet())
                .map(address -> address.namespace() + " " + address.function())
                .containsExactly("shop " + Prices.class.getName() + ".price(java.lang.String)");
    }
}
