package dev.cistern.container.internal.runtime;

import dev.cistern.container.internal.graph.Node;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicReferenceArray;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * The shared instances of a container or scope, what it must close, and the count of what is being made for it.
 *
 * <p>It is open, then sealed (nothing new begins, what is under way still lands), then drained (what lands is refused,
 * and its maker closes it). Its monitor guards claims and the list of what to close, and is never held while user code
 * runs. Teardown empties slots without it, once nothing can claim them.
 */
final class InstanceStore {
    /** Each is null, a {@link Claim} or an instance. Read without the lock. */
    private final AtomicReferenceArray<@Nullable Object> slots;

    private volatile boolean sealed;
    private boolean drained;
    private int underWay;
    private List<Owned> owned = List.of();
    private @Nullable Set<Suspension> waits;

    private @Nullable List<Node> requested;

    /** The claims on nodes with cells of their own. */
    private @Nullable Set<Claim> looseClaims;

    private @Nullable CompletableFuture<Void> quiet;

    /** The teardowns of what failed creations have left behind. */
    private @Nullable Set<CompletableFuture<?>> cleanups;

    InstanceStore(int size) {
        slots = new AtomicReferenceArray<>(size);
    }

    private AtomicReferenceArray<@Nullable Object> slotsOf(Node node) {
        return node instanceof PrivateNode own ? own.cell : slots;
    }

    @Nullable
    Object content(Node node) {
        return slotsOf(node).get(node.slot);
    }

    @Nullable
    Object made(Node node) {
        Object content = content(node);
        return content instanceof Claim ? null : content;
    }

    boolean isTaken(Node node) {
        return content(node) != null;
    }

    void put(Node node, @Nullable Object value) {
        slotsOf(node).set(node.slot, value);
    }

    /** Read without the lock, so it is sure to be true only for those who do what is under way. */
    boolean isBusy() {
        return underWay > 0;
    }

    boolean isSealed() {
        return sealed;
    }

    /** Takes the slot for the claim. Returns what is then in the slot, or null if it is empty and this is sealed. */
    synchronized @Nullable Object claim(Node node, Claim claim) {
        Object content = content(node);
        if (content != null || sealed) {
            return content;
        }
        slotsOf(node).lazySet(node.slot, claim);
        if (node instanceof PrivateNode) {
            if (looseClaims == null) {
                looseClaims = new HashSet<>();
            }
            looseClaims.add(claim);
        }
        underWay++;
        return claim;
    }

    /** Ends a claim, with its instance or none. The caller holds the monitor. */
    void settle(Claim claim, @Nullable Object instance) {
        Node node = claim.frame.node;
        slotsOf(node).lazySet(node.slot, instance);
        if (looseClaims != null) {
            looseClaims.remove(claim);
        }
    }

    /** One of the claims that no slot shows, on behalf of one of these nodes. */
    synchronized @Nullable Claim looseClaimFor(Set<Node> origins) {
        return looseClaims == null
                ? null
                : looseClaims.stream()
                        .filter(claim -> origins.contains(claim.frame.node.origin())
                                || origins.contains(PrivateNode.keeperOf(claim.frame.node)))
                        .findAny()
                        .orElse(null);
    }

    /** Takes things to close, unless drained. */
    synchronized boolean keep(List<Owned> more) {
        return keepLocked(more);
    }

    /** As {@link #keep}, for a caller that holds the monitor: entering it again costs as much as the first time. */
    boolean keepLocked(List<Owned> more) {
        if (drained) {
            return false;
        }
        if (!more.isEmpty()) {
            if (owned.isEmpty()) {
                owned = new ArrayList<>();
            }
            owned.addAll(more);
        }
        return true;
    }

    /** Counts something as under way until {@link #leave}. Sealing cancels the wait, if one is given. */
    void enter(@Nullable Suspension suspension) {
        synchronized (this) {
            underWay++;
            if (suspension == null) {
                return;
            }
            if (!sealed) {
                if (waits == null) {
                    waits = new HashSet<>();
                }
                waits.add(suspension);
                return;
            }
        }
        suspension.cancel();
    }

