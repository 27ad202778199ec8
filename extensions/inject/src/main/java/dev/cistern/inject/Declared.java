package dev.cistern.inject;

import dev.cistern.container.Key;
import jakarta.inject.Qualifier;
import java.lang.annotation.Annotation;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** What one registry and its parents have bound, indexed by supertype, and the settings among that. */
final class Declared {
    private static final Comparator<Key<?>> BY_TEXT = Comparator.comparing(Key::toString);

    final Set<Key<?>> keys;
    private final Map<Class<?>, Set<Key<?>>> bound = new HashMap<>();
    private final Map<Class<?>, Set<Key<?>>> onDemand = new HashMap<>();
    private final Map<Class<?>, List<Object>> meanings = new HashMap<>();
    private final Map<Key<?>, List<Key<?>>> implementations = new ConcurrentHashMap<>();
    private final boolean implicit;

    Declared(Set<Key<?>> keys) {
        this.keys = keys;
        this.implicit = has(Key.of(Setting.class).named(Setting.Implicit.ON));
        for (Key<?> key : keys) {
            if (key.name() instanceof Lifetimes.Mapping mapping) {
                meanings.computeIfAbsent(mapping.annotation(), unused -> new ArrayList<>())
                        .add(mapping.per());
            } else if (key.name() instanceof Setting.OnDemand classes) {
                classes.types().forEach(type -> index(onDemand, type, Key.of(type)));
            } else if (!(key.name() instanceof Question)) {
                index(bound, key.rawType(), key);
            }
        }
    }

    private static void index(Map<Class<?>, Set<Key<?>>> index, @Nullable Class<?> type, Key<?> key) {
        if (type != null
                && index.computeIfAbsent(type, unused -> new HashSet<>()).add(key)) {
            index(index, type.getSuperclass(), key);
            for (Class<?> implemented : type.getInterfaces()) {
                index(index, implemented, key);
            }
        }
    }

    boolean has(Key<?> key) {
        return keys.contains(key);
    }

    List<Object> meaningsOf(Class<? extends Annotation> scope) {
        return meanings.getOrDefault(scope, List.of());
    }

    /** Whether the key is that of a class which is to be bound once it is needed. */
    boolean allowsOnDemand(Key<?> key) {
        Class<?> type = key.rawType();
        return key.name() == null
                && Kinds.isConcrete(type)
                && ((implicit && !Kinds.isPlatform(type))
                        || onDemand.getOrDefault(type, Set.of()).contains(Key.of(type)));
    }

    /**
     * The keys that could stand for an abstract one, under its name. Bound classes come before those that were merely
     * found, and classes without a qualifier before those with one.
     */
    List<Key<?>> implementationsOf(Key<?> key) {
        return implementations.computeIfAbsent(key, this::findImplementations);
    }

    private List<Key<?>> findImplementations(Key<?> key) {
        if (!Kinds.isAbstract(key.rawType()) || Kinds.isPlainValue(key.type())) {
            return List.of();
        }
        Predicate<Key<?>> fits = other -> Objects.equals(other.name(), key.name()) && mayImplement(other, key);
        List<Key<?>> found = subtypes(bound, key, fits);
        if (found.isEmpty()) {
            return subtypes(onDemand, key, fits.and(other -> !Kinds.isGeneric(other.rawType())));
        }
        List<Key<?>> unqualified = found.stream()
                .filter(other -> Annotations.ofKind(
                                Qualifier.class, other.rawType().getAnnotations())
                        .isEmpty())
                .toList();
        return key.name() == null && unqualified.size() == 1 ? unqualified : found;
    }

    /** The keys that the name of a parameter of this type could pick. */
    List<Key<?>> stringNamed(Key<?> key) {
        boolean implementable = Kinds.isAbstract(key.rawType()) && !Kinds.isPlainValue(key.type());
        Predicate<Key<?>> fits =
                other -> other.type().equals(key.type()) || (implementable && mayImplement(other, key));
        return subtypes(bound, key, fits.and(other -> other.name() instanceof String));
    }

    /** A bound ArrayList or thread pool is not meant for whoever needs an Iterable or an AutoCloseable. */
    private static boolean mayImplement(Key<?> other, Key<?> key) {
        return other.rawType() != key.rawType() && !Kinds.isPlatform(other.rawType());
    }

    private static List<Key<?>> subtypes(Map<Class<?>, Set<Key<?>>> index, Key<?> key, Predicate<Key<?>> test) {
        return index.getOrDefault(key.rawType(), Set.of()).stream()
                .filter(test)
                .filter(other -> key.type() instanceof Class || TypeKeys.isA(other.type(), key))
                .sorted(BY_TEXT)
                .toList();
    }
}
