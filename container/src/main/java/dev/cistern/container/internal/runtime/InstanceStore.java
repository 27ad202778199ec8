package dev.cistern.container.internal.runtime;

import com.google.errorprone.annotations.concurrent.GuardedBy;
import dev.cistern.container.internal.graph.Node;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.atomic.AtomicReferenceArray;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * The shared instances of a container or scope, and what it must close. It shares its monitor with the record of work in
 * flight, so that an instance lands and its claim ends in one step.
 *
 * <p>It is open, then sealed, then drained: what lands after that is refused, and its maker closes it. Teardown empties slots
 * without the monitor, once nothing can claim them.
 */
final class InstanceStore extends InFlight {
    /** Each is null, a {@link Claim} or an instance. Read without the lock. */
    private final AtomicReferenceArray<@Nullable Object> slots;

    @GuardedBy("this")
    private boolean drained;

    /** In the order of making. */
    @GuardedBy("this")
    private List<Owned> owned = List.of();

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

    /** Takes the slot for the claim. Returns what is then in the slot, or null if it is empty and this is sealed. */
    synchronized @Nullable Object claim(Claim claim) {
        Object content = content(claim.node);
        if (content != null || isSealed()) {
            return content;
        }
        slotsOf(claim.node).lazySet(claim.node.slot, claim);
        addLocked(claim);
        return claim;
    }

    /** Fills a claimed slot with its instance, or empties it. */
    @GuardedBy("this")
    void settle(Claim claim, @Nullable Object instance) {
        slotsOf(claim.node).lazySet(claim.node.slot, instance);
    }

    /** Takes things to close, unless drained. */
    synchronized boolean keep(List<Owned> more) {
        return keepLocked(more);
    }

    @GuardedBy("this")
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

    /** Seals and drains this if that leaves nothing to do. */
    @GuardedBy("this")
    boolean endIfEmpty() {
        if (!owned.isEmpty() || !sealIfIdle()) {
            return false;
        }
        drained = true;
        return true;
    }

    /** Hands over what must be closed. */
    synchronized List<Owned> drain() {
        drained = true;
        List<Owned> all = owned;
        owned = List.of();
        return all;
    }

    /** Hands over a part of what must be closed. */
    synchronized List<Owned> take(Predicate<Owned> which) {
        Map<Boolean, List<Owned>> parts =
                owned.stream().collect(Collectors.partitioningBy(which, Collectors.toCollection(ArrayList::new)));
        owned = Objects.requireNonNull(parts.get(false));
        return Objects.requireNonNull(parts.get(true));
    }

    /** Whether it must close, or is making, an instance of one of the nodes. */
    synchronized boolean involves(Set<Node> nodes) {
        return owned.stream().anyMatch(one -> nodes.contains(one.node()))
                || !entries(entry -> entry.concerns(nodes)).isEmpty();
    }

    void clear() {
        for (int slot = 0; slot < slots.length(); slot++) {
            slots.set(slot, null);
        }
    }
}
