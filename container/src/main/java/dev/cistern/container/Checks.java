package dev.cistern.container;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** The wiring rules for what only a running factory reveals. */
final class Checks {
    /** How deep factories may call {@code get} inside each other. It fits a thread stack of 512 KB with room to spare. */
    private static final int DEEPEST = 200;

    private Checks() {}

    static void depth(Creation creation) {
        Node node = creation.node;
        Code factory = node.base().factory;
        if (node.lifetime == Lifetime.SINGLE && factory != null && factory.suspending() != null) {
            // It gets a coroutine of its own, so nothing piles up.
            creation.depth = 0;
        } else if (creation.depth > DEEPEST && creation.dependent != null) {
            throw Problem.tooDeep(creation.dependent.pathTo(node, null), DEEPEST)
                    .toException();
        }
    }

    /** Checks a factory binding's creation. A shared binding's cycles are found by its {@link Claim}. */
    static void beforeFactory(Creation creation, @Nullable Creation waiter) {
        Node node = creation.node;
        Creation dependent = creation.dependent;
        // Declared dependencies have no cycles, so the search starts at the factory that made the request.
        for (Creation above = waiter; above != null && above.claim == null; above = above.dependent) {
            if (above.node == node && dependent != null && node.declaration != null && !node.takesArguments()) {
                throw Problem.cycle(dependent.pathTo(node, above)).toException();
            }
        }
        if (node.onClose != null && creation.isUnowned()) {
            Creation holder = creation.holder;
            List<Node> path = dependent == null || holder == creation ? List.of(node) : dependent.pathTo(node, holder);
            throw Problem.unowned(path).toException();
        }
    }

    /** Refuses a factory object that nobody retains, unless closing the object itself is all there is to do. */
    static void callerCanClose(Creation creation, Object instance, List<Owned> owned) {
        for (Owned part : owned) {
            if (part.value() != instance && !part.isWithdrawalOnly()) {
                throw Problem.unowned(List.of(creation.node, part.node())).toException();
            }
        }
    }

    /** Refuses what needs closing to a lazy value that no singleton or scope holds. */
    static void hasKeeper(Node single, List<Owned> owned) {
        if (single.cell != null && single.keeper == null && !owned.isEmpty()) {
            throw Problem.unowned(List.of(owned.get(0).node())).toException();
        }
    }

    /** Only a singleton can still take a part after its factory has returned. */
    static void outlivesItsFactory(Creation holder, Creation part) {
        if (holder.node.lifetime != Lifetime.SINGLE) {
            throw Problem.unowned(List.of(holder.node, part.node)).toException();
        }
    }

    /** Refuses a span's object to a singleton or pooled item that is being made, and so would keep it. */
    static void notKeptBy(@Nullable Creation asker, Node ofSpan) {
        if (asker != null && asker.isActive() && asker.holder != null && !asker.isUnowned()) {
            throw Problem.captive(asker.pathTo(ofSpan, asker.holder)).toException();
        }
    }

    static WiringException needsScope(Node node, @Nullable Creation asker) {
        if (asker == null) {
            return Problem.noScope(List.of(node)).toException();
        }
        List<Node> path = asker.pathTo(node, asker.holder);
        return (asker.isUnowned() ? Problem.noScope(path) : Problem.captive(path)).toException();
    }

    static WiringException wrongScope(Node node, @Nullable Creation asker) {
        return Problem.wrongScope(asker == null ? List.of(node) : asker.pathTo(node, null))
                .toException();
    }
}
