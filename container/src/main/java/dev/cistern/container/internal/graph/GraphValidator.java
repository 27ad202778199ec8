package dev.cistern.container.internal.graph;

import dev.cistern.container.Current;
import dev.cistern.container.LazyValue;
import dev.cistern.container.Lifespan;
import dev.cistern.container.internal.declare.Ask;
import dev.cistern.container.internal.declare.BindingKind;
import dev.cistern.container.internal.declare.DeclarationSet;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;

/** The checks that need the whole linked graph: cycles, and long-lived bindings that would keep short-lived ones. */
public final class GraphValidator {
    /** Stands for the scope of bindings that name none. */
    private static final Object ANY_SCOPE = new Object();

    private final Graph graph;
    private final Function<Node, List<Node>> keeps;

    /** Whether it looks only for the paths through a scoped binding without a name, or only for the others. */
    private final boolean throughScoped;

    private final Map<Node, List<Node>> dependents = new HashMap<>();
    private final List<List<Node>> captives = new ArrayList<>();

    private boolean hasNamedScopes;

    private GraphValidator(Graph graph, Function<Node, List<Node>> keeps, boolean throughScoped) {
        this.graph = graph;
        this.keeps = keeps;
        this.throughScoped = throughScoped;
    }

    static void check(Graph graph, List<List<Node>> groups, ProblemReport report) {
        for (List<Node> group : groups) {
            Node first = group.get(0);
            if (group.size() > 1 || List.of(first.dependencies).contains(first)) {
                report.add(Problem.cycle(shortestCycle(group, Node::needs)));
            }
        }
        for (DeclarationSet.Nesting nesting : graph.nestings) {
            Object name = nesting.outer();
            if (isInside(graph, name, name)) {
                report.add(Problem.nestedInItself(name));
            }
        }
        if (graph.scopeSlots > 0) {
            // A plain scoped binding also serves inner scopes, and may call its providers only there.
            for (List<Node> path : captives(graph, Node::mayNeed, Node::needs)) {
                report.add(Problem.captive(path));
            }
        }
    }

    /** One cycle for each of the groups that has any. They must have been found along the same edges. */
    static List<List<Node>> cycles(List<List<Node>> groups, Function<Node, List<Node>> edges) {
        return groups.stream()
                .filter(group -> group.size() > 1 || edges.apply(group.get(0)).contains(group.get(0)))
                .map(group -> shortestCycle(group, edges))
                .toList();
    }

    /** The paths along these edges from each binding to a shorter-lived one that it would keep. */
    static List<List<Node>> captives(Graph graph, Function<Node, List<Node>> keeps) {
        return captives(graph, keeps, keeps);
    }

    private static List<List<Node>> captives(
            Graph graph, Function<Node, List<Node>> keeps, Function<Node, List<Node>> keepsThroughScoped) {
        GraphValidator direct = new GraphValidator(graph, keeps, false);
        direct.checkLifetimes();
        if (direct.hasNamedScopes) {
            GraphValidator indirect = new GraphValidator(graph, keepsThroughScoped, true);
            indirect.checkLifetimes();
            indirect.captives.stream()
                    .filter(path -> path.get(0).per != null && path.stream().anyMatch(GraphValidator::isPlainScoped))
                    .forEach(direct.captives::add);
        }
        return direct.captives;
    }

    /** Such a binding is made in the scope of whoever needs it, and gets its own dependencies from there. */
    private static boolean isPlainScoped(Node node) {
        return node.kind == BindingKind.SCOPED && node.per == null;
    }

    /** The path from a node to a shorter-lived one that whoever keeps its instance would keep too, or an empty list. */
    static List<Node> pathToScoped(Node kept) {
        if (kept.kind.needsScope()) {
            return List.of(kept);
        }
        return GraphSearch.groups(List.of(kept), GraphValidator::madeWith).stream()
                .flatMap(List::stream)
                .filter(node -> node.kind.needsScope())
                .map(scoped -> GraphSearch.shortest(
                        kept,
                        scoped,
                        node -> asksAnew(node, Objects.requireNonNullElse(scoped.per, ANY_SCOPE))
                                ? List.of()
                                : madeWith(node)))
                .filter(path -> !path.isEmpty())
                .findFirst()
                .orElse(List.of());
    }

