package dev.cistern.container.internal.graph;

import dev.cistern.container.Key;
import dev.cistern.container.internal.declare.Ask;
import dev.cistern.container.internal.declare.Ask.Timing;
import dev.cistern.container.internal.declare.BindingKind;
import dev.cistern.container.internal.declare.Declaration;
import dev.cistern.container.internal.declare.DeclarationSet;
import dev.cistern.container.internal.declare.LambdaReader;
import dev.cistern.container.internal.declare.LambdaReader.Findings;
import dev.cistern.container.internal.declare.LambdaReader.Reading;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Stream;

/**
 * Checks what lambdas are found to ask for, by the rules of {@link GraphValidator}. It applies them twice. The first pass has
 * only the edges that making a binding is sure to follow, and finds errors. The second has all, and finds warnings.
 */
final class LambdaValidator {
    private final Graph graph;
    private final Set<Key<?>> broken;
    private final ProblemReport errors;
    private final ProblemReport warnings;
    private final Set<String> titlesOfErrors = new HashSet<>();

    /** For each node that runs a lambda, what that asks of the graph. */
    private final Map<Node, List<Ask>> asks = new LinkedHashMap<>();

    private LambdaValidator(Graph graph, Set<Key<?>> broken, ProblemReport errors) {
        this.graph = graph;
        this.broken = broken;
        this.errors = errors;
        this.warnings = new ProblemReport(graph);
    }

    /** @param broken keys that lead nowhere, and have been reported */
    static void check(DeclarationSet declarations, Graph graph, Set<Key<?>> broken, ProblemReport report) {
        for (LambdaReader reader : declarations.lambdaReaders) {
            new LambdaValidator(graph, broken, report).check(reader);
        }
    }

    private void check(LambdaReader reader) {
        boolean isChild = graph.parent != null;
        Findings found = read(reader, isChild);
        Predicate<Node> surelyMade = reached(node -> with(madeFor(node), node, Timing.ALWAYS, false));
        Predicate<Node> possiblyMade = reached(node -> with(node.mayNeed(), node, Timing.LATER, false));

        Map<Declaration, Reading> counted = new LinkedHashMap<>();
        asks.forEach((node, ofNode) -> {
            if (possiblyMade.test(node)) {
                counted.put(node.declaration, found.lambdas().get(node.declaration));
                ofNode.forEach(ask -> checkBound(surelyMade.test(node) ? ask : unsure(ask), node));
            }
        });
        for (Reading site : found.callSites()) {
            site.asks().forEach(ask -> checkBound(ask, new Node(ask.key(), BindingKind.FACTORY, null, null)));
        }
        checkPaths(node -> List.of(node.dependencies), node -> List.of(node.dependencies), true, surelyMade);
        checkPaths(Node::needs, Node::mayNeed, false, possiblyMade);

        if (reader.isStrict()) {
            counted.values().forEach(reading -> refuseGaps(reading, true));
            found.callSites().forEach(reading -> refuseGaps(reading, false));
        }
        reader.conclude(new Findings(counted, found.callSites()), warnings.texts("  "), isChild);
    }

    /** Fills {@link #asks} and the graph's edges. */
    private Findings read(LambdaReader reader, boolean isChild) {
        List<Node> nodes =
                graph.nodes.stream().filter(LambdaValidator::runsLambda).toList();
        Set<Key<?>> known = new HashSet<>(graph.keys());
        nodes.forEach(node -> known.addAll(node.locals));
        Findings found = reader.read(
                nodes.stream().map(node -> node.declaration).distinct().toList(), known, isChild);
        graph.lambdaEdges = new HashMap<>();
        for (Node node : nodes) {
            Reading reading = found.lambdas().get(node.declaration);
            if (reading != null) {
                List<Ask> ofNode = reading.asks().stream()
                        .filter(ask -> !(ask.own() && node.locals.contains(ask.key())))
                        // A decorator does not run on an absent instance.
                        .map(ask -> node.wraps && node.mayBeAbsent ? unsure(ask) : ask)
                        .toList();
                asks.put(node, ofNode);
                graph.lambdaEdges.put(node, edges(ofNode));
            }
        }
        return found;
    }

    /** The nodes of a binding's hooks have its declaration too. */
    private static boolean runsLambda(Node node) {
        return node.declaration != null && node.declaration.lambda != null && node.factory == node.declaration.factory;
    }

    private static Ask unsure(Ask ask) {
        return ask.noSurerThan(Timing.SOMETIMES);
    }

    private List<LambdaEdge> edges(List<Ask> ofNode) {
        List<LambdaEdge> edges = new ArrayList<>();
        for (Ask ask : ofNode) {
            Node target = graph.find(ask.key());
            if (target != null && ask.form() != Ask.Form.CALLED) {
                edges.add(new LambdaEdge(target, ask));
            } else if (target != null && target.declaration == null && target.source == Node.Source.PROVIDER) {
                edges.add(new LambdaEdge(target.deferred.get(0), ask));
            }
        }
        return edges;
    }

