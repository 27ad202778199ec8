package dev.cistern.inject;

import dev.cistern.pool.internal.support.Generics;
import java.lang.annotation.Annotation;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;

/** A class with its superclasses, and the rules of overriding among them. */
final class Hierarchy {
    private static final Comparator<Method> BY_SIGNATURE =
            Comparator.comparing(Method::getName).thenComparing(Method::toString);

    /** The topmost first, and without {@code Object}. */
    final List<Class<?>> classes = new ArrayList<>();

    Hierarchy(Class<?> type) {
        for (Class<?> step = type; step != null && step != Object.class; step = step.getSuperclass()) {
            classes.add(0, step);
        }
    }

    /** The annotated methods of one of the classes that none below overrides, in an order that every JVM agrees on. */
    List<Method> methods(Class<?> owner, Class<? extends Annotation> annotation) {
        return declared(owner, annotation).stream()
                .filter(method -> !isOverridden(method))
                .toList();
    }

    static List<Method> declared(Class<?> owner, Class<? extends Annotation> annotation) {
        return annotated(Arrays.stream(owner.getDeclaredMethods()), annotation);
    }

    /** The annotated methods that the type has from its interfaces, and does not override. */
    static List<Method> inheritedDefaults(Class<?> type, Class<? extends Annotation> annotation) {
        return annotated(
                Arrays.stream(type.getMethods())
                        .filter(method -> method.isDefault() && method.getDeclaringClass() != type),
                annotation);
    }

    /** Without bridges, to which compilers copy annotations. */
    private static List<Method> annotated(Stream<Method> methods, Class<? extends Annotation> annotation) {
        return methods.filter(method -> !method.isSynthetic() && method.isAnnotationPresent(annotation))
                .sorted(BY_SIGNATURE)
                .toList();
    }

    private boolean isOverridden(Method method) {
        Class<?> owner = method.getDeclaringClass();
        return isVirtual(method)
                && classes.subList(classes.indexOf(owner) + 1, classes.size()).stream()
                        .filter(below -> isVisible(method, below))
                        .flatMap(below -> Arrays.stream(below.getDeclaredMethods()))
                        .anyMatch(other -> isVirtual(other) && hasSignatureOf(method, other));
    }

    private static boolean isVirtual(Method method) {
        return !method.isSynthetic() && !Reflection.isStatic(method) && !Modifier.isPrivate(method.getModifiers());
    }

    private static boolean isVisible(Method method, Class<?> below) {
        Class<?> owner = method.getDeclaringClass();
        return Modifier.isPublic(method.getModifiers())
                || Modifier.isProtected(method.getModifiers())
                || (owner.getPackageName().equals(below.getPackageName())
                        && owner.getClassLoader() == below.getClassLoader());
    }

    private static boolean hasSignatureOf(Method above, Method below) {
        if (!above.getName().equals(below.getName())) {
            return false;
        }
        Generics seenFromBelow = new Generics(below.getDeclaringClass());
        Object[] inherited = Arrays.stream(above.getGenericParameterTypes())
                .map(type -> Generics.erase(seenFromBelow.resolve(type)))
                .toArray();
        return Arrays.equals(inherited, below.getParameterTypes())
                || Arrays.equals(above.getParameterTypes(), below.getParameterTypes());
    }
}
