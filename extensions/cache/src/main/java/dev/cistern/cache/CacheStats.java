package dev.cistern.cache;

/**
 * Counts since the cache was built.
 *
 * @param hits calls that got a stored result, or that of a call under way
 * @param misses calls that ran the function
 * @param faults each {@link CacheFault}
 */
public record CacheStats(long hits, long misses, long faults) {}