    /** As {@link #enter}, for a request for a factory object, which takes no slot that would show it. */
    synchronized void enterFor(Node wanted) {
        underWay++;
        if (requested == null) {
            requested = new ArrayList<>(2);
        }
        requested.add(wanted);
    }

    void leaveFor(Node wanted) {
        synchronized (this) {
            Objects.requireNonNull(requested).remove(wanted);
        }
        leave(null);
    }

    /** As {@link #leave}, unless somebody must be told. The caller holds the monitor. */
    boolean leaveUnnoticed() {
        if (quiet == null) {
            underWay--;
        }
        return quiet == null;
    }

    /** Seals and drains this if that leaves nothing to do. The caller holds the monitor. */
    boolean endIfEmpty() {
        if (underWay > 0 || !owned.isEmpty()) {
            return false;
        }
        drained = true;
        sealed = true;
        return true;
    }

    void leave(@Nullable Suspension suspension) {
        CompletableFuture<Void> nowQuiet;
        synchronized (this) {
            if (suspension != null && waits != null) {
                waits.remove(suspension);
            }
            nowQuiet = --underWay == 0 ? quiet : null;
        }
        if (nowQuiet != null) {
            nowQuiet.complete(null);
        }
    }

    /** Seals this, and cancels what can be. Returns null if nothing is under way, else a future of that. */
    @Nullable
    CompletableFuture<Void> seal() {
        List<Suspension> cancelled;
        CompletableFuture<Void> whenQuiet;
        synchronized (this) {
            sealed = true;
            if (underWay == 0) {
                return null;
            }
            if (quiet == null) {
                quiet = new CompletableFuture<>();
            }
            whenQuiet = quiet;
            cancelled = waits == null ? List.of() : List.copyOf(waits);
        }
        cancelled.forEach(Suspension::cancel);
        return whenQuiet;
    }

    /** Lists a clean-up until it ends. */
    @SuppressWarnings("CollectionUndefinedEquality") // Identity is meant.
    void noteCleanup(CompletableFuture<?> cleanup) {
        synchronized (this) {
            if (cleanups == null) {
                cleanups = new HashSet<>();
            }
            cleanups.add(cleanup);
        }
        cleanup.whenComplete((done, failure) -> {
            synchronized (this) {
                Objects.requireNonNull(cleanups).remove(cleanup);
            }
        });
    }

    /** One of the clean-ups that are running, if any. */
    synchronized @Nullable CompletableFuture<?> anyCleanup() {
        return cleanups == null ? null : cleanups.stream().findAny().orElse(null);
    }

    /** The bindings whose shared instances are still being made. */
    List<Node> unfinished() {
        List<Node> nodes = new ArrayList<>();
        for (int slot = 0; slot < slots.length(); slot++) {
            if (slots.get(slot) instanceof Claim claim) {
                nodes.add(claim.frame.node);
            }
        }
        return nodes;
    }

    /** Hands over what must be closed, in the order of its making. */
    synchronized List<Owned> drain() {
        drained = true;
        List<Owned> all = owned;
        owned = List.of();
        return all;
    }

    /** Hands over a part of what must be closed, in the order of its making. */
    synchronized List<Owned> take(Predicate<Owned> which) {
        Map<Boolean, List<Owned>> parts =
                owned.stream().collect(Collectors.partitioningBy(which, Collectors.toCollection(ArrayList::new)));
        owned = Objects.requireNonNull(parts.get(false));
        return Objects.requireNonNull(parts.get(true));
    }

    /** Whether it must close, or is making without a slot, an instance of one of the nodes. */
    synchronized boolean involves(Set<Node> nodes) {
        return owned.stream().anyMatch(one -> nodes.contains(one.node()))
                || (requested != null && requested.stream().anyMatch(nodes::contains))
                || looseClaimFor(nodes) != null;
    }

    void clear() {
        for (int slot = 0; slot < slots.length(); slot++) {
            slots.set(slot, null);
        }
    }
}
