package dev.cistern.services;

import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/** What one {@link Services} leaves to the next, when a reset replaces it under a running server. */
final class Succession {
    final Set<Listings.Announcement> announcements = ConcurrentHashMap.newKeySet();

    /** The one that started last. */
    volatile @Nullable Services latest;
}
