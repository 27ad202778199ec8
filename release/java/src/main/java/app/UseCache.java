package app;

import static app.Checks.check;

import dev.cistern.cache.Cache;
import dev.cistern.cache.CacheStore;
import dev.cistern.cache.Cached;
import dev.cistern.container.Container;
import dev.cistern.container.Registry;
import java.util.concurrent.atomic.AtomicInteger;

/** A cached method. */
public final class UseCache {
    public record Price(String item, int cents) {}

    public static class Prices {
        private final AtomicInteger calls = new AtomicInteger();

        @Cached
        public Price of(String item) {
            return new Price(item, calls.incrementAndGet());
        }
    }

    public static void main(String[] args) throws Exception {
        check("cache", new Price("tea", 1), cache());
    }

    private static Price cache() {
        Registry registry = Registry.of(binder -> {
            binder.include(Cache.bindings("shop", CacheStore::memory));
            binder.single(Prices.class);
        });
        try (Container app = Container.of(registry).start()) {
            app.get(Prices.class).of("tea");
            return app.get(Prices.class).of("tea");
        }
    }
}
