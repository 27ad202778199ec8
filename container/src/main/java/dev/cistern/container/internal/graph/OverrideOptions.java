package dev.cistern.container.internal.graph;

import dev.cistern.container.Key;
import dev.cistern.container.internal.declare.CollectionMember;
import dev.cistern.container.internal.declare.Declaration;
import dev.cistern.container.internal.declare.DeclarationSet;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** What {@link Binder#strictOverrides} and {@link Binder#dropUnusedSingletons} add to the choice of winners. */
final class OverrideOptions {
    private final DeclarationSet declarations;
    private final List<Declaration> winners;
    private final Map<Key<?>, Declaration> winnerOf = new HashMap<>();

    OverrideOptions(DeclarationSet declarations, List<Declaration> winners) {
        this.declarations = declarations;
        this.winners = winners;
        winners.forEach(winner -> winnerOf.put(winner.boundKey(), winner));
    }

    /** The strict overrides that replace nothing and that nothing needs. */
    List<Problem> idleOverrides(Set<Key<?>> inherited) {
        Map<Key<?>, Integer> firstLayer = new HashMap<>();
        inherited.forEach(key -> firstLayer.put(key, 0));
        declarations.bindings.forEach(binding -> firstLayer.merge(binding.boundKey(), binding.layer, Math::min));
        Set<Key<?>> needed = Stream.of(declarations.bindings, declarations.decorators, declarations.requirements)
                .flatMap(List::stream)
                .flatMap(OverrideOptions::needsOf)
                .collect(Collectors.toSet());
        List<Problem> problems = new ArrayList<>();
        for (Declaration override : declarations.bindings) {
            Key<?> key = override.boundKey();
            if (override.rank == 0
                    && declarations.strictLayers.contains(override.layer)
                    && firstLayer.getOrDefault(key, 0) == override.layer
                    && !needed.contains(key)) {
                List<Key<?>> replaceable = firstLayer.keySet().stream()
                        .filter(other -> firstLayer.getOrDefault(other, 0) < override.layer)
                        .toList();
                Class<?> type = override.value != null ? override.value.getClass() : key.rawType();
                problems.add(new Problem(
                        override + " is a strict override, but replaces nothing.",
                        List.of(Suggestions.forIdleOverride(key, type, replaceable))));
            }
        }
        return problems;
    }

    /** The keys that replaced bindings led to, and that no binding outside those leads to. */
    Set<Key<?>> unusedKeys() {
        Set<Key<?>> unused = reachedFrom(declarations.bindings.stream().filter(binding -> {
            Declaration winner = winnerOf.get(binding.boundKey());
            return winner != null && winner.layer > binding.layer && declarations.droppingLayers.contains(winner.layer);
        }));
        // A second key or a lease is only a way to its target, and no use of it.
        unused.removeAll(reachedFrom(winners.stream()
                .filter(winner -> !unused.contains(winner.boundKey())
                        && (winner.target == null || declarations.droppingLayers.contains(winner.layer)))));
        return unused;
    }

    private Set<Key<?>> reachedFrom(Stream<Declaration> starts) {
        Set<Key<?>> reached = new HashSet<>();
        Deque<Declaration> unread = starts.collect(Collectors.toCollection(ArrayDeque::new));
        while (!unread.isEmpty()) {
            needsOf(unread.remove())
                    .filter(reached::add)
                    .map(winnerOf::get)
                    .filter(Objects::nonNull)
                    .forEach(unread::add);
        }
        return reached;
    }

    /** With those inside wrappers such as {@code Provider}. */
    private static Stream<Key<?>> needsOf(Declaration declaration) {
        Stream<Key<?>> members = declaration.contributions == null
                ? Stream.empty()
                : declaration.contributions.stream().map(CollectionMember::member);
        return Stream.concat(declaration.neededKeys().stream(), members)
                .flatMap(key -> Stream.<Key<?>>iterate(key, Objects::nonNull, Graph::wrappedBy));
    }
}
