package dev.cistern.container.internal.runtime;

import com.google.errorprone.annotations.concurrent.GuardedBy;
import dev.cistern.container.internal.declare.BindingKind;
import dev.cistern.container.internal.graph.GraphSearch;
import dev.cistern.container.internal.graph.Node;
import dev.cistern.container.internal.graph.Problem;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The right to make a shared instance, and those who wait for it. A failure is passed to them. After anything else they
 * look again, and find the instance or, if its maker was cancelled, an empty slot to claim.
 */
final class Claim extends InFlight.Entry {
    private record Waiter(Suspension paused, @Nullable Frame frame) {}

    final Frame frame;

    private final InstanceStore store;

    @GuardedBy("store")
    private List<Waiter> waiters = List.of();

    @GuardedBy("store")
    private boolean settled;

    /** It does not change once settled, and is then read without the lock. */
    private @Nullable Throwable failure;

    Claim(Frame frame) {
        super(frame.node);
        this.frame = frame;
        store = frame.store;
    }

    /**
     * Settles the wait when this is settled.
     *
     * @throws WiringException if the instance is itself waiting for {@code waiting}, on any thread
     */
    void join(Suspension suspension, @Nullable Frame waiting) {
        boolean over;
        // Checking and joining are one step, so of two who close a cycle from opposite sides, the second sees it.
        synchronized (frame.container().tree.cycleLock) {
            if (waiting != null && frame.needsOthers) {
                refuseCycle(waiting);
            }
            synchronized (store) {
                over = settled;
                if (!over) {
                    if (waiters.isEmpty()) {
                        waiters = new ArrayList<>();
                    }
                    waiters.add(new Waiter(suspension, waiting));
                }
            }
        }
        if (over) {
            suspension.settle(null, failure);
        }
        suspension.onCancel(() -> suspension.settle(null, null));
    }

    /** Shares the instance and hands the store what must be closed. Does nothing and returns false if that is drained. */
    boolean publish(Object instance, List<Owned> owned) {
        return settle(instance, owned, null);
    }

    /** Empties the slot. Waiters get the failure, or try for themselves if there is none. */
    void giveUp(@Nullable Throwable cause) {
        settle(null, List.of(), cause);
    }

    private boolean settle(@Nullable Object instance, List<Owned> owned, @Nullable Throwable cause) {
        List<Waiter> waking;
        boolean left;
        synchronized (store) {
            if (instance != null && !store.keepLocked(owned)) {
                return false;
            }
            store.settle(this, instance);
            settled = true;
            failure = cause;
            waking = waiters;
            waiters = List.of();
            left = waking.isEmpty() && store.removeUnnoticed(this);
        }
        if (left) {
            return true;
        }
        for (Waiter waiter : waking) {
            waiter.paused().settle(null, cause);
        }
        store.remove(this);
        return true;
    }

    private void refuseCycle(Frame waiting) {
        List<Frame> heldUp = waiting == frame ? List.of(frame) : GraphSearch.shortest(waiting, frame, Claim::heldUpBy);
        List<Node> cycle = new ArrayList<>();
        heldUp.forEach(step -> cycle.add(step.node));
        Collections.reverse(cycle);
        if (cycle.isEmpty()) {
            cycle.addAll(pathThroughPool(waiting));
        }
        if (!cycle.isEmpty()) {
            cycle.add(frame.node);
            throw Problem.cycle(cycle).toException();
        }
    }

    /** Who waits for a pooled item is known only to the pool, so go by who has asked for the pool. */
    private List<Node> pathThroughPool(Frame waiting) {
        List<Node> above = waiting.dependents();
        Collections.reverse(above);
        if (above.get(0).kind != BindingKind.POOLED) {
            return List.of();
        }
        List<Node> path =
                new ArrayList<>(GraphSearch.shortest(frame.node, above.get(0), frame.container().observed::needs));
        if (!path.isEmpty()) {
            path.addAll(above.subList(1, above.size()));
        }
        return path;
    }

    private static List<Frame> heldUpBy(Frame awaited) {
        List<Frame> heldUp = new ArrayList<>();
        Frame dependent = awaited.dependent;
        if (dependent != null) {
            heldUp.add(dependent);
        }
        Claim claim = awaited.claim;
        if (claim != null) {
            synchronized (claim.store) {
                for (Waiter waiter : claim.waiters) {
                    if (waiter.frame() != null && !waiter.paused().isSettled()) {
                        heldUp.add(waiter.frame());
                    }
                }
            }
        }
        heldUp.removeIf(other -> !other.isActive());
        return heldUp;
    }
}
