package dev.cistern.container.internal.runtime;

import dev.cistern.container.internal.graph.GraphSearch;
import dev.cistern.container.internal.graph.Node;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReferenceArray;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** What a container's factories were seen to ask for, and the teardown order that follows from it. */
public final class ObservedDependencies {
    private static final int KNOWN_FOR_A_NODE = 4;

    /** What each node asked for, and whether {@link #version} counts that yet. */
    private final Map<Node, Map<Node, Boolean>> seen = new ConcurrentHashMap<>();

    private final AtomicInteger version = new AtomicInteger();

    /** A parent container's, which knows what its own bindings asked for. */
    private final @Nullable ObservedDependencies parent;

    /** For each node, a few of the edges in {@link #seen}, which spare a lambda two look-ups for each request. */
    private final AtomicReferenceArray<@Nullable Node> known;

    ObservedDependencies(@Nullable ObservedDependencies parent, int nodes) {
        this.parent = parent;
        known = new AtomicReferenceArray<>(nodes * KNOWN_FOR_A_NODE);
    }

    /** {@code from} must be of this container's own graph. */
    void add(Node from, Node to) {
        if (from.index < 0) {
            record(from, to);
            return;
        }
        int place = from.index * KNOWN_FOR_A_NODE + (to.index & (KNOWN_FOR_A_NODE - 1));
        if (known.get(place) != to) {
            record(from, to);
            if (known.get(place) == null) {
                known.set(place, to);
            }
        }
    }

    private void record(Node from, Node to) {
        Map<Node, Boolean> targets = seen.get(from);
        if (targets == null) {
            targets = seen.computeIfAbsent(from, unused -> new ConcurrentHashMap<>(2));
        }
        // Nobody goes on to read the slot until the edge is counted, not even a second asker who finds it listed.
        if (!targets.getOrDefault(to, false)) {
            targets.putIfAbsent(to, false);
            version.incrementAndGet();
            targets.put(to, true);
        }
    }

    /** Changes whenever an edge is added. It is never negative. */
    int version() {
        return version.get() + (parent == null ? 0 : parent.version());
    }

    /**
     * Sorts what was made, given in the order of its making, so that the last may close first. That order is already
     * right except for what was asked for later, and the sort is stable, so within a cycle it still decides.
     */
    void sort(List<Owned> made, boolean inScope) {
        List<Node> roots =
                made.stream().map(Owned::order).filter(Objects::nonNull).toList();
        Map<Node, Integer> ranks = new HashMap<>();
        Function<Node, List<Node>> needs = inScope ? this::needsInScope : this::needs;
        List<List<Node>> groups = GraphSearch.groups(roots, needs);
        boolean anyJobs = roots.stream().anyMatch(node -> node.hasJobs);
        // A shared scope of jobs and its dependents close before all else, since the jobs may use any of that.
        Set<Node> early = new HashSet<>();
        for (List<Node> group : groups) {
            boolean isEarly = anyJobs
                    && group.stream()
                            .anyMatch(node -> (node.hasJobs && !node.isCompanion())
                                    || needs.apply(node).stream().anyMatch(early::contains));
            if (isEarly) {
                early.addAll(group);
            }
            Integer rank = ranks.size() + (isEarly ? Integer.MAX_VALUE / 2 : 0);
            group.forEach(node -> ranks.put(node, rank));
        }
        made.sort(Comparator.comparingInt(owned -> ranks.getOrDefault(owned.order(), Integer.MAX_VALUE)));
    }

    /** What the node was declared or seen to need. */
    public List<Node> needs(Node node) {
        List<Node> needs = parent == null ? node.needs() : parent.needs(node);
        needs.addAll(seen.getOrDefault(node, Map.of()).keySet());
        return needs;
    }

    private List<Node> needsInScope(Node node) {
        List<Node> needs = needs(node);
        needs.removeIf(needed -> needed.kind.isContainerWide());
        return needs;
    }
}
