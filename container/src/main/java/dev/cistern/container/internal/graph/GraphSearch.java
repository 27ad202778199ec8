package dev.cistern.container.internal.graph;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.Deque;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.function.Function;

/**
 * Searches of a graph. {@link #groups} orders nodes so that each comes after all it needs, and groups those that need each other. That is Tarjan's search
 * for strongly connected components, with a stack of its own so that a long chain cannot overflow the thread's.
 */
public final class GraphSearch {
    private static final class Visit {
        final Node node;
        final Iterator<Node> needs;
        final int order;
        int earliestReached;
        boolean grouped;

        Visit(Node node, Iterator<Node> needs, int order) {
            this.node = node;
            this.needs = needs;
            this.order = order;
            this.earliestReached = order;
        }
    }

    private final Function<Node, List<Node>> edges;
    private final IdentityHashMap<Node, Visit> visits = new IdentityHashMap<>();
    private final Deque<Visit> path = new ArrayDeque<>();
    private final Deque<Visit> ungrouped = new ArrayDeque<>();
    private final List<List<Node>> groups = new ArrayList<>();

    private GraphSearch(Function<Node, List<Node>> edges) {
        this.edges = edges;
    }

    /** The groups of all nodes reachable from the roots, dependencies first. */
    public static List<List<Node>> groups(Collection<Node> roots, Function<Node, List<Node>> edges) {
        GraphSearch search = new GraphSearch(edges);
        for (Node root : roots) {
            if (!search.visits.containsKey(root)) {
                search.from(root);
            }
        }
        return search.groups;
    }

    private void from(Node root) {
        enter(root);
        while (!path.isEmpty()) {
            Visit visit = path.getFirst();
            if (!visit.needs.hasNext()) {
                leave(path.pop());
                continue;
            }
            Node next = visit.needs.next();
            Visit earlier = visits.get(next);
            if (earlier == null) {
                enter(next);
            } else if (!earlier.grouped) {
                visit.earliestReached = Math.min(visit.earliestReached, earlier.order);
            }
        }
    }

    private void enter(Node node) {
        Visit visit = new Visit(node, edges.apply(node).iterator(), visits.size());
        visits.put(node, visit);
        path.push(visit);
        ungrouped.push(visit);
    }

    private void leave(Visit visit) {
        if (visit.earliestReached < visit.order) {
            Visit caller = path.getFirst();
            caller.earliestReached = Math.min(caller.earliestReached, visit.earliestReached);
            return;
        }
        List<Node> group = new ArrayList<>(1);
        while (!visit.grouped) {
            Visit member = ungrouped.pop();
            member.grouped = true;
            group.add(member.node);
        }
        groups.add(group);
    }

    /** The shortest path of at least one edge, with both its ends, or an empty list if there is none. */
    public static <T> List<T> shortest(T from, T to, Function<T, List<T>> edges) {
        Map<T, T> reachedFrom = new HashMap<>();
        Deque<T> queue = new ArrayDeque<>(List.of(from));
        while (!queue.isEmpty() && !reachedFrom.containsKey(to)) {
            T reached = queue.removeFirst();
            for (T next : edges.apply(reached)) {
                if (reachedFrom.putIfAbsent(next, reached) == null) {
                    queue.addLast(next);
                }
            }
        }
        if (!reachedFrom.containsKey(to)) {
            return List.of();
        }
        List<T> path = new ArrayList<>(List.of(to));
        for (T step = reachedFrom.get(to); step != null && !step.equals(from); step = reachedFrom.get(step)) {
            path.add(step);
        }
        path.add(from);
        Collections.reverse(path);
        return path;
    }
}
