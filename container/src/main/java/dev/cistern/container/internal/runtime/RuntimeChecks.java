package dev.cistern.container.internal.runtime;

import dev.cistern.container.WiringException;
import dev.cistern.container.internal.declare.BindingKind;
import dev.cistern.container.internal.declare.UserCode;
import dev.cistern.container.internal.graph.Node;
import dev.cistern.container.internal.graph.Problem;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The wiring rules for what only a running factory reveals. */
final class RuntimeChecks {
    /** How deep factories may call {@code get} inside each other. It fits a thread stack of 512 KB with room to spare. */
    private static final int DEEPEST = 200;

    private RuntimeChecks() {}

    static void depth(Frame frame) {
        Node node = frame.node;
        UserCode factory = node.base().factory;
        if (node.kind == BindingKind.SINGLE && factory instanceof UserCode.Suspending) {
            // It gets a coroutine of its own, so nothing piles up.
            frame.depth = 0;
        } else if (frame.depth > DEEPEST && frame.dependent != null) {
            throw Problem.tooDeep(frame.dependent.pathTo(node, null), DEEPEST).toException();
        }
    }

    /** Checks a factory binding's creation. A shared binding's cycles are found by its {@link Claim}. */
    static void beforeFactory(Frame frame, @Nullable Frame waiter) {
        Node node = frame.node;
        Frame dependent = frame.dependent;
        // Declared dependencies have no cycles, so the search starts at the factory that made the request.
        for (Frame above = waiter; above != null && above.claim == null; above = above.dependent) {
            if (above.node == node && dependent != null && node.declaration != null && !node.takesArguments()) {
                throw Problem.cycle(dependent.pathTo(node, above)).toException();
            }
        }
        if (node.onClose != null && frame.isUnowned()) {
            Frame holder = frame.holder;
            List<Node> path = dependent == null || holder == frame ? List.of(node) : dependent.pathTo(node, holder);
            throw Problem.unowned(path).toException();
        }
    }

    /** Refuses a factory object that nobody retains, unless closing the object itself is all there is to do. */
    static void callerCanClose(Frame frame, Object instance, List<Owned> owned) {
        Object given =
                frame.node.declaration == null && instance instanceof Optional<?> found ? found.orElse(null) : instance;
        for (Owned part : owned) {
            if (part.value() != given && !part.isWithdrawalOnly()) {
                throw Problem.unowned(List.of(frame.node, part.node())).toException();
            }
        }
    }

    /** Refuses what needs closing to a lazy value that no singleton or scope holds. */
    static void hasKeeper(Node single, List<Owned> owned) {
        if (single instanceof PrivateNode && PrivateNode.keeperOf(single) == null && !owned.isEmpty()) {
            throw Problem.unowned(List.of(owned.get(0).node())).toException();
        }
    }

    /** Only a singleton can still take a part after its factory has returned. */
    static void outlivesItsFactory(Frame holder, Frame part) {
        if (holder.node.kind != BindingKind.SINGLE) {
            throw Problem.unowned(List.of(holder.node, part.node)).toException();
        }
    }

    /** Refuses a span's object to a singleton or pooled item that is being made, and so would keep it. */
    static void notKeptBy(@Nullable Frame asker, Node ofSpan) {
        if (asker != null && asker.isActive() && asker.holder != null && !asker.isUnowned()) {
            throw Problem.captive(asker.pathTo(ofSpan, asker.holder)).toException();
        }
    }

    static WiringException needsScope(Node node, @Nullable Frame asker) {
        if (asker == null) {
            return Problem.noScope(List.of(node)).toException();
        }
        List<Node> path = asker.pathTo(node, asker.holder);
        return (asker.isUnowned() ? Problem.noScope(path) : Problem.captive(path)).toException();
    }

    static WiringException wrongScope(Node node, @Nullable Frame asker) {
        return Problem.wrongScope(asker == null ? List.of(node) : asker.pathTo(node, null))
                .toException();
    }
}
