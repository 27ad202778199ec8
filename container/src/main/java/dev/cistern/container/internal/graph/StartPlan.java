package dev.cistern.container.internal.graph;

import dev.cistern.container.internal.declare.BindingKind;
import dev.cistern.container.internal.declare.UserCode;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Lists what a graph's containers make and run at start. */
final class StartPlan {
    private StartPlan() {}

    /**
     * The eager singletons include the lazy ones that they need, so that those too overlap. Those that can overlap come
     * first, so that they are under way while a blocking one holds the thread.
     */
    static void make(Graph graph, List<List<Node>> dependenciesFirst) {
        Set<Node> needed = new HashSet<>();
        List<Node> blocking = new ArrayList<>();
        List<Node> overlapping = new ArrayList<>();
        for (int i = dependenciesFirst.size() - 1; i >= 0; i--) {
            Node node = dependenciesFirst.get(i).get(0);
            boolean single = node.kind == BindingKind.SINGLE && node.level == graph.level;
            if (needed.contains(node) || (single && !node.lazy)) {
                Collections.addAll(needed, node.dependencies);
                if (single) {
                    node.eager = true;
                    (node.overlaps() ? overlapping : blocking).add(node);
                }
            }
        }
        blocking.addAll(overlapping);
        Collections.reverse(blocking);
        graph.eager = overlapping.isEmpty() ? blocking : dependenciesFirst(blocking);
        graph.turns = turns(graph, dependenciesFirst);
        for (Node node : graph.nodes) {
            if (node.starts && node.dependencies[0].eager) {
                graph.starts.add(node);
            }
        }
    }

    /** Keeps the order, but begins each singleton after those that it needs, so that none runs out of its turn. */
    private static List<Node> dependenciesFirst(List<Node> eager) {
        Set<Node> own = new HashSet<>(eager);
        List<Node> ordered = new ArrayList<>();
        for (List<Node> group : GraphSearch.groups(eager, node -> List.of(node.dependencies))) {
            if (own.contains(group.get(0))) {
                ordered.add(group.get(0));
            }
        }
        return ordered;
    }

    /**
     * The blocking singletons in the order of their turns, or null if start never leaves its thread. Those that need no
     * overlapping factory come first, then those behind one, and so on, so that few wait for a factory that they do not need.
     */
    private static @Nullable List<Node> turns(Graph graph, List<List<Node>> dependenciesFirst) {
        Map<Node, Integer> waits = new HashMap<>();
        boolean mayLeaveThread = false;
        for (List<Node> group : dependenciesFirst) {
            Node node = group.get(0);
            mayLeaveThread |= node.factory != null && !(node.factory instanceof UserCode.Constructor);
            int before = 0;
            for (int i = 0; !waits.isEmpty() && i < node.dependencies.length; i++) {
                before = Math.max(before, waits.getOrDefault(node.dependencies[i], 0));
            }
            int own = before + (node.factory != null && node.factory.overlaps() ? 1 : 0);
            if (own > 0) {
                waits.put(node, own);
            }
        }
        if (!mayLeaveThread) {
            return null;
        }
        List<Node> turns = new ArrayList<>();
        for (Node node : graph.eager) {
            if (node.factory != null && !node.overlaps()) {
                turns.add(node);
            }
        }
        turns.sort(Comparator.comparingInt(node -> waits.getOrDefault(node, 0)));
        return turns;
    }
}
