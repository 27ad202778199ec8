package dev.cistern.aop;

import java.lang.invoke.MethodType;
import java.lang.reflect.GenericArrayType;
import java.lang.reflect.ParameterizedType;
import java.lang.reflect.Type;
import java.lang.reflect.TypeVariable;
import java.lang.reflect.WildcardType;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;

/** What reflection leaves to be worked out about a class's supertypes. */
final class Generics {
    private Generics() {}

    /** The class and its superclasses but {@code Object}, and then their interfaces, each before those it extends. */
    static List<Class<?>> hierarchy(Class<?> type) {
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

    /** The arguments that a class gives, directly or not, to the type variables of its supertypes. */
    static Map<TypeVariable<?>, Type> variablesOf(Class<?> type) {
        Map<TypeVariable<?>, Type> variables = new HashMap<>();
        for (Class<?> each : hierarchy(type)) {
            List<Type> supertypes = new ArrayList<>(List.of(each.getGenericInterfaces()));
            supertypes.add(each.getGenericSuperclass());
            for (Type supertype : supertypes) {
                if (supertype instanceof ParameterizedType applied) {
                    TypeVariable<?>[] parameters = ((Class<?>) applied.getRawType()).getTypeParameters();
                    for (int i = 0; i < parameters.length; i++) {
                        variables.putIfAbsent(parameters[i], applied.getActualTypeArguments()[i]);
                    }
                }
            }
        }
        return variables;
    }

    /** For a type variable, its argument if it has one. Variables inside other types stay. */
    static Type resolved(Type type, Map<TypeVariable<?>, Type> variables) {
        Type found = type;
        for (int left = variables.size(); left > 0 && found instanceof TypeVariable; left--) {
            found = variables.getOrDefault(found, found);
        }
        return found;
    }

    static Class<?> erasure(Type type, Map<TypeVariable<?>, Type> variables) {
        if (type instanceof ParameterizedType applied) {
            return (Class<?>) applied.getRawType();
        } else if (type instanceof GenericArrayType array) {
            return erasure(array.getGenericComponentType(), variables).arrayType();
        } else if (type instanceof TypeVariable<?> variable) {
            // Taken out, since an inner class may give a variable itself as its argument.
            Map<TypeVariable<?>, Type> others = new HashMap<>(variables);
            return erasure(Objects.requireNonNullElse(others.remove(variable), variable.getBounds()[0]), others);
        }
        return (Class<?>) type;
    }

    /** The {@code T} of a {@code CompletionStage<? extends T>} or {@code Continuation<? super T>}. */
    static Type argumentOf(Type type) {
        Type argument = type instanceof ParameterizedType applied ? applied.getActualTypeArguments()[0] : Object.class;
        if (argument instanceof WildcardType wildcard) {
            return wildcard.getLowerBounds().length > 0 ? wildcard.getLowerBounds()[0] : wildcard.getUpperBounds()[0];
        }
        return argument;
    }

    static Class<?> boxed(Class<?> type) {
        return MethodType.methodType(type).wrap().returnType();
    }

    static Class<?> unboxed(Class<?> type) {
        return MethodType.methodType(type).unwrap().returnType();
    }
}
