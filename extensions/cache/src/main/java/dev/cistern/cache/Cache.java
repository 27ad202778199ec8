package dev.cistern.cache;

import dev.cistern.container.Bindings;
import dev.cistern.container.Key;
import java.time.Clock;
import java.util.Objects;
import java.util.concurrent.Callable;
import java.util.function.Consumer;

/**
 * Memoises functions in a {@link CacheStore}: directly with {@link #memo}, or through {@link Cached}. It is safe for any thread.
 * A store that is down or slow is reported, and the function runs as if nothing were stored.
 */
public final class Cache implements AutoCloseable {
    /** Applies the {@code Cache} that is bound without a name to what is {@link Cached}, with order -100. */
    public static final Bindings ASPECT = Caching::declare;

    final String namespace;
    final Clock clock;
    final Reporter reporter;
    final StoreCalls store;
    final Flights flights = new Flights();
    final Catalogue catalogue = new Catalogue();

    Cache(CacheBuilder builder) {
        namespace = builder.namespace;
        clock = builder.clock;
        reporter = new Reporter(namespace, clock, builder.listener);
        store = new StoreCalls(builder.store, builder.storeTimeout, namespace);
        if (builder.serialization != null) {
            catalogue.use(builder.serialization);
        }
    }

    /** Begins a cache. The store stays the caller's, who closes it after the cache. */
    public static CacheBuilder builder(CacheStore store) {
        return new CacheBuilder(Objects.requireNonNull(store, "store"));
    }

    /** As {@link #bindings(String, Callable, Consumer)}, with the default settings. */
    public static Bindings bindings(String namespace, Callable<? extends CacheStore> openStore) {
        return bindings(namespace, openStore, builder -> {});
    }

    /**
     * Binds a {@link CacheStore}, a {@code Cache} on it and {@link #ASPECT}. Each container opens a store and applies the settings
     * as it makes its cache. It owns both, and closes the cache and then the store.
     */
    public static Bindings bindings(
            String namespace, Callable<? extends CacheStore> openStore, Consumer<? super CacheBuilder> settings) {
        Names.check("namespace", namespace);
        Objects.requireNonNull(openStore, "openStore");
        Objects.requireNonNull(settings, "settings");
        return binder -> {
            binder.single(CacheStore.class).from(openStore);
            binder.single(Cache.class).from(store -> build(store, namespace, settings), CacheStore.class);
            binder.include(ASPECT);
        };
    }

    private static Cache build(CacheStore store, String namespace, Consumer<? super CacheBuilder> settings) {
        CacheBuilder builder = builder(store).namespace(namespace);
        settings.accept(builder);
        return builder.build();
    }

    /** As {@link #memo(String, Key)}. */
    public <T> Memo<T> memo(String name, Class<T> resultType) {
        return memo(name, Key.of(resultType));
    }

    /**
     * The function of this name, with no version and no expiry.
     *
     * @throws IllegalArgumentException if the type cannot be stored, or the name is in use with another type
     */
    public <T> Memo<T> memo(String name, Key<T> resultType) {
        Catalogue.Listing listing = catalogue.list(Names.check("function name", name), resultType.type());
        return new Memo<>(new Engine(this, listing, "", null));
    }

    /**
     * The {@link Cached} methods of this name, in a class or interface and its subtypes. They are looked up at each use, among
     * the objects that the container has made by then; invalidating is an {@link IllegalStateException} if there is none.
     */
    public CachedFunction method(Class<?> type, String name) {
        return new CachedMethods(catalogue, Objects.requireNonNull(type, "type"), Objects.requireNonNull(name, "name"));
    }

    /** The counts of all functions together. Each is read on its own, while calls go on. */
    public CacheStats stats() {
        return Counts.sum(catalogue.counts());
    }

    /**
     * Refuses further calls, waits for pending writes, each within the store timeout, and ends the cache's threads. It does not
     * close the store. Computations under way end as usual but are not stored. Closing twice is harmless.
     */
    @Override
    public void close() {
        store.close();
    }
}
