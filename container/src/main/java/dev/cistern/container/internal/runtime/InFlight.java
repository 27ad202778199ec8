package dev.cistern.container.internal.runtime;

import com.google.errorprone.annotations.concurrent.GuardedBy;
import dev.cistern.container.internal.graph.Node;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * The one record of what is being made for a container, scope or pool. Closing seals it and waits until it is quiet, a reset
 * looks through it, and both name from it what they pass over. Its monitor is never held while user code runs.
 */
class InFlight {
    /** One piece of work: a {@link Claim}, a request for a factory object, a wait, or a clean-up after a failure. */
    static class Entry {
        final Node node;

        /** Whether it is a request that began as a fast path. Set before it is listed. */
        boolean afterFastPath;

        /** False for work that only shows that factories may be running, and that closing sees to elsewhere. */
        private final boolean awaited;

        /** Sealing cancels it. */
        private final @Nullable Suspension cancellable;

        // The record's monitor guards these.
        private @Nullable CompletableFuture<?> cleanup;
        private @Nullable CompletableFuture<Void> whenOver;
        private @Nullable Entry older;
        private @Nullable Entry newer;

        Entry(Node node) {
            this(node, true, null);
        }

        private Entry(Node node, boolean awaited, @Nullable Suspension cancellable) {
            this.node = node;
            this.awaited = awaited;
            this.cancellable = cancellable;
        }

        static Entry waitingOn(Suspension suspension, Node node) {
            return new Entry(node, true, suspension);
        }

        static Entry unawaited(Node node) {
            return new Entry(node, false, null);
        }

        /** Whether it makes an instance of one of the nodes, or a lazy value for one. */
        final boolean concerns(Set<Node> nodes) {
            return nodes.contains(node.origin()) || nodes.contains(PrivateNode.keeperOf(node));
        }
    }

    private volatile boolean sealed;

    /** Written under the monitor. */
    private @Nullable Entry newest;

    @GuardedBy("this")
    private int awaited;

    @GuardedBy("this")
    private @Nullable CompletableFuture<Void> quiet;

    /** Read without the lock, so it is sure to be true only for those who do the work. */
    final boolean isBusy() {
        return newest != null;
    }

    /** Once it is, nothing new may begin, and what is in flight still lands. */
    final boolean isSealed() {
        return sealed;
    }

    final Entry add(Entry entry) {
        synchronized (this) {
            addLocked(entry);
        }
        if (entry.cancellable != null && sealed) {
            entry.cancellable.cancel();
        }
        return entry;
    }

    /** For a caller that holds the monitor: entering it again costs as much as the first time. */
    @GuardedBy("this")
    final void addLocked(Entry entry) {
        entry.older = newest;
        if (newest != null) {
            newest.newer = entry;
        }
        newest = entry;
        awaited += entry.awaited ? 1 : 0;
    }

    final void remove(Entry entry) {
        CompletableFuture<Void> over;
        CompletableFuture<Void> nowQuiet = null;
        synchronized (this) {
            unlink(entry);
            over = entry.whenOver;
            if (awaited == 0) {
                nowQuiet = quiet;
                quiet = null;
            }
        }
        if (over != null) {
            over.complete(null);
        }
        if (nowQuiet != null) {
            nowQuiet.complete(null);
        }
    }

    /** As {@link #remove}, unless somebody must be told. Then it does nothing and returns false. */
    @GuardedBy("this")
    final boolean removeUnnoticed(Entry entry) {
        boolean unnoticed = quiet == null && entry.whenOver == null;
        if (unnoticed) {
            unlink(entry);
        }
        return unnoticed;
    }

    @GuardedBy("this")
    private void unlink(Entry entry) {
        if (entry.newer == null) {
            newest = entry.older;
        } else {
            entry.newer.older = entry.older;
        }
        if (entry.older != null) {
            entry.older.newer = entry.newer;
        }
        entry.older = null;
        entry.newer = null;
        awaited -= entry.awaited ? 1 : 0;
    }

    /** Seals it, and cancels what can be cancelled. */
    final void seal() {
        List<Entry> entries;
        synchronized (this) {
            sealed = true;
            entries = entries();
        }
        for (Entry entry : entries) {
            if (entry.cancellable != null) {
                entry.cancellable.cancel();
            }
        }
    }

    @GuardedBy("this")
    final boolean sealIfIdle() {
        if (newest == null) {
            sealed = true;
        }
        return newest == null;
    }

    /** Null if nothing is awaited now. */
    final synchronized @Nullable CompletableFuture<Void> whenQuiet() {
        if (awaited > 0 && quiet == null) {
            quiet = new CompletableFuture<>();
        }
        return quiet;
    }

    /** The end of the entries that are listed now and pass the test, or null if there is none. */
    final synchronized @Nullable CompletableFuture<Void> whenOver(Predicate<Entry> which) {
        List<CompletableFuture<Void>> ends = new ArrayList<>();
        for (Entry entry : entries(which)) {
            entry.whenOver = Objects.requireNonNullElseGet(entry.whenOver, CompletableFuture::new);
            ends.add(entry.whenOver);
        }
        return ends.isEmpty() ? null : CompletableFuture.allOf(ends.toArray(CompletableFuture<?>[]::new));
    }

    /** Says that the entry now waits for the closing of what a failure left behind, whose hooks have their own limits. */
    final synchronized void noteCleanup(Entry entry, CompletableFuture<?> cleanup) {
        entry.cleanup = cleanup;
    }

    /** One of the clean-ups that are running, if any. */
    final synchronized @Nullable CompletableFuture<?> anyCleanup() {
        for (Entry entry : entries()) {
            if (entry.cleanup != null && !entry.cleanup.isDone()) {
                return entry.cleanup;
            }
        }
        return null;
    }

    /** The awaited entries that pass the test, the earliest first. */
    final synchronized List<Entry> entries(Predicate<Entry> which) {
        return entries().stream()
                .filter(entry -> entry.awaited && which.test(entry))
                .toList();
    }

    @GuardedBy("this")
    private List<Entry> entries() {
        if (newest == null) {
            return List.of();
        }
        List<Entry> entries = new ArrayList<>();
        for (Entry entry = newest; entry != null; entry = entry.older) {
            entries.add(entry);
        }
        Collections.reverse(entries);
        return entries;
    }
}
