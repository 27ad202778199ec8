package dev.cistern.cache.mongodb;

import com.mongodb.ErrorCategory;
import com.mongodb.MongoWriteException;
import com.mongodb.client.MongoCollection;
import com.mongodb.client.MongoDatabase;
import com.mongodb.client.model.Filters;
import com.mongodb.client.model.Indexes;
import com.mongodb.client.model.ReplaceOptions;
import dev.cistern.cache.CacheStore;
import java.time.Instant;
import org.bson.BsonBinary;
import org.bson.BsonDateTime;
import org.bson.BsonDocument;
import org.bson.BsonString;
import org.bson.conversions.Bson;
import org.jspecify.annotations.Nullable;

/** The store behind {@link MongoCacheStore}. */
final class Documents implements CacheStore {
    private static final String ENTRY = "entry";
    private static final String EXPIRES_AT = "expiresAt";
    private static final String NAMESPACE = "_id.namespace";
    private static final String FUNCTION = "_id.function";
    /** MongoDB's limit on a document, less room for the address. */
    private static final int MAX_ENTRY_BYTES = (16 << 20) - 4096;

    private static final Instant FIRST = Instant.ofEpochMilli(Long.MIN_VALUE);
    private static final Instant LAST = Instant.ofEpochMilli(Long.MAX_VALUE);

    // Raw BSON, so that the application's codecs cannot change the stored format.
    private final MongoCollection<BsonDocument> entries;
    private volatile boolean indexed;

    Documents(MongoDatabase database) {
        entries = database.getCollection("cistern_cache", BsonDocument.class)
                .withCodecRegistry(Bson.DEFAULT_CODEC_REGISTRY);
    }

    @Override
    public byte @Nullable [] read(Address address, Instant now) {
        BsonDocument found = entries.find(at(address)).first();
        if (found == null
                || (found.get(EXPIRES_AT) instanceof BsonDateTime expiry && expiry.compareTo(date(now)) <= 0)) {
            return null;
        }
        // A damaged document is no fault of the store: the cache reports an empty entry as corrupt, and replaces it.
        return found.get(ENTRY) instanceof BsonBinary entry ? entry.getData() : new byte[0];
    }

    @Override
    public void write(Address address, byte[] entry, @Nullable Instant expiry) {
        if (entry.length > MAX_ENTRY_BYTES) {
            throw new IllegalArgumentException("An entry of " + entry.length
                    + " bytes does not fit in a MongoDB document, which has room for " + MAX_ENTRY_BYTES + ".");
        }
        BsonDocument document = at(address).append(ENTRY, new BsonBinary(entry));
        if (expiry != null) {
            document.append(EXPIRES_AT, date(expiry));
        }
        try {
            upsert(address, document);
        } catch (MongoWriteException failure) {
            if (failure.getError().getCategory() != ErrorCategory.DUPLICATE_KEY) {
                throw failure;
            }
            // Another writer inserted it first, so now there is one to replace.
            upsert(address, document);
        }
        createIndexes();
    }

    @Override
    public void remove(Address address) {
        entries.deleteOne(at(address));
    }

    @Override
    public void removeAll(String namespace, String function) {
        entries.deleteMany(Filters.and(Filters.eq(NAMESPACE, namespace), Filters.eq(FUNCTION, function)));
    }

    @Override
    public void removeExpired(Instant now) {
        entries.deleteMany(Filters.lte(EXPIRES_AT, date(now)));
    }

    /** Does nothing, since the store opened nothing. */
    @Override
    public void close() {}

    @Override
    public String toString() {
        return "the cache store in the collection " + entries.getNamespace();
    }

    private void upsert(Address address, BsonDocument document) {
        entries.replaceOne(at(address), document, new ReplaceOptions().upsert(true));
    }

    /** Creating an index again is harmless, so racing threads and machines need no lock. */
    private void createIndexes() {
        if (!indexed) {
            entries.createIndex(Indexes.ascending(NAMESPACE, FUNCTION));
            // Not a TTL index, which would go by the server's clock instead of the cache's.
            entries.createIndex(Indexes.ascending(EXPIRES_AT));
            indexed = true;
        }
    }

    /** MongoDB compares documents field by field, so this order is part of the stored format. */
    private static BsonDocument at(Address address) {
        return new BsonDocument(
                "_id",
                new BsonDocument("namespace", new BsonString(address.namespace()))
                        .append("function", new BsonString(address.function()))
                        .append("hash", new BsonString(address.hash())));
    }

    private static BsonDateTime date(Instant time) {
        return new BsonDateTime(
                time.isAfter(LAST) ? Long.MAX_VALUE : time.isBefore(FIRST) ? Long.MIN_VALUE : time.toEpochMilli());
    }
}
