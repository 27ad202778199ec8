package dev.cistern.docs;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.cistern.cache.Cache;
import dev.cistern.cache.CacheStats;
import dev.cistern.cache.CacheStore;
import dev.cistern.cache.Cached;
import dev.cistern.cache.CachedFunction;
import dev.cistern.cache.Memo;
import dev.cistern.container.Container;
import dev.cistern.container.Registry;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class CachePageTest {
    public record Price(String item, long cents) {}

    public static class Prices {
        @Cached(version = "2", expiry = "10m")
        public Price of(String item) {
            return new Price(item, item.length() * 24L);
        }
    }

    public static class Runner {
        public record Job(Runnable task) {}

        @Cached
        public int run(int first, int second, List<Job> jobs) {
            return jobs.size();
        }
    }

    private int runs;

    private Price compute(String item) {
        return new Price(item, ++runs);
    }

    private CompletableFuture<Price> computeAsync(String item) {
        return CompletableFuture.completedFuture(compute(item));
    }

    @Test
    void aResultOutlivesItsContainerUntilItIsInvalidated(@TempDir Path folder) {
        Registry registry = Registry.of(binder -> {
            binder.include(Cache.bindings("shop", () -> CacheStore.embedded(folder)));
            binder.single(Prices.class);
        });
        try (Container app = Container.of(registry).start()) {
            app.get(Prices.class).of("apple");
        }

        try (Container app = Container.of(registry).start()) {
            assertThat(app.get(Prices.class).of("apple")).isEqualTo(new Price("apple", 120));

            CachedFunction cached = app.get(Cache.class).method(Prices.class, "of");
            cached.invalidate("apple");
            cached.invalidateAll();
            CacheStats stats = cached.stats();

            assertThat(stats).isEqualTo(new CacheStats(1, 0, 0));
            app.get(Prices.class).of("apple");
            assertThat(cached.stats().misses()).isEqualTo(1);
        }
    }

    @Test
    void blockingAndFutureCallsShareAnEntry() {
        String item = "apple";
        try (CacheStore store = CacheStore.memory();
                Cache cache = Cache.builder(store).namespace("shop").build()) {
            Memo<Price> price = cache.memo("price", Price.class).expiry(Duration.ofMinutes(10));

            Price now = price.get(() -> compute(item), item);
            CompletableFuture<Price> later = price.getAsync(() -> computeAsync(item), item);
            price.invalidate(item);

            assertThat(later.join()).isEqualTo(now).isNotEqualTo(price.get(() -> compute(item), item));
        }
    }

    @Test
    void aRefusalGivesTheNameThatTheCompilerKept() {
        Registry registry = Registry.of(binder -> {
            binder.include(Cache.bindings("shop", CacheStore::memory));
            binder.single(Runner.class);
        });

        assertThatThrownBy(() -> Container.of(registry).start())
                .hasStackTraceContaining("argument 3 (jobs)[].task is a java.lang.Runnable");
    }
}
