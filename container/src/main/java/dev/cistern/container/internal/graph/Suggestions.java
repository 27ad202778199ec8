package dev.cistern.container.internal.graph;

import dev.cistern.container.Factory;
import dev.cistern.container.Key;
import dev.cistern.container.internal.Keys;
import dev.cistern.container.internal.Types;
import dev.cistern.pool.Pool;
import java.lang.reflect.Type;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Guesses what the user meant by a key that nothing provides. */
public final class Suggestions {
    private static final int LONGEST_COMPARED = 100;

    private Suggestions() {}

    public static String forMissing(Key<?> key, Collection<Key<?>> bound) {
        String typeName = Types.shortName(key.type());
        Predicate<Key<?>> sameType = other -> other.type().equals(key.type());
        Predicate<Key<?>> sameName = other -> Objects.equals(other.name(), key.name());
        Optional<Key<?>> pooled = Optional.ofNullable(Keys.unwrapped(key, Pool.class));
        return first(bound, sameType.and(other -> isNear(other.name(), key.name())))
                .map(other -> "Did you mean " + other + "?")
                .or(() -> first(bound, sameType).map(other -> otherName(key, other)))
                .or(() -> pooled.filter(bound::contains)
                        .map(item -> item + " is bound, but not pooled. Declare it with pool."))
                .or(() -> byFeature(key, bound))
                .or(() -> first(bound, sameName.and(other -> isSubtype(other, key)))
                        .map(other -> other + " would fit. Give it this key too, with bind."))
                .or(() -> first(bound, other -> Types.shortName(other.type()).equals(typeName))
                        .map(other -> "There is a " + other.type().getTypeName() + ", but this asks for "
                                + key.type().getTypeName() + "."))
                .or(() -> first(bound, sameName.and(other -> isNear(Types.shortName(other.type()), typeName)))
                        .or(() -> first(bound, other -> other.rawType() == key.rawType()))
                        .or(() -> first(bound, sameName.and(other -> other.name() != null)))
                        .map(other -> "Did you mean " + other + "?"))
                .orElse("Bind it, or include the bindings that do.");
    }

    /** For an override of this type, whose key nothing had. */
    static String forIdleOverride(Key<?> key, Class<?> type, Collection<Key<?>> bound) {
        Predicate<Key<?>> fits =
                other -> other.rawType() != Object.class && other.rawType().isAssignableFrom(type);
        return first(bound, fits.and(other -> Objects.equals(other.name(), key.name())))
                .or(() -> first(bound, fits))
                .map(other -> "To replace " + other + ", bind it under that key.")
                .orElse(
                        "Give it the key of the binding to replace, or declare it among overrides that are not strict.");
    }

    private static Optional<String> byFeature(Key<?> key, Collection<Key<?>> bound) {
        String raw = key.rawType().getName();
        if (raw.equals("kotlin.Lazy")
                || raw.equals("kotlin.jvm.functions.Function0")
                || key.rawType() == Supplier.class) {
            return Optional.of("To ask for a binding later, take a Provider or a LazyValue.");
        }
        if (isFactory(key)) {
            return first(bound, other -> other.type().equals(product(key)))
                    .map(other -> other + " is bound, but takes no arguments. Declare them with taking.");
        }
        return first(bound, other -> isFactory(other) && key.type().equals(product(other)))
                .map(other -> "It takes arguments, so ask for " + other + ".")
                .or(() -> Optional.of("Add members to it, or declare it as an empty collection.")
                        .filter(hint -> Set.of(List.class, Set.class, Map.class).contains(key.rawType())
                                && bound.stream().noneMatch(other -> other.rawType() == key.rawType())));
    }

    private static boolean isFactory(Key<?> key) {
        return key.rawType() == Factory.class || key.rawType().getDeclaringClass() == Factory.class;
    }

    private static Type product(Key<?> factory) {
        return factory.type() instanceof Types.Generic generic
                ? generic.arguments().get(generic.arguments().size() - 1)
                : Object.class;
    }

    private static String otherName(Key<?> wanted, Key<?> other) {
        if (other.name() == null) {
            return "There is a " + other + " without a name. Ask for that, or bind one with this name.";
        }
        return "There is a " + other + ". Ask for it by name, or bind one "
                + (wanted.name() == null ? "without a name." : "with this name.");
    }

    private static boolean isSubtype(Key<?> other, Key<?> key) {
        return other.rawType() != key.rawType() && key.rawType().isAssignableFrom(other.rawType());
    }

    private static Optional<Key<?>> first(Collection<Key<?>> keys, Predicate<Key<?>> test) {
        return keys.stream().filter(test).min(Comparator.comparing(Key::toString));
    }

    /** Whether one slip in every four letters, and at most two, would explain the difference. */
    private static boolean isNear(@Nullable Object one, @Nullable Object other) {
        if (one == null || other == null) {
            return false;
        }
        String a = one.toString().toLowerCase(Locale.ROOT);
        String b = other.toString().toLowerCase(Locale.ROOT);
        int slips = Math.min(2, Math.max(a.length(), b.length()) / 4);
        return a.length() <= LONGEST_COMPARED && isWithin(a, 0, b, 0, slips);
    }

    private static boolean isWithin(String a, int fromA, String b, int fromB, int slips) {
        int i = fromA;
        int j = fromB;
        while (i < a.length() && j < b.length() && a.charAt(i) == b.charAt(j)) {
            i++;
            j++;
        }
        if (i >= a.length() || j >= b.length()) {
            return Math.abs((a.length() - i) - (b.length() - j)) <= slips;
        }
        boolean swapped = i + 1 < a.length()
                && j + 1 < b.length()
                && a.charAt(i) == b.charAt(j + 1)
                && a.charAt(i + 1) == b.charAt(j);
        return slips > 0
                && (isWithin(a, i + 1, b, j + 1, slips - 1)
                        || isWithin(a, i + 1, b, j, slips - 1)
                        || isWithin(a, i, b, j + 1, slips - 1)
                        || (swapped && isWithin(a, i + 2, b, j + 2, slips - 1)));
    }
}
