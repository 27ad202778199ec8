package dev.cistern.container.internal.runtime;

import dev.cistern.container.CloseException;
import dev.cistern.container.CreationException;
import dev.cistern.container.Key;
import dev.cistern.container.Lifespan;
import dev.cistern.container.Scope;
import dev.cistern.container.ScopeOptions;
import dev.cistern.container.WiringException;
import dev.cistern.container.internal.Access;
import dev.cistern.container.internal.declare.BindingKind;
import dev.cistern.container.internal.graph.GraphSearch;
import dev.cistern.container.internal.graph.GraphValidator;
import dev.cistern.container.internal.graph.Node;
import dev.cistern.container.internal.graph.ProblemReport;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.CancellationException;
import org.jspecify.annotations.Nullable;

/** Makes every binding once in a container that is thrown away, and reports all that fails. */
final class Verification {
    private final DefaultContainer trial;
    private final ScopeOptions values;

    /** By the first line of the message, so that a failure is listed once and not for each dependent. */
    private final Map<String, RuntimeException> failures = new TreeMap<>();

    private Verification(DefaultContainer trial, ScopeOptions values) {
        this.trial = trial;
        this.values = values;
    }

    static void run(DefaultContainer trial, ScopeOptions values) {
        Verification verification = new Verification(trial, values);
        try {
            verification.makeAll();
        } finally {
            verification.close();
        }
        verification.report();
    }

    /** As cancelled, so that no hook commits. */
    private void close() {
        CancellationException over = new CancellationException("The verification is over.");
        attempt(() -> trial.closer.closeBlocking(over));
        for (Throwable ofHook : over.getSuppressed()) {
            note(Access.get().closeException("A close hook failed: " + ofHook, ofHook));
        }
    }

    private void makeAll() {
        List<ScopeOptions> nest = scopesOutermostFirst();
        List<Key<?>> keys = new ArrayList<>(trial.graph.keys());
        keys.sort(Comparator.comparing(Key::toString));
        for (Key<?> key : keys) {
            Node node = trial.nodeOf(key, null);
            // What an override stands in for is made only if another binding still needs it.
            if (node.kind != BindingKind.HANDED && !trial.graph.superseded.contains(node.key)) {
                attempt(() -> make(key, nest));
            }
        }
    }

    /** In scopes of its own, which give their leases back and are never completed, so that nothing commits. */
    private void make(Key<?> key, List<ScopeOptions> nest) {
        try (Scope outermost = trial.openScope(nest.get(0))) {
            Scope scope = outermost;
            for (ScopeOptions options : nest.subList(1, nest.size())) {
                scope = scope.openScope(options);
            }
            scope.find(key);
        }
    }

    private List<ScopeOptions> scopesOutermostFirst() {
        Map<Object, Set<Object>> outerNames = outerNames();
        List<ScopeOptions> nest = new ArrayList<>(List.of(optionsFor(null)));
        outerNames.entrySet().stream()
                .sorted(Comparator.comparingInt((Map.Entry<Object, Set<Object>> name) ->
                                name.getValue().size())
                        .thenComparing(name -> name.getKey().toString()))
                .forEach(name -> nest.add(optionsFor(name.getKey())));
        return nest;
    }

    /** For each scope's name, itself and those that must lie around it: by {@code nest}, or because it needs them. */
    private Map<Object, Set<Object>> outerNames() {
        List<Node> bound =
                trial.graph.keys().stream().map(key -> trial.nodeOf(key, null)).toList();
        Map<Node, Set<Object>> needed = new HashMap<>();
        Map<Object, Set<Object>> outer = new HashMap<>();
        for (List<Node> group : GraphSearch.groups(bound, Node::mayNeed)) {
            for (Node node : group) {
                Set<Object> names = new HashSet<>();
                node.mayNeed().forEach(next -> names.addAll(needed.getOrDefault(next, Set.of())));
                if (node.per != null && !(node.per instanceof Lifespan)) {
                    names.add(node.per);
                    outer.computeIfAbsent(node.per, unused -> new HashSet<>()).addAll(names);
                }
                needed.put(node, names);
            }
        }
        outer.forEach((name, around) -> outer.keySet().stream()
                .filter(other -> GraphValidator.isInside(trial.graph, name, other))
                .forEach(around::add));
        return outer;
    }

    private ScopeOptions optionsFor(@Nullable Object name) {
        ScopeOptions options = name == null ? ScopeOptions.DEFAULT : ScopeOptions.DEFAULT.named(name);
        for (Map.Entry<Key<?>, Object> value : Access.get().valuesIn(values).entrySet()) {
            if (Objects.equals(trial.nodeOf(value.getKey(), null).base().per, name)) {
                options = with(options, value.getKey(), value.getValue());
            }
        }
        return options;
    }

    @SuppressWarnings("unchecked") // The value was given for this key.
    private static <T> ScopeOptions with(ScopeOptions options, Key<T> key, Object value) {
        return options.with(key, (T) value);
    }

    private void attempt(Runnable action) {
        try {
            action.run();
        } catch (CancellationException interrupted) {
            throw interrupted;
        } catch (RuntimeException failure) {
            note(failure);
        }
    }

    private void note(RuntimeException failure) {
        failures.putIfAbsent(describe(failure).lines().findFirst().orElse(""), failure);
    }

    private static String describe(RuntimeException failure) {
        boolean ours = failure instanceof WiringException
                || failure instanceof CreationException
                || failure instanceof CloseException;
        return ours ? String.valueOf(failure.getMessage()) : failure.toString();
    }

    private void report() {
        if (failures.isEmpty()) {
            return;
        }
        List<String> texts = failures.values().stream()
                .map(failure -> describe(failure).replace("\n", "\n   "))
                .toList();
        WiringException all = ProblemReport.numbered(texts, "found by verifying the container");
        failures.values().forEach(all::addSuppressed);
        throw all;
    }
}
