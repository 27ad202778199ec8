package dev.cistern.docs;

import static org.assertj.core.api.Assertions.assertThat;

import com.mongodb.client.MongoClient;
import com.mongodb.client.MongoClients;
import de.bwaldvogel.mongo.MongoServer;
import de.bwaldvogel.mongo.backend.memory.MemoryBackend;
import dev.cistern.cache.Cache;
import dev.cistern.cache.CacheStore;
import dev.cistern.cache.mongodb.MongoCacheStore;
import dev.cistern.jdbc.PooledDataSource;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class CacheStoresTest {
    @Test
    void memoryKeepsAResult() {
        CacheStore store = CacheStore.memory(16 * 1024 * 1024);
        assertServesTheNextCache(store);
    }

    @Test
    void aFolderKeepsAResult(@TempDir Path folder) {
        CacheStore store = CacheStore.embedded(folder);
        assertServesTheNextCache(store);
    }

    @Test
    void aDatabaseKeepsAResult() {
        try (PooledDataSource dataSource =
                PooledDataSource.builder("jdbc:h2:mem:stores").build()) {
            CacheStore store = CacheStore.jdbc(dataSource);
            assertServesTheNextCache(store);
        }
    }

    @Test
    void anImitationOfMongoDbKeepsAResult() {
        MongoServer server = new MongoServer(new MemoryBackend());
        server.bind("127.0.0.1", 0);
        try (MongoClient client = MongoClients.create(
                "mongodb://127.0.0.1:" + server.getLocalAddress().getPort())) {
            CacheStore store = MongoCacheStore.of(client.getDatabase("shop"));
            assertServesTheNextCache(store);
        } finally {
            server.shutdownNow();
        }
    }

    private static void assertServesTheNextCache(CacheStore store) {
        try (store) {
            for (String computed : List.of("first", "second")) {
                try (Cache cache = Cache.builder(store)
                        .storeTimeout(Duration.ofSeconds(30))
                        .build()) {
                    assertThat(cache.memo("price", String.class).get(() -> computed, "apple"))
                            .isEqualTo("first");
                }
            }
        }
    }
}
