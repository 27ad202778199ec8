package dev.cistern.container.internal.declare;

import dev.cistern.container.Key;
import dev.cistern.container.internal.Text;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;

/**
 * One member of a collection. The contributions to a key become one {@code factory} binding that depends on them all.
 *
 * @param id its key in a map, or else the member's key
 */
public record CollectionMember(Object id, Key<?> member, int order, Declaration source) {
    private static final Comparator<CollectionMember> ORDER = Comparator.comparingInt(CollectionMember::order)
            .thenComparing(contribution -> contribution.id().toString())
            .thenComparing(contribution -> contribution.member().type().getTypeName());

    /** Joins declarations of one collection, given from the weakest to the strongest. */
    public static Declaration merge(List<Declaration> parts) {
        Declaration last = parts.get(parts.size() - 1);
        Declaration merged = last.sibling();
        Class<?> kind = last.key.rawType();
        Map<Object, CollectionMember> byId = new HashMap<>();
        for (Declaration part : parts) {
            for (CollectionMember next : Objects.requireNonNull(part.contributions)) {
                byId.merge(next.id(), next, (first, second) -> choose(first, second, merged));
            }
        }
        List<CollectionMember> sorted = byId.values().stream().sorted(ORDER).toList();
        merged.contributions = sorted;
        merged.dependencies =
                sorted.stream().<Key<?>>map(CollectionMember::member).toList();
        merged.factory = new UserCode.Constructor((resolver, members) -> collect(kind, sorted, members));
        return merged;
    }

    private static CollectionMember choose(CollectionMember first, CollectionMember second, Declaration merged) {
        if (first.source().layer != second.source().layer) {
            return second;
        }
        if (!first.member().equals(second.member())) {
            List<String> both = Stream.of(first, second)
                    .map(one -> one.member() + " (" + one.source().site + ")")
                    .sorted()
                    .toList();
            merged.mistakes.add(
                    "It maps " + Text.name(first.id()) + " to " + String.join(" and to ", both) + ". Keep one.");
        }
        return first.order() <= second.order() ? first : second;
    }

    private static Object collect(Class<?> kind, List<CollectionMember> sorted, Object[] members) {
        Map<Object, Object> present = new LinkedHashMap<>();
        for (int i = 0; i < members.length; i++) {
            if (members[i] != UserCode.ABSENT) {
                present.put(sorted.get(i).id(), members[i]);
            }
        }
        if (kind == List.class) {
            return List.copyOf(present.values());
        }
        return kind == Set.class
                ? Collections.unmodifiableSet(new LinkedHashSet<>(present.values()))
                : Collections.unmodifiableMap(present);
    }
}
