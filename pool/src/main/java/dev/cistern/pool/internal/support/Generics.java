package dev.cistern.pool.internal.support;

import java.lang.invoke.MethodType;
import java.lang.reflect.GenericArrayType;
import java.lang.reflect.ParameterizedType;
import java.lang.reflect.Type;
import java.lang.reflect.TypeVariable;
import java.lang.reflect.WildcardType;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * The arguments that one type gives, directly or not, to the type variables of its supertypes. The examples below are for
 * {@code Names extends Lists<String>}, where {@code Lists<E> extends Source<List<E>>} and {@code Source} declares {@code T}.
 */
public final class Generics {
    private record Applied(Class<?> raw, List<Type> arguments) implements ParameterizedType {
        @Override
        public Type[] getActualTypeArguments() {
            return arguments.toArray(new Type[0]);
        }

        @Override
        public Type getRawType() {
            return raw;
        }

        @Override
        public @Nullable Type getOwnerType() {
            return raw.getDeclaringClass();
        }
    }

    private record ArrayOf(Type element) implements GenericArrayType {
        @Override
        public Type getGenericComponentType() {
            return element;
        }
    }

    private final Map<Type, Type> writtenArguments = new HashMap<>();
    private final Map<Type, Type> resolvedArguments = new HashMap<>();
    private final Map<Class<?>, Type> supertypes = new HashMap<>();

    public Generics(Type type) {
        add(type);
        // In this order, the variables of a class are known before its supertypes mention them.
        for (Class<?> each : hierarchy(erase(type))) {
            for (Type implemented : each.getGenericInterfaces()) {
                add(implemented);
            }
            if (each.getGenericSuperclass() != null) {
                add(each.getGenericSuperclass());
            }
        }
    }

    private void add(Type written) {
        Type resolved = resolve(written);
        Class<?> raw = erase(written);
        supertypes.putIfAbsent(raw, resolved);
        if (written instanceof ParameterizedType generic) {
            TypeVariable<?>[] variables = raw.getTypeParameters();
            for (int i = 0; i < variables.length; i++) {
                writtenArguments.putIfAbsent(variables[i], generic.getActualTypeArguments()[i]);
                resolvedArguments.putIfAbsent(
                        variables[i], argumentsOf(resolved).get(i));
            }
        }
    }

    /** The type itself and all above it, each {@link #resolve resolved}, by their classes. */
    public Map<Class<?>, Type> supertypes() {
        return Collections.unmodifiableMap(supertypes);
    }

    /**
     * Fills in the variables that are known, and replaces wildcards by their bounds: {@code T} is {@code List<String>}. The
     * result is only to be taken apart. It neither equals nor prints as the JDK's types do.
     */
    public Type resolve(Type type) {
        if (type instanceof ParameterizedType generic) {
            return new Applied(
                    erase(generic),
                    Arrays.stream(generic.getActualTypeArguments())
                            .map(this::resolve)
                            .toList());
        }
        if (type instanceof WildcardType) {
            return resolve(withoutWildcard(type));
        }
        if (type instanceof GenericArrayType array) {
            return new ArrayOf(resolve(array.getGenericComponentType()));
        }
        return resolvedArguments.getOrDefault(type, type);
    }

    /** For a variable, its argument as it was written: {@code T} is {@code List<E>}. Variables inside other types stay. */
    public Type resolveOutermost(Type type) {
        Type found = type;
        // Counted, since an inner class may give a variable itself as its argument.
        for (int left = writtenArguments.size(); left > 0 && found instanceof TypeVariable; left--) {
            found = writtenArguments.getOrDefault(found, found);
        }
        return found;
    }

    /** As {@link #erase}, but a variable counts as its argument if it has one: {@code T} is {@code List}. */
    public Class<?> resolveClass(Type type) {
        return erase(type, writtenArguments);
    }

    /** The class of a type. A variable counts as its first bound. */
    public static Class<?> erase(Type type) {
        return erase(type, Map.of());
    }

    private static Class<?> erase(Type type, Map<Type, Type> arguments) {
        if (type instanceof ParameterizedType generic) {
            return (Class<?>) generic.getRawType();
        }
        if (type instanceof GenericArrayType array) {
            return erase(array.getGenericComponentType(), arguments).arrayType();
        }
        if (type instanceof TypeVariable<?> variable) {
            // Taken out, since it may be its own argument.
            Map<Type, Type> others = new HashMap<>(arguments);
            return erase(Objects.requireNonNullElse(others.remove(variable), variable.getBounds()[0]), others);
        }
        return (Class<?>) type;
    }

    /** The type's arguments, or the element type of a generic array. */
    public static List<Type> argumentsOf(Type type) {
        if (type instanceof GenericArrayType array) {
            return List.of(array.getGenericComponentType());
        }
        return type instanceof ParameterizedType generic ? List.of(generic.getActualTypeArguments()) : List.of();
    }

    /** The {@code X} of {@code ? extends X} or {@code ? super X}. Any other type stays. */
    public static Type withoutWildcard(Type type) {
        if (type instanceof WildcardType wildcard) {
            return wildcard.getLowerBounds().length > 0 ? wildcard.getLowerBounds()[0] : wildcard.getUpperBounds()[0];
        }
        return type;
    }

    /** The class and its superclasses but {@code Object}, and then their interfaces, each before those it extends. */
    public static List<Class<?>> hierarchy(Class<?> type) {
        List<Class<?>> classes = new ArrayList<>();
        for (Class<?> next = type; next != null && next != Object.class; next = next.getSuperclass()) {
            classes.add(next);
        }
        Set<Class<?>> baseFirst = new LinkedHashSet<>();
        classes.forEach(each -> addInterfaces(each, baseFirst));
        List<Class<?>> interfaces = new ArrayList<>(baseFirst);
        Collections.reverse(interfaces);
        classes.addAll(interfaces);
        return classes;
    }

    private static void addInterfaces(Class<?> type, Set<Class<?>> found) {
        for (Class<?> direct : type.getInterfaces()) {
            if (!found.contains(direct)) {
                addInterfaces(direct, found);
                found.add(direct);
            }
        }
    }

    public static Class<?> boxed(Class<?> type) {
        return MethodType.methodType(type).wrap().returnType();
    }

    public static Class<?> unboxed(Class<?> type) {
        return MethodType.methodType(type).unwrap().returnType();
    }
}
