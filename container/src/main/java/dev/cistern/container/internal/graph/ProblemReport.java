package dev.cistern.container.internal.graph;

import dev.cistern.container.Key;
import dev.cistern.container.WiringException;
import dev.cistern.container.internal.Access;
import dev.cistern.container.internal.declare.BindingKind;
import dev.cistern.container.internal.declare.Declaration;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.BinaryOperator;
import org.jspecify.annotations.Nullable;

/** Gathers the problems of a registry into one numbered message, in an order that declaration order does not affect. */
public final class ProblemReport {
    /** Each hint searches all keys, so a graph with thousands of holes gets hints for the first only. */
    private static final int MOST_HINTS = 100;

    private static final int MOST_DEPENDENTS = 5;
    private static final int LONGEST_CHAIN = 10;

    private final Graph graph;
    private final List<Problem> problems = new ArrayList<>();
    private final Map<Key<?>, Set<Node>> missing = new HashMap<>();
    private final Map<Key<?>, Set<String>> whereMissed = new HashMap<>();
    private final Map<Key<?>, Set<Declaration>> duplicates = new HashMap<>();

    ProblemReport(Graph graph) {
        this.graph = graph;
    }

    /** See {@link Access#check}. */
    public static void checkKept(Graph graph, List<Access.Kept> kept) {
        ProblemReport report = new ProblemReport(graph);
        kept.stream()
                .map(each -> Problem.ofKeeping(graph, each.key(), each.place(), each.fixIfScoped()))
                .filter(Objects::nonNull)
                .forEach(report::add);
        report.throwIfAny();
    }

    void add(Problem problem) {
        problems.add(problem);
    }

    void mistake(Declaration declaration, String mistake) {
        add(new Problem(declaration + " is not declared correctly.", List.of(mistake)));
    }

    void missing(Key<?> key, Node neededBy, @Nullable String where) {
        if (where != null) {
            whereMissed.computeIfAbsent(key, unused -> new TreeSet<>()).add(where);
        }
        missing.computeIfAbsent(key, unused -> new LinkedHashSet<>()).add(neededBy);
    }

    void duplicate(Key<?> key, Declaration first, Declaration again) {
        duplicates
                .computeIfAbsent(key, unused -> new LinkedHashSet<>(List.of(first)))
                .add(again);
    }

    void throwIfAny() {
        if (problems.isEmpty() && missing.isEmpty() && duplicates.isEmpty()) {
            return;
        }
        duplicates.forEach((key, declarations) -> add(duplicated(key, declarations)));
        throw numbered(texts("     "), "in the registry");
    }

    List<String> texts(String indent) {
        Set<String> all = new LinkedHashSet<>();
        if (!missing.isEmpty()) {
            missingProblems().forEach(problem -> all.add(problem.render(indent)));
        }
        all.addAll(new TreeSet<>(
                problems.stream().map(problem -> problem.render(indent)).toList()));
        return List.copyOf(all);
    }

    public static WiringException numbered(Collection<String> problems, String where) {
        StringBuilder text = new StringBuilder(problems.size() + (problems.size() == 1 ? " problem " : " problems "));
        text.append(where);
        int number = 1;
        for (String problem : problems) {
            text.append("\n\n").append(number++).append(". ").append(problem);
        }
        return Access.get().wiringException(text.toString());
    }

    private static Problem duplicated(Key<?> key, Set<Declaration> declarations) {
        List<String> sites = declarations.stream()
                .map(declaration -> declaration.site.toString())
                .sorted()
                .toList();
        return new Problem(
                key + " is bound " + sites.size() + " times.",
                List.of(
                        "declared at  " + String.join(", ", sites),
                        "Remove one, give them different names, or replace one on purpose with an override."));
    }

    private List<Problem> missingProblems() {
        Map<Node, Node> dependentOf = new HashMap<>();
        for (Node node : graph.nodes) {
            if (!node.starts) {
                List<Node> needs = node.mayNeed();
                LambdaEdge.from(node).forEach(edge -> needs.add(edge.target()));
                needs.forEach(needed -> dependentOf.merge(needed, node, BinaryOperator.minBy(ProblemReport::byName)));
            }
        }
        List<Key<?>> keys = new ArrayList<>(missing.keySet());
        keys.sort(Comparator.comparing(Key::toString));
        List<Problem> found = new ArrayList<>();
        for (Key<?> key : keys) {
            List<List<Node>> paths = missing.getOrDefault(key, Set.of()).stream()
                    // A call site belongs to no binding.
                    .filter(node -> node.declaration != null)
                    .sorted(ProblemReport::byName)
                    .limit(MOST_DEPENDENTS)
                    .map(node -> chain(node, dependentOf))
                    .toList();
            Set<Key<?>> candidates = found.size() < MOST_HINTS ? graph.keys() : Set.of();
            List<String> places = whereMissed.getOrDefault(key, Set.of()).stream()
                    .limit(MOST_DEPENDENTS)
                    .toList();
            found.add(Problem.missing(key, paths, places, Suggestions.forMissing(key, candidates)));
        }
        return found;
    }

    private static int byName(Node one, Node other) {
        return one.key.toString().compareTo(other.key.toString());
    }

    private static List<Node> chain(Node start, Map<Node, Node> dependentOf) {
        List<Node> chain = new ArrayList<>();
        Node node = start;
        while (node != null && !chain.contains(node) && chain.size() < LONGEST_CHAIN) {
            chain.add(node);
            node = dependentOf.get(node);
            if (node != null && node.kind == BindingKind.LEASED && dependentOf.get(node) == null) {
                break;
            }
        }
        return chain;
    }
}