    /** What a factory binding is sure to keep. Any other kind of binding has been checked as a keeper itself. */
    private static List<Node> madeWith(Node node) {
        if (node.kind != BindingKind.FACTORY) {
            return List.of();
        }
        List<Node> made = node.mayNeed();
        LambdaEdge.from(node).stream()
                .filter(edge -> edge.ask().own() && edge.ask().timing() == Ask.Timing.ALWAYS)
                .forEach(edge -> made.add(edge.target()));
        return made;
    }

    /** Whether scopes named {@code inner} are declared to open inside those named {@code outer}. */
    public static boolean isInside(Graph graph, Object inner, Object outer) {
        Function<Object, List<Object>> within = name -> graph.nestings.stream()
                .filter(nesting -> nesting.outer().equals(name))
                .map(DeclarationSet.Nesting::inner)
                .toList();
        return !GraphSearch.shortest(outer, inner, within).isEmpty();
    }

    private void checkLifetimes() {
        Map<Object, List<Node>> byScope = new HashMap<>();
        for (List<Node> group : GraphSearch.groups(graph.nodes, keeps)) {
            for (Node node : group) {
                for (Node needed : keeps.apply(node)) {
                    dependents
                            .computeIfAbsent(needed, unused -> new ArrayList<>(2))
                            .add(node);
                }
                if (node.kind.needsScope()) {
                    byScope.computeIfAbsent(
                                    Objects.requireNonNullElse(node.per, ANY_SCOPE), unused -> new ArrayList<>())
                            .add(node);
                }
            }
        }
        for (Map.Entry<Object, List<Node>> each : byScope.entrySet()) {
            boolean named = each.getKey() != ANY_SCOPE && !(each.getKey() instanceof Lifespan);
            hasNamedScopes |= named;
            if (named || !throughScoped) {
                checkKeepers(each.getKey(), each.getValue());
            }
        }
    }

    /** Goes up from the bindings of one kind of scope, through factories, to whoever would end up keeping them. */
    private void checkKeepers(Object scope, List<Node> shortLived) {
        Map<Node, Integer> distance = new HashMap<>();
        shortLived.forEach(node -> distance.put(node, 0));
        Deque<Node> reached = new ArrayDeque<>(shortLived);
        List<List<Node>> captures = new ArrayList<>();
        while (!reached.isEmpty()) {
            Node needed = reached.remove();
            for (Node node : dependents.getOrDefault(needed, List.of())) {
                if (node.kind != BindingKind.FACTORY && !(throughScoped && isPlainScoped(node))) {
                    if (outlives(node, scope)) {
                        captures.add(List.of(node, needed));
                    }
                } else if (!asksAnew(node, scope) && !distance.containsKey(node)) {
                    distance.put(node, distance.getOrDefault(needed, 0) + 1);
                    reached.add(node);
                }
            }
        }
        captures.forEach(start -> captives.add(pathDown(start, distance)));
    }

    /** Whether it finds the current span or scope at each call, so that anybody may keep it. */
    private static boolean asksAnew(Node node, Object scope) {
        Class<?> type = node.key.rawType();
        return node.forAsker && (type == Current.class || (scope instanceof Lifespan && type != LazyValue.class));
    }

    private boolean outlives(Node keeper, Object scope) {
        if (!keeper.kind.needsScope()) {
            return true;
        }
        Object own = keeper.per;
        if (own == null || scope == ANY_SCOPE || scope instanceof Lifespan) {
            return false;
        }
        return own instanceof Lifespan || isInside(graph, scope, own);
    }

    private List<Node> pathDown(List<Node> start, Map<Node, Integer> distance) {
        List<Node> path = new ArrayList<>(start);
        for (int left = distance.getOrDefault(path.get(1), 0) - 1; left >= 0; left--) {
            Integer nearer = left;
            path.add(keeps.apply(path.get(path.size() - 1)).stream()
                    .filter(next -> nearer.equals(distance.get(next)))
                    .findFirst()
                    .orElseThrow());
        }
        return path;
    }

    /** A cycle through the member whose name sorts first, so that declaration order does not change the message. */
    private static List<Node> shortestCycle(List<Node> group, Function<Node, List<Node>> edges) {
        Node start = Collections.min(
                group,
                Comparator.comparing((Node node) -> node.declaration == null)
                        .thenComparing(node -> node.key.toString()));
        Set<Node> members = new HashSet<>(group);
        return GraphSearch.shortest(
                start,
                start,
                node -> edges.apply(node).stream().filter(members::contains).toList());
    }
}
