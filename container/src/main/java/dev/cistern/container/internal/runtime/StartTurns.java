package dev.cistern.container.internal.runtime;

import com.google.errorprone.annotations.concurrent.GuardedBy;
import dev.cistern.container.internal.declare.BindingKind;
import dev.cistern.container.internal.graph.Node;
import java.util.ArrayDeque;
import java.util.Collections;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Lets blocking factories run one at a time during start, in the graph's fixed order, although they become ready on several
 * threads.
 *
 * <p>The order has one exception. If the singleton whose turn it is waits for a factory, and a running factory has asked for a
 * later one, that may go first, since the two could be the same factory. And a factory that has the turn and blocks on the
 * container gives the turn up, or it would wait for itself.
 */
final class StartTurns {
    private final DefaultContainer container;
    private final List<Node> order;
    private final Set<Node> ordered;

    /** Those that wait for the turn, by the singleton that they are or are a part of. */
    @GuardedBy("this")
    private final Map<Node, Waiter> waiting = new HashMap<>();

    /** The waiting singletons that may go out of order, the earliest first. */
    @GuardedBy("this")
    private final Set<Node> urgent = new LinkedHashSet<>();

    /** What was asked for from outside the start, with all that it is declared to need. */
    @GuardedBy("this")
    private final Set<Node> demanded = new HashSet<>();

    @GuardedBy("this")
    private int next;

    @GuardedBy("this")
    private @Nullable Frame holder;

    /** A thread is blocked on the container, and it may be the one that should begin the next singleton. */
    @GuardedBy("this")
    private boolean mayStall;

    @GuardedBy("this")
    private boolean over;

    private record Waiter(Frame frame, Suspension suspension) {}

    StartTurns(DefaultContainer container, List<Node> order) {
        this.container = container;
        this.order = order;
        this.ordered = new HashSet<>(order);
    }

    /** Returns null if the frame's factory may run now, and otherwise the wait after which to ask again. */
    @Nullable
    Suspension await(Frame frame, ResumableTask task) {
        Frame singleton = frame.holder;
        if (singleton == null
                || singleton.node.kind != BindingKind.SINGLE
                || frame.node.starts
                || frame.node.factory == null
                || frame.node.factory.overlaps()
                || frame.turn != null) {
            return null;
        }
        Suspension suspension = new Suspension(task);
        synchronized (this) {
            if (over) {
                return null;
            }
            frame.turn = this;
            waiting.put(singleton.node, new Waiter(frame, suspension));
            if (demanded.contains(singleton.node) || !ordered.contains(singleton.node)) {
                urgent.add(singleton.node);
            }
        }
        passOn();
        suspension.onCancel(() -> suspension.settle(null, null));
        return suspension.isSettled() ? null : suspension;
    }

    void release(Frame frame) {
        synchronized (this) {
            holder = holder == frame ? null : holder;
        }
        passOn();
    }

    /** Says that a singleton was asked for, by this factory, or with null by a caller that may be working for any. */
    void noteDemand(Node node, @Nullable Frame asker) {
        synchronized (this) {
            if (asker == null || asker == holder) {
                holder = null;
                mayStall = true;
            }
            Deque<Node> unseen = new ArrayDeque<>(List.of(node));
            while (!unseen.isEmpty()) {
                Node needed = unseen.remove();
                if (demanded.add(needed)) {
                    Collections.addAll(unseen, needed.dependencies);
                    if (waiting.containsKey(needed)) {
                        urgent.add(needed);
                    }
                }
            }
        }
        passOn();
    }

    /** Lets all who wait go on. */
    void end() {
        List<Waiter> all;
        synchronized (this) {
            over = true;
            all = List.copyOf(waiting.values());
            waiting.clear();
            urgent.clear();
        }
        all.forEach(waiter -> waiter.suspension.settle(null, null));
    }

    /** Gives the turn to whoever is due, if it is free. */
    void passOn() {
        Waiter due;
        synchronized (this) {
            Node node = holder == null ? due() : null;
            due = node == null ? null : waiting.remove(node);
            if (due == null) {
                return;
            }
            urgent.remove(node);
            holder = due.frame;
        }
        due.suspension.settle(null, null);
    }

    @GuardedBy("this")
    private @Nullable Node due() {
        while (next < order.size() && container.store.made(order.get(next)) != null) {
            next++;
        }
        Node inTurn = next < order.size() ? order.get(next) : null;
        if (inTurn != null && waiting.containsKey(inTurn)) {
            return inTurn;
        }
        return !urgent.isEmpty() && (inTurn == null || mayStall || waitsForOthers(inTurn))
                ? urgent.iterator().next()
                : null;
    }

    /** Whether it needs a singleton that is not made, or has a part whose factory may wait. */
    private boolean waitsForOthers(Node singleton) {
        Deque<Node> parts = new ArrayDeque<>(List.of(singleton));
        Set<Node> seen = new HashSet<>();
        while (!parts.isEmpty()) {
            for (Node needed : parts.remove().dependencies) {
                if (needed.kind == BindingKind.SINGLE
                        ? container.home(needed).store.made(needed) == null
                        : needed.overlaps()) {
                    return true;
                }
                if (needed.kind == BindingKind.FACTORY && seen.add(needed)) {
                    parts.add(needed);
                }
            }
        }
        return false;
    }
}
