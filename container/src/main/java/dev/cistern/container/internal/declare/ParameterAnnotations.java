package dev.cistern.container.internal.declare;

import dev.cistern.container.Key;
import java.lang.annotation.Annotation;
import java.lang.reflect.Method;
import java.lang.reflect.Parameter;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Reads the annotations that bear on a parameter's key. They are known by name, so that none must be on the path. */
public final class ParameterAnnotations {
    private static final Set<String> NAMED =
            Set.of("dev.cistern.dsl.annotations.Named", "jakarta.inject.Named", "javax.inject.Named");
    static final Set<String> QUALIFIER = Set.of("jakarta.inject.Qualifier", "javax.inject.Qualifier");

    private ParameterAnnotations() {}

    /** The names that the annotations give. An empty string stands for the parameter's own name. */
    public static List<Object> namesIn(Annotation[] annotations) {
        List<Object> names = new ArrayList<>(0);
        for (Annotation annotation : annotations) {
            Object name = nameIn(annotation);
            if (name != null) {
                names.add(name);
            }
        }
        return names;
    }

    private static @Nullable Object nameIn(Annotation annotation) {
        Class<?> type = annotation.annotationType();
        if (NAMED.contains(type.getName())) {
            try {
                Method value = type.getMethod("value");
                return value.invoke(annotation);
            } catch (ReflectiveOperationException impossible) {
                throw new LinkageError(type + " has no public value.", impossible);
            }
        }
        for (Annotation marker : type.getAnnotations()) {
            if (QUALIFIER.contains(marker.annotationType().getName())) {
                return annotation;
            }
        }
        return null;
    }

    /** Lets each argument that callers pass without a name, and that no parameter matches, go to a named one of its type. */
    public static void giveWayToArguments(List<Key<?>> parameters, List<Key<?>> taken) {
        if (taken.isEmpty()) {
            return;
        }
        List<Key<?>> unmatched = new ArrayList<>(taken);
        List<Integer> free = new ArrayList<>();
        for (int i = 0; i < parameters.size(); i++) {
            if (!unmatched.remove(parameters.get(i))) {
                free.add(i);
            }
        }
        for (int i : free) {
            Key<?> unnamed = Key.of(parameters.get(i).type());
            if (unmatched.remove(unnamed)) {
                parameters.set(i, unnamed);
            }
        }
    }

    /** Whether a Java parameter has any library's {@code Nullable}. */
    public static boolean isNullable(Parameter parameter) {
        return saysNullable(parameter.getAnnotations())
                || saysNullable(parameter.getAnnotatedType().getAnnotations());
    }

    private static boolean saysNullable(Annotation[] annotations) {
        for (Annotation annotation : annotations) {
            String name = annotation.annotationType().getSimpleName();
            if (name.equals("Nullable") || name.equals("CheckForNull")) {
                return true;
            }
        }
        return false;
    }
}
