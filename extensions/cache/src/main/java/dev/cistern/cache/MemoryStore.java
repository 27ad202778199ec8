package dev.cistern.cache;

import com.github.benmanes.caffeine.cache.Caffeine;
import java.time.Instant;
import java.util.concurrent.ConcurrentMap;
import org.jspecify.annotations.Nullable;

/** Entries on the heap. Caffeine only bounds them: expiry goes by the caller's clock, as in every store. */
final class MemoryStore implements CacheStore {
    /** A rough allowance for the address and the map's node, so that empty entries are bounded too. */
    private static final int OVERHEAD_BYTES = 256;

    private final ConcurrentMap<Address, Kept> entries;

    MemoryStore(long maxBytes) {
        entries = Caffeine.newBuilder()
                .maximumWeight(maxBytes)
                .weigher((Address address, Kept kept) -> kept.weight())
                // Evicting on the writer's thread keeps the bound when the common pool is busy.
                .executor(Runnable::run)
                .build()
                .asMap();
    }

    @Override
    public byte @Nullable [] read(Address address, Instant now) {
        Kept kept = entries.get(address);
        return kept == null || kept.hasExpiredBy(now) ? null : kept.bytes.clone();
    }

    @Override
    public void write(Address address, byte[] entry, @Nullable Instant expiry) {
        entries.put(address, new Kept(entry.clone(), expiry));
    }

    @Override
    public void remove(Address address) {
        entries.remove(address);
    }

    @Override
    public void removeAll(String namespace, String function) {
        entries.keySet()
                .removeIf(
                        at -> at.namespace().equals(namespace) && at.function().equals(function));
    }

    @Override
    public void removeExpired(Instant now) {
        entries.values().removeIf(kept -> kept.hasExpiredBy(now));
    }

    @Override
    public boolean mayBlock() {
        return false;
    }

    @Override
    public void close() {
        entries.clear();
    }

    @Override
    public String toString() {
        return "the cache store in memory";
    }

    private static final class Kept {
        final byte[] bytes;
        final @Nullable Instant expiry;

        Kept(byte[] bytes, @Nullable Instant expiry) {
            this.bytes = bytes;
            this.expiry = expiry;
        }

        boolean hasExpiredBy(Instant now) {
            return expiry != null && !expiry.isAfter(now);
        }

        int weight() {
            return (int) Math.min(Integer.MAX_VALUE, (long) bytes.length + OVERHEAD_BYTES);
        }
    }
}
