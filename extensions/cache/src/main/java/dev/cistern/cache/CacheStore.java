package dev.cistern.cache;

import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * Keeps entries as bytes. A cache calls it from several threads at once, never from a caller that must not block, and takes an
 * exception for a fault of the store. A change must be seen by every call that begins after it has returned. A call that is
 * overdue is left to end, and is interrupted only as the cache closes. Neither side changes an array that it has passed on.
 * Names are text of up to 200 characters, compared exactly. Whoever opens a store closes it, after its caches.
 */
public interface CacheStore extends AutoCloseable {
    /**
     * Where an entry is.
     *
     * @param hash 64 hexadecimal digits in lower case
     */
    record Address(String namespace, String function, String hash) {}

    /** The entry, or null if there is none or it has expired by {@code now}. */
    byte @Nullable [] read(Address address, Instant now) throws Exception;

    /** Adds or replaces an entry, whole or not at all. With a null expiry it is kept for good. */
    void write(Address address, byte[] entry, @Nullable Instant expiry) throws Exception;

    /** Removes an entry, if it is there. */
    void remove(Address address) throws Exception;

    /** Removes every entry of a function. */
    void removeAll(String namespace, String function) throws Exception;

    /** Frees the room of all that has expired by {@code now}. A cache calls it now and then. */
    void removeExpired(Instant now) throws Exception;

    /** Whether a call may wait for a disk or a network. If not, a cache makes it on its caller's thread, with no time limit. */
    default boolean mayBlock() {
        return true;
    }

    /** Frees what the store opened itself. Closing twice is harmless. */
    @Override
    void close();
}
