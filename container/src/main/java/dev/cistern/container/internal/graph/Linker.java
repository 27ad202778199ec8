package dev.cistern.container.internal.graph;

import dev.cistern.container.Key;
import dev.cistern.container.internal.declare.BindingKind;
import dev.cistern.container.internal.declare.Declaration;
import dev.cistern.container.internal.declare.DeclarationSet;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Compiles declarations into a {@link Graph}, or reports all that is wrong with them. What every registry runs is written
 * with loops, because each lambda or stream adds about half a millisecond to a new JVM's start.
 */
public final class Linker {
    private final Graph graph;
    private final ProblemReport report;
    private final NodeBuilder assembly;
    private final DependencyLinker dependencies;
    private final Map<Key<?>, Declaration> declared = new LinkedHashMap<>();

    /** Keys that are declared but lead nowhere. That is reported once, and not again for each dependent. */
    private final Set<Key<?>> broken = new HashSet<>();

    private Linker(Graph graph, Set<Key<?>> superseded) {
        this.graph = graph;
        this.report = new ProblemReport(graph);
        this.assembly = new NodeBuilder(graph, report, superseded);
        this.dependencies = new DependencyLinker(graph, report, broken);
    }

    public static Graph link(DeclarationSet declarations, @Nullable Graph parent) {
        Overrides overrides = new Overrides(declarations.bindings, parent);
        if (!declarations.fallbacks.isEmpty()) {
            LibraryHooks.applyFallbacks(declarations, overrides.winners, parent == null ? Set.of() : parent.keys());
        }
        List<Problem> idleOverrides = List.of();
        if (!declarations.strictLayers.isEmpty() || !declarations.droppingLayers.isEmpty()) {
            OverrideOptions options = new OverrideOptions(declarations, overrides.winners);
            idleOverrides = options.idleOverrides(parent == null ? Set.of() : parent.keys());
            overrides.superseded.addAll(options.unusedKeys());
        }
        if (!declarations.reviews.isEmpty()) {
            LibraryHooks.applyReviews(declarations, overrides.winners, overrides.superseded);
        }
        Graph graph = new Graph(parent);
        graph.nestings = declarations.nestings;
        graph.superseded = overrides.superseded;
        for (Declaration binding : declarations.bindings) {
            if (binding.kind == BindingKind.HANDED) {
                graph.scopeValues.add(binding.key);
            }
        }
        Linker linker = new Linker(graph, overrides.superseded);
        for (Problem problem : idleOverrides) {
            linker.report.add(problem);
        }
        linker.link(declarations, overrides.winners);
        return graph;
    }

    private void link(DeclarationSet declarations, List<Declaration> bindings) {
        for (DeclarationSet.Complaint complaint : declarations.complaints) {
            report.add(new Problem(complaint.title(), complaint.details()));
            Optional.ofNullable(complaint.key()).ifPresent(broken::add);
        }
        for (Declaration decorator : declarations.decorators) {
            reportMistakes(decorator);
        }
        for (Declaration requirement : declarations.requirements) {
            assembly.base(requirement, BindingKind.FACTORY);
        }
        declare(bindings, declarations.decorators);
        decorateInherited();
        resolveAliases();
        for (Map.Entry<Key<?>, Declaration> waiting : assembly.unused().entrySet()) {
            Declaration decorator = waiting.getValue();
            dependencies.missing(waiting.getKey(), new Node(decorator.key, BindingKind.FACTORY, decorator, null), null);
        }
        for (Node node : assembly.unlinked) {
            dependencies.link(node);
        }
        List<List<Node>> groups = GraphSearch.groups(graph.nodes, Node::needs);
        GraphValidator.check(graph, groups, report);
        if (!declarations.lambdaReaders.isEmpty()) {
            LambdaValidator.check(declarations, graph, broken, report);
        }
        report.throwIfAny();
        graph.dependenciesFirst = groups;
        StartPlan.make(graph, groups);
        if (graph.scopeSlots > 0) {
            LeaseOrder.assign(graph);
        }
    }

    private void reportMistakes(Declaration declaration) {
        for (String mistake : declaration.allMistakes()) {
            report.mistake(declaration, mistake);
        }
    }

    private void declare(List<Declaration> bindings, List<Declaration> decorators) {
        for (Declaration declaration : bindings) {
            reportMistakes(declaration);
            Declaration first = declared.putIfAbsent(declaration.boundKey(), declaration);
            if (first != null) {
                report.duplicate(declaration.boundKey(), first, declaration);
            }
        }
        assembly.takeDecorators(decorators, declared);
        // A pool is declared before its lease, so the decorators of their key go around its items.
        for (Declaration declaration : bindings) {
            // A duplicate gets a node too, so that its own problems are found whichever came first.
            if (declaration.kind != BindingKind.ALIAS) {
                Declaration ofItems = declared.get(declaration.key);
                Node node = assembly.nodeOf(declaration, ofItems != null && ofItems.site == declaration.site);
                if (declared.get(declaration.boundKey()) == declaration) {
                    graph.bind(declaration.boundKey(), node);
                }
            }
        }
    }

    private void decorateInherited() {
        for (Key<?> key : assembly.unused().keySet()) {
            Node inherited = declared.containsKey(key) ? null : graph.bound(key);
            if (inherited != null) {
                graph.bind(key, assembly.decorated(key, inherited));
            }
        }
    }

    private void resolveAliases() {
        Set<Key<?>> resolved = new HashSet<>();
        for (Declaration start : declared.values()) {
            List<Declaration> chain = new ArrayList<>(0);
            Declaration next = start;
            while (next != null && next.kind == BindingKind.ALIAS && resolved.add(next.key)) {
                chain.add(next);
                next = declared.get(next.target);
            }
            if (!chain.isEmpty()) {
                Collections.reverse(chain);
                resolveChain(chain, chain.contains(next));
            }
        }
    }

    private void resolveChain(List<Declaration> lastFirst, boolean ring) {
        Declaration last = lastFirst.get(0);
        Key<?> end = Objects.requireNonNull(last.target);
        Node target = ring ? null : graph.bound(end);
        if (ring) {
            report.mistake(last, "It is bound to itself, directly or through other keys.");
        } else if (target == null) {
            dependencies.missing(end, new Node(last.key, BindingKind.ALIAS, last, null), null);
        }
        for (Declaration alias : lastFirst) {
            if (target == null) {
                broken.add(alias.key);
            } else {
                target = assembly.decorated(alias.key, target);
                graph.bind(alias.key, target);
            }
        }
    }
}
