package dev.cistern.container.internal.graph;

import dev.cistern.container.Fallback;
import dev.cistern.container.Key;
import dev.cistern.container.Review;
import dev.cistern.container.internal.Access;
import dev.cistern.container.internal.declare.Declaration;
import dev.cistern.container.internal.declare.DeclarationSet;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Runs what libraries have hooked into the building of a registry: {@link Fallback}s and {@link Review}s. */
final class LibraryHooks {
    /** A generic class that needs a deeper form of itself would never end. Such a key is reported as missing. */
    private static final int LONGEST_KEY = 1000;

    private LibraryHooks() {}

    /** Offers each key that is needed and not bound to the fallbacks, and adds what they declare to {@code bindings}. */
    static void applyFallbacks(DeclarationSet declarations, List<Declaration> bindings, Set<Key<?>> inherited) {
        Set<Key<?>> bound = new HashSet<>(inherited);
        bindings.forEach(binding -> bound.add(binding.boundKey()));
        Set<Key<?>> declared = Set.copyOf(bound);
        Set<List<Object>> offered = new HashSet<>();
        Deque<Declaration> unread = new ArrayDeque<>(bindings);
        unread.addAll(declarations.decorators);
        unread.addAll(declarations.requirements);
        while (!unread.isEmpty()) {
            Declaration dependent = unread.remove();
            for (Key<?> needed : dependent.neededKeys()) {
                Fallback.Need need = unmet(needed, dependent, bound, declared);
                if (need == null || !offered.add(List.of(need.key(), need.optional()))) {
                    continue;
                }
                for (Fallback fallback : List.copyOf(declarations.fallbacks)) {
                    for (Declaration added : declarations.run(binder -> fallback.meet(need, binder))) {
                        bindings.add(added);
                        bound.add(added.boundKey());
                        unread.add(added);
                    }
                }
            }
        }
    }

    private static Fallback.@Nullable Need unmet(
            Key<?> needed, Declaration dependent, Set<Key<?>> bound, Set<Key<?>> declared) {
        boolean optional = false;
        Key<?> key = needed;
        while (!bound.contains(key) && !Graph.isBuiltIn(key)) {
            Key<?> inner = Graph.wrappedBy(key);
            if (inner == null) {
                return key.toString().length() > LONGEST_KEY
                        ? null
                        : Access.get().need(key, optional || dependent.canDoWithout(needed), declared);
            }
            optional |= key.rawType() == Optional.class;
            key = inner;
        }
        return null;
    }

    /** Shows the bindings that count to each review. */
    static void applyReviews(DeclarationSet declarations, List<Declaration> bindings, Set<Key<?>> superseded) {
        Set<Key<?>> unused = new HashSet<>(superseded);
        bindings.forEach(binding -> binding.neededKeys().forEach(unused::remove));
        List<Review.Binding> shown = bindings.stream()
                .filter(binding -> !unused.contains(binding.boundKey()))
                .map(Access.get()::shownToReviews)
                .toList();
        for (Review review : List.copyOf(declarations.reviews)) {
            List<Declaration> added = declarations.run(binder -> review.review(shown, binder));
            if (!added.isEmpty()) {
                throw new IllegalStateException(
                        "A review may not declare a binding, but declared " + added.get(0) + ".");
            }
        }
    }
}
