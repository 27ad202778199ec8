package dev.cistern.cache;

import java.nio.file.FileSystems;
import java.nio.file.Path;
import java.time.Instant;
import java.util.Objects;
import javax.sql.DataSource;
import org.jspecify.annotations.Nullable;

/**
 * Keeps entries as bytes. A cache calls it from several threads at once, and takes an exception for a fault of the store. If it
 * {@link #mayBlock}, it is never called by a thread that must not block. A change must be seen by every call that begins after
 * it has returned. A call that is overdue is left to end, and is interrupted only as the cache closes. Neither side changes an
 * array that it has passed on. Names are text of up to 200 characters, compared exactly. Whoever opens a store closes it, after
 * its caches.
 */
public interface CacheStore extends AutoCloseable {
    /** As {@link #memory(long)}, with room for 64 MiB. */
    static CacheStore memory() {
        return memory(64L << 20);
    }

    /**
     * Keeps entries on the heap, and drops those least likely to be read again when they outgrow {@code maxBytes}. An
     * entry counts as its length and 256 bytes more.
     *
     * @throws IllegalArgumentException if {@code maxBytes} is not positive
     */
    static CacheStore memory(long maxBytes) {
        if (maxBytes <= 0) {
            throw new IllegalArgumentException("maxBytes must be positive, but is " + maxBytes + ".");
        }
        return new MemoryStore(maxBytes);
    }

    /**
     * Keeps entries in a folder on a local disk, which processes may share: in SQLite if its driver is on the class path,
     * or else in H2. No port is opened. The folder is made on first use, so one that cannot be written is a fault of each
     * call, and not of this one.
     *
     * @throws IllegalStateException if neither driver is on the class path
     * @throws IllegalArgumentException if the folder is not on the default file system
     */
    static CacheStore embedded(Path folder) {
        if (!Objects.requireNonNull(folder, "folder").getFileSystem().equals(FileSystems.getDefault())) {
            throw new IllegalArgumentException("The folder must be on a disk, but is " + folder.toUri() + ".");
        }
        return EmbeddedDatabase.storeIn(folder.toAbsolutePath());
    }

    /**
     * Keeps entries in the table {@code cistern_cache} of an H2, SQLite or PostgreSQL database, and makes the table when a
     * call finds it missing. Each call borrows one connection, and commits if auto-commit is off. Nothing connects before
     * the first call, and the data source stays the caller's to close.
     */
    static CacheStore jdbc(DataSource dataSource) {
        // A data source's toString may show a password.
        return new JdbcStore(Objects.requireNonNull(dataSource, "dataSource"), "the table cistern_cache", () -> {});
    }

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
