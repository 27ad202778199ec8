package dev.cistern.container.internal.graph;

import dev.cistern.container.Key;
import dev.cistern.container.internal.declare.Declaration;
import dev.cistern.container.internal.declare.Signature;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Finds the nodes that a node's declaration needs, once every key is bound, and reports those that are missing. */
final class DependencyLinker {
    private final Graph graph;
    private final ProblemReport report;
    private final Set<Key<?>> broken;

    DependencyLinker(Graph graph, ProblemReport report, Set<Key<?>> broken) {
        this.graph = graph;
        this.report = report;
        this.broken = broken;
    }

    void link(Node node) {
        Declaration declaration = Objects.requireNonNull(node.declaration);
        List<Node> found = new ArrayList<>(List.of(node.dependencies));
        linkParameters(node, declaration, found);
        int passed = found.size();
        for (Key<?> key : declaration.prerequisites) {
            find(key, node, found);
        }
        node.prerequisites = found.size() - passed;
        node.dependencies = found.toArray(new Node[0]);
        if (!declaration.mayAskFor.isEmpty()) {
            List<Node> deferred = new ArrayList<>();
            declaration.mayAskFor.stream()
                    .filter(key -> !node.locals.contains(key))
                    .forEach(key -> find(key, node, deferred));
            node.deferred = deferred;
        }
    }

    private void linkParameters(Node node, Declaration declaration, List<Node> into) {
        List<Key<?>> keys = declaration.target == null ? declaration.dependencies : List.of(declaration.target);
        Signature signature = declaration.signature;
        BitSet defaults = new BitSet();
        BitSet usedLocals = new BitSet();
        int nextLocal = 0;
        for (int i = 0; i < keys.size(); i++) {
            Key<?> key = keys.get(i);
            int local = localFor(key, node.locals, nextLocal);
            // An argument that has had its parameter does not also replace another's default.
            if (local >= 0 && !(usedLocals.get(local) && signature != null && signature.hasDefault(i))) {
                into.add(Node.placeholder(key, Node.Source.LOCAL, local));
                usedLocals.set(local);
                nextLocal = local + 1;
                continue;
            }
            Node needed = graph.find(key);
            if (signature != null && mayLack(signature.plainKeys().get(i), needed) && signature.hasDefault(i)) {
                defaults.set(i);
                needed = graph.find(signature.plainKeys().get(i).wrappedIn(Optional.class));
            }
            if (needed != null) {
                into.add(needed);
            } else {
                missing(
                        key,
                        node,
                        signature == null ? null : "parameter  " + signature.describe(i) + " of " + node.key);
            }
        }
        if (signature != null && !defaults.isEmpty()) {
            try {
                node.factory = signature.withDefaultsFor(defaults);
            } catch (IllegalArgumentException outOfReach) {
                report.mistake(declaration, String.valueOf(outOfReach.getMessage()));
            }
        }
    }

    /** Locals of one key go to its parameters in turn. Gives -1 if the key is not that of a local. */
    private static int localFor(Key<?> key, List<Key<?>> locals, int from) {
        int after = locals.isEmpty() ? -1 : locals.subList(from, locals.size()).indexOf(key);
        return after < 0 ? locals.indexOf(key) : from + after;
    }

    /** Whether a parameter may go without a value. {@code needed} is what its key leads to, with any {@code Optional}. */
    private boolean mayLack(Key<?> plain, @Nullable Node needed) {
        Node node = needed != null && needed.key.rawType() == Optional.class ? graph.find(plain) : needed;
        return node == null || node.source == Node.Source.PRESENCE;
    }

    private void find(Key<?> key, Node neededBy, List<Node> into) {
        Node node = graph.find(key);
        if (node != null) {
            into.add(node);
        } else {
            missing(key, neededBy, null);
        }
    }

    /** @param where a line that says where in its code the dependent needs the key */
    void missing(Key<?> key, Node neededBy, @Nullable String where) {
        Key<?> wrapped = Graph.wrappedBy(key);
        if (wrapped != null && graph.find(key) == null) {
            missing(wrapped, neededBy, where);
        } else if (!broken.contains(key)) {
            report.missing(key, neededBy, where);
        }
    }
}
