package dev.cistern.cache;

import org.jspecify.annotations.Nullable;

/** Keeps apart the entries of objects of one class that has {@link Cached} methods. */
public interface CacheIdentity {
    /**
     * What makes this object's results its own, such as a region or a tenant. It is asked at each call, must not block, and
     * counts as a first argument, also for {@link CachedFunction#invalidate}. Objects with equal identities share their entries.
     */
    @Nullable
    Object cacheIdentity();
}
