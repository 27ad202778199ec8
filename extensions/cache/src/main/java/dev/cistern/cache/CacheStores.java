package dev.cistern.cache;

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
}
