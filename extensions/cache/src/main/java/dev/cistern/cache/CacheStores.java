package dev.cistern.cache;

import java.nio.file.FileSystems;
import java.nio.file.Path;
import java.util.Objects;
import javax.sql.DataSource;

/** The stores that come with the cache. Each may be used from any thread, and whoever makes one must close it. */
public final class CacheStores {
    private static final long DEFAULT_MAX_BYTES = 64L << 20;

    private CacheStores() {}

    /** As {@link #memory(long)}, with room for 64 MiB. */
    public static CacheStore memory() {
        return memory(DEFAULT_MAX_BYTES);
    }

    /**
     * Keeps entries on the heap, and drops those least likely to be read again when they outgrow {@code maxBytes}. An
     * entry counts as its length and 256 bytes more.
     *
     * @throws IllegalArgumentException if {@code maxBytes} is not positive
     */
    public static CacheStore memory(long maxBytes) {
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
    public static CacheStore embedded(Path folder) {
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
    public static CacheStore jdbc(DataSource dataSource) {
        // A data source's toString may show a password.
        return new JdbcStore(Objects.requireNonNull(dataSource, "dataSource"), "the table cistern_cache", () -> {});
    }
}
