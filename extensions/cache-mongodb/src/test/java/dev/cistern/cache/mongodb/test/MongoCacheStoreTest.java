package dev.cistern.cache.mongodb.test;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.mongodb.MongoException;
import com.mongodb.client.MongoClient;
import com.mongodb.client.MongoClients;
import com.mongodb.client.MongoCollection;
import com.mongodb.client.MongoDatabase;
import dev.cistern.cache.CacheStore;
import dev.cistern.cache.contract.CacheStoreContract;
import dev.cistern.cache.mongodb.MongoCacheStore;
import java.io.IOException;
import java.nio.file.Path;
import java.util.UUID;
import org.bson.BsonDocument;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The official driver against a {@link Mongod}. The JSON in here pins the stored format. */
class MongoCacheStoreTest extends CacheStoreContract {
    private static final String EXPIRING_APPLE = """
            {"_id": {"namespace": "shop", "function": "price", "hash": "%s"},
             "entry": {"$binary": {"base64": "AP8=", "subType": "00"}},
             "expiresAt": {"$date": "2030-01-01T00:00:00Z"}}""".formatted(APPLE.hash());
    private static final String LASTING_PEAR = """
            {"_id": {"namespace": "shop", "function": "price", "hash": "%s"},
             "entry": {"$binary": {"base64": "Bw==", "subType": "00"}}}""".formatted(PEAR.hash());

    private static Mongod server;
    private static MongoClient client;

    private MongoCollection<BsonDocument> collection;

    @BeforeAll
    static void startServer(@TempDir Path folder) throws IOException {
        server = Mongod.start(folder);
        client = MongoClients.create(server.url());
    }

    @AfterAll
    static void stopServer() {
        client.close();
        server.stop().run();
    }

    @Override
    protected CacheStore open() {
        MongoDatabase database = client.getDatabase(UUID.randomUUID().toString());
        collection = database.getCollection("cistern_cache", BsonDocument.class);
        return MongoCacheStore.of(database);
    }

    @Test
    void itReadsDocumentsThatThePlainDriverWrote() throws Exception {
        collection.insertOne(BsonDocument.parse(EXPIRING_APPLE));
        collection.insertOne(BsonDocument.parse(LASTING_PEAR));

        assertThat(store.read(APPLE, NOW.minusMillis(1))).containsExactly(0, -1);
        assertThat(store.read(APPLE, NOW)).isNull();
        assertThat(store.read(PEAR, NOW)).containsExactly(7);
    }

    @Test
    void thePlainDriverReadsWhatItWroteAlsoAfterItIsClosed() throws Exception {
        store.write(APPLE, new byte[] {0, -1}, NOW);
        store.write(PEAR, new byte[] {7}, null);
        store.close();

        assertThat(collection.find().map(BsonDocument::toJson))
                .containsExactlyInAnyOrder(
                        BsonDocument.parse(EXPIRING_APPLE).toJson(),
                        BsonDocument.parse(LASTING_PEAR).toJson());
        assertThat(collection.listIndexes().map(index -> index.getString("name")))
                .containsExactlyInAnyOrder("_id_", "_id.namespace_1__id.function_1", "expiresAt_1");
    }

    @Test
    void aDocumentWithoutBytesReadsAsAnEmptyEntryAndCanBeReplaced() throws Exception {
        BsonDocument damaged = BsonDocument.parse(LASTING_PEAR);
        damaged.remove("entry");
        collection.insertOne(damaged);
        assertThat(store.read(PEAR, NOW)).isEmpty();

        store.write(PEAR, bytes("green"), null);
        assertThat(store.read(PEAR, NOW)).isEqualTo(bytes("green"));
    }

    @Test
    void theLargestEntryThatIsAllowedFits() throws Exception {
        byte[] largest = new byte[(16 << 20) - 4096];
        store.write(APPLE, largest, NOW);

        assertThat(store.read(APPLE, NOW.minusMillis(1))).hasSameSizeAs(largest);
    }

    @Test
    void anEntryTooLargeForADocumentIsRefusedWithItsSize() {
        assertThatIllegalArgumentException()
                .isThrownBy(() -> store.write(APPLE, new byte[16 << 20], null))
                .withMessageStartingWith("An entry of 16777216 bytes does not fit");
    }

    @Test
    void aServerThatIsDownFailsCallsButNotTheStart() {
        Mongod doomed = Mongod.imitation();
        try (MongoClient stranded = MongoClients.create(doomed.url() + "/?serverSelectionTimeoutMS=100")) {
            doomed.stop().run();
            CacheStore early = MongoCacheStore.of(stranded.getDatabase("shop"));

            assertThatThrownBy(() -> early.read(APPLE, NOW)).isInstanceOf(MongoException.class);
        }
    }
}
