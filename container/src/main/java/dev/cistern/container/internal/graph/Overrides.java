package dev.cistern.container.internal.graph;

import dev.cistern.container.Key;
import dev.cistern.container.internal.declare.CollectionMember;
import dev.cistern.container.internal.declare.Declaration;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Decides which declaration of each key counts: an override before what it overrides, and anything before a default. Those
 * of equal strength all stay, to be reported as duplicates, unless they are parts of one collection.
 */
final class Overrides {
    final List<Declaration> winners = new ArrayList<>();

    /** Singletons and pools that a stronger binding stands in for under another key. They are made only if needed. */
    final Set<Key<?>> superseded = new HashSet<>();

    Overrides(List<Declaration> all, @Nullable Graph parent) {
        Map<Key<?>, List<Declaration>> byKey = new LinkedHashMap<>();
        for (Declaration declaration : all) {
            List<Declaration> earlier =
                    byKey.putIfAbsent(declaration.boundKey(), new ArrayList<>(List.of(declaration)));
            if (earlier != null) {
                earlier.add(declaration);
            }
        }
        for (List<Declaration> rivals : byKey.values()) {
            if (rivals.size() > 1) {
                rivals.sort(Overrides::compareStrength);
            }
        }
        for (List<Declaration> rivals : byKey.values()) {
            decide(rivals, byKey, parent);
        }
    }

    private void decide(List<Declaration> rivals, Map<Key<?>, List<Declaration>> byKey, @Nullable Graph parent) {
        Declaration best = rivals.get(rivals.size() - 1);
        Node inherited = parent == null ? null : parent.bound(best.boundKey());
        boolean yields = inherited != null && best.rank < 0;
        boolean collects = false;
        for (Declaration rival : rivals) {
            boolean wins = !yields && compareStrength(rival, best) == 0;
            collects |= rival.contributions != null;
            if (wins && rival.contributions == null) {
                winners.add(rival);
            } else if (!wins && rival.target != null && !isReplaced(byKey.get(rival.target), rival)) {
                superseded.add(rival.target);
            }
        }
        if (collects && !yields) {
            addCollection(rivals, best, inherited == null ? null : inherited.base().declaration);
        }
    }

    private static int compareStrength(Declaration one, Declaration other) {
        return one.rank != other.rank ? Integer.compare(one.rank, other.rank) : Integer.compare(one.layer, other.layer);
    }

    private static boolean isReplaced(@Nullable List<Declaration> targets, Declaration alias) {
        return targets != null && compareStrength(targets.get(targets.size() - 1), alias) > 0;
    }

    /** Overrides and children add to a collection. A plain binding of its key replaces all that is weaker. */
    private void addCollection(List<Declaration> rivals, Declaration best, @Nullable Declaration inherited) {
        List<Declaration> parts = new ArrayList<>(0);
        if (inherited != null && inherited.contributions != null) {
            parts.add(inherited);
        }
        for (Declaration rival : rivals) {
            if (rival.contributions == null) {
                parts.removeIf(part -> part.layer < rival.layer);
            } else if (rival.rank == best.rank) {
                parts.add(rival);
            }
        }
        if (!parts.isEmpty() && parts.get(parts.size() - 1).layer == best.layer) {
            winners.add(CollectionMember.merge(parts));
        }
    }
}
