package dev.cistern.cache.mongodb;

import com.mongodb.client.MongoDatabase;
import dev.cistern.cache.CacheStore;
import java.util.Objects;

/** Keeps a cache's entries in the collection {@code cistern_cache}, one document each. Any thread may use the store. */
public final class MongoCacheStore {
    private MongoCacheStore() {}

    /**
     * A store with the database's timeouts, read preference and write concern. Nothing is sent before the first call, and
     * the client stays the caller's to close.
     */
    public static CacheStore of(MongoDatabase database) {
        return new Documents(Objects.requireNonNull(database, "database"));
    }
}
