package dev.cistern.cache;

import dev.cistern.json.KotlinProperties;
import java.lang.reflect.Field;
import java.math.BigDecimal;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.SortedSet;
import org.jspecify.annotations.Nullable;

/** Compares a result with its decoded copy, by class and field. Users' {@code equals} may be missing, or ignore a subclass. */
final class Likeness {
    private Likeness() {}

    /** Null if there is no difference, and otherwise the end of a sentence that begins with the result's name. */
    static @Nullable String difference(@Nullable Object original, @Nullable Object copy) {
        if (original == copy) {
            return null;
        }
        if (original == null || copy == null) {
            return " would change";
        }
        if ((original instanceof SortedSet<?> set && set.comparator() != null)
                || (original instanceof SortedMap<?, ?> map && map.comparator() != null)) {
            return " would lose its comparator";
        }
        if (original instanceof List<?> a && copy instanceof List<?> b) {
            return inOrder(a.toArray(), b.toArray());
        }
        // A hash table of another capacity has another order, and then only equals can pair the members.
        if (original instanceof Set<?> a && copy instanceof Set<?> b) {
            String difference = inOrder(a.toArray(), b.toArray());
            return difference != null && b.getClass() == HashSet.class && b.equals(a) ? null : difference;
        }
        if (original instanceof Map<?, ?> a && copy instanceof Map<?, ?> b) {
            return ofMaps(a, b);
        }
        if (original.getClass() != copy.getClass()) {
            return " is a " + original.getClass().getTypeName() + " and would come back as a "
                    + copy.getClass().getTypeName();
        }
        return ofOneClass(original, copy);
    }

    private static @Nullable String ofMaps(Map<?, ?> original, Map<?, ?> copy) {
        String keys = inOrder(original.keySet().toArray(), copy.keySet().toArray());
        if (keys == null) {
            return inOrder(original.values().toArray(), copy.values().toArray());
        }
        return copy.keySet().equals(original.keySet())
                ? inOrder(
                        original.values().toArray(),
                        original.keySet().stream().map(copy::get).toArray())
                : " has keys that would change";
    }

    private static @Nullable String ofOneClass(Object original, Object copy) {
        Class<?> type = original.getClass();
        if (original instanceof Object[] a) {
            return inOrder(a, (Object[]) copy);
        }
        if (original instanceof Collection<?> a) {
            return inOrder(a.toArray(), ((Collection<?>) copy).toArray());
        }
        if (original instanceof Optional<?> a) {
            return difference(a.orElse(null), ((Optional<?>) copy).orElse(null));
        }
        if (type.isArray() || type.isEnum() || Fields.isOfJdk(type)) {
            return Objects.deepEquals(original, copy) ? null : " would change";
        }
        if (KotlinClasses.isText(type)) {
            return isSameText(type, original.toString(), copy.toString()) ? null : " would change";
        }
        for (Field field : Fields.of(type)) {
            if (KotlinProperties.isLeftOut(field)) {
                continue;
            }
            String difference = difference(Fields.read(field, original), Fields.read(field, copy));
            if (difference != null) {
                return "." + field.getName() + difference;
            }
        }
        return null;
    }

    /** A number in a {@code JsonElement} may come back in another spelling, such as 1.5 for 1.50. */
    private static boolean isSameText(Class<?> type, String original, String copy) {
        try {
            return original.equals(copy)
                    || (KotlinClasses.isJsonLiteral(type)
                            && new BigDecimal(original).compareTo(new BigDecimal(copy)) == 0);
        } catch (NumberFormatException noNumber) {
            return false;
        }
    }

    private static @Nullable String inOrder(@Nullable Object[] original, @Nullable Object[] copy) {
        if (original.length != copy.length) {
            return " would change in size";
        }
        for (int i = 0; i < original.length; i++) {
            String difference = difference(original[i], copy[i]);
            if (difference != null) {
                return "[]" + difference;
            }
        }
        return null;
    }
}