    /** With a lease's items and what a factory with arguments makes, since those have no key of their own. */
    private static List<Node> madeFor(Node node) {
        List<Node> made = new ArrayList<>(List.of(node.dependencies));
        if (node.kind == BindingKind.LEASED) {
            Stream.of(node.dependencies)
                    .map(pool -> pool.base().items)
                    .filter(Objects::nonNull)
                    .forEach(made::add);
        } else if (node.source == Node.Source.PROVIDER && node.declaration != null) {
            made.addAll(node.deferred);
        }
        return made;
    }

    /** Leaves out the bindings that an override stands in for, unless these edges still lead to them. */
    private Predicate<Node> reached(Function<Node, List<Node>> edges) {
        if (graph.superseded.isEmpty()) {
            return node -> node.graph == graph;
        }
        List<Node> roots = graph.keys().stream()
                .map(key -> Objects.requireNonNull(graph.bound(key)))
                .filter(node -> !graph.superseded.contains(node.key))
                .toList();
        Set<Node> reached = new HashSet<>();
        GraphSearch.groups(roots, edges).forEach(reached::addAll);
        return node -> node.graph == graph && reached.contains(node);
    }

    /** @param onlyKept leaves out what the node asks of other scopes, and so would not keep */
    private static List<Node> with(List<Node> declared, Node node, Timing leastSure, boolean onlyKept) {
        List<Node> all = new ArrayList<>(declared);
        for (LambdaEdge edge : LambdaEdge.from(node)) {
            if (edge.ask().timing().compareTo(leastSure) <= 0 && (edge.ask().own() || !onlyKept)) {
                all.add(edge.target());
            }
        }
        return all;
    }

    private void checkBound(Ask ask, Node asker) {
        if (ask.form() == Ask.Form.REQUIRED && graph.find(ask.key()) == null) {
            ProblemReport report = ask.timing() == Timing.ALWAYS ? errors : warnings;
            new DependencyLinker(graph, report, broken).missing(ask.key(), asker, "asked at  " + ask.where());
        }
    }

    /** Takes the declared edges that make a cycle, and those that keep an instance. */
    private void checkPaths(
            Function<Node, List<Node>> needed, Function<Node, List<Node>> kept, boolean sure, Predicate<Node> made) {
        Function<Node, List<Node>> awaits =
                node -> with(needed.apply(node), node, sure ? Timing.ALWAYS : Timing.SOMETIMES, false);
        for (List<Node> cycle : GraphValidator.cycles(GraphSearch.groups(graph.nodes, awaits), awaits)) {
            if (made.test(cycle.get(0))) {
                report(Problem.cycle(cycle), places(cycle, Node::needs), sure);
            }
        }
        Function<Node, List<Node>> keeps =
                node -> with(kept.apply(node), node, sure ? Timing.ALWAYS : Timing.LATER, true);
        for (List<Node> path : GraphValidator.captives(graph, keeps)) {
            if (made.test(path.get(0))) {
                report(Problem.captive(path), places(path, Node::mayNeed), sure);
            }
        }
    }

    /** The line of the surest request for each step of the path that is not declared. */
    private static List<String> places(List<Node> path, Function<Node, List<Node>> declared) {
        List<String> places = new ArrayList<>();
        for (int i = 1; i < path.size(); i++) {
            Node from = path.get(i - 1);
            Node to = path.get(i);
            if (!declared.apply(from).contains(to)) {
                LambdaEdge.from(from).stream()
                        .filter(edge -> edge.target() == to)
                        .map(LambdaEdge::ask)
                        .min(Comparator.comparing(Ask::timing))
                        .ifPresent(ask -> places.add(ask.where()));
            }
        }
        return places;
    }

    /** A path with no places is all declared, and has been reported as such. */
    private void report(Problem problem, List<String> places, boolean sure) {
        if (places.isEmpty()) {
            return;
        }
        List<String> details = new ArrayList<>(problem.details());
        details.add(1, "asked at  " + String.join(", ", places));
        if (sure) {
            titlesOfErrors.add(problem.title());
            errors.add(new Problem(problem.title(), details));
        } else if (!titlesOfErrors.contains(problem.title())) {
            warnings.add(new Problem(problem.title(), details));
        }
    }

    private void refuseGaps(Reading reading, boolean ofLambda) {
        for (String gap : reading.gaps()) {
            errors.add(
                    new Problem(
                            (ofLambda ? "A lambda" : "A call site") + " cannot be checked: " + gap + ".",
                            List.of(
                                    ofLambda
                                            ? "Ask with a constant key, or declare what it asks for with asksFor."
                                            : "Ask with a constant key, or move the call out of the packages that are checked.")));
        }
    }
}
