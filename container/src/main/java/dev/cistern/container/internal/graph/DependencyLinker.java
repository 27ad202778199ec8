package dev.cistern.container.internal.graph;

import dev.cistern.container.Key;
import dev.cistern.container.internal.Keys;
import dev.cistern.container.internal.declare.Declaration;
import dev.cistern.container.internal.declare.Signature;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collections;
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
        for (int i = passed; i < found.size(); i++) {
            found.set(i, found.get(i).unchecked());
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
        BitSet optional = null;
        BitSet spared = signature == null || node.locals.isEmpty() ? null : sparedByArguments(node, keys, signature);
        int nextLocal = 0;
        for (int i = 0; i < keys.size(); i++) {
            Key<?> key = keys.get(i);
            int local = spared != null && spared.get(i) ? -1 : localFor(key, node.locals, nextLocal);
            if (local >= 0) {
                into.add(Node.placeholder(key, Node.Source.LOCAL, local));
                nextLocal = local + 1;
                continue;
            }
            Node needed = graph.find(key);
            if (signature != null && mayDoWithout(signature, i, key, needed)) {
                optional = optional == null ? new BitSet() : optional;
                optional.set(i);
                needed = graph.find(key.wrappedIn(Optional.class));
            }
            if (needed == null) {
                missing(
                        key,
                        node,
                        signature == null ? null : "parameter  " + signature.describe(i) + " of " + node.key);
            } else {
                // A collection leaves out the members that are absent.
                into.add(declaration.contributions == null ? needed : needed.unchecked());
            }
        }
        if (signature != null && optional != null) {
            node.factory = signature.withOptional(optional, key -> graph.bound(key) != null);
        }
    }

    /** Whether the parameter may find no instance, and has something to take its place. */
    private boolean mayDoWithout(Signature signature, int parameter, Key<?> key, @Nullable Node needed) {
        if (mayLack(needed)) {
            return signature.hasDefault(parameter) || signature.isNullable(parameter) || signature.isVararg(parameter);
        }
        // An Optional that the container derives is always there, but an empty one gives way to a default.
        Key<?> content = Keys.unwrapped(key, Optional.class);
        return content != null
                && graph.bound(key) == null
                && mayLack(graph.find(content))
                && signature.hasDefault(parameter);
    }

    private static boolean mayLack(@Nullable Node node) {
        return node == null || node.source == Node.Source.PRESENCE;
    }

    /** Where more parameters have a key than callers pass arguments for it, the last that have defaults get no argument. */
    private static BitSet sparedByArguments(Node node, List<Key<?>> keys, Signature signature) {
        BitSet spared = new BitSet();
        List<Key<?>> takers = new ArrayList<>(keys);
        for (int i = keys.size() - 1; i >= 0; i--) {
            Key<?> key = keys.get(i);
            int arguments = Collections.frequency(node.locals, key);
            if (arguments > 0 && Collections.frequency(takers, key) > arguments && signature.hasDefault(i)) {
                spared.set(i);
                takers.remove(key);
            }
        }
        return spared;
    }

    /** Locals of one key go to its parameters in turn. Gives -1 if the key is not that of a local. */
    private static int localFor(Key<?> key, List<Key<?>> locals, int from) {
        int after = locals.isEmpty() ? -1 : locals.subList(from, locals.size()).indexOf(key);
        return after < 0 ? locals.indexOf(key) : from + after;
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
