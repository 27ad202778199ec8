package dev.cistern.inject;

import java.lang.annotation.Annotation;
import java.lang.reflect.Constructor;
import java.lang.reflect.Field;
import java.lang.reflect.Method;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** What kotlinc's output shows without kotlin-reflect. */
final class KotlinClasses {
    private KotlinClasses() {}

    static boolean isKotlin(Class<?> type) {
        return Arrays.stream(type.getDeclaredAnnotations())
                .anyMatch(annotation -> annotation.annotationType().getName().equals("kotlin.Metadata"));
    }

    static void addUnreadable(Class<?> type, LinkageError cause, Faults faults) {
        faults.add(
                "The Kotlin class " + Reflection.nameOf(type) + " cannot be read: " + cause + ".",
                "Put org.jetbrains.kotlin:kotlin-metadata-jvm and a recent kotlin-stdlib on the class path.");
    }

    static boolean suspends(Method method) {
        Class<?>[] types = method.getParameterTypes();
        return types.length > 0 && types[types.length - 1].getName().equals("kotlin.coroutines.Continuation");
    }

    /** With those of its property, where a qualifier without {@code @field:} goes. A method of kotlinc's holds them. */
    static Annotation[] annotationsOf(Field field) {
        String name = field.getName();
        String getter = "get" + Character.toUpperCase(name.charAt(0)) + name.substring(1);
        Stream<Annotation> ofProperty = Arrays.stream(field.getDeclaringClass().getDeclaredMethods())
                .filter(method -> method.isSynthetic() && method.getName().endsWith("$annotations"))
                .filter(method -> method.getName().startsWith(getter + "$")
                        || method.getName().startsWith(name + "$"))
                .flatMap(method -> Arrays.stream(method.getAnnotations()));
        return Stream.concat(Arrays.stream(field.getAnnotations()), ofProperty).toArray(Annotation[]::new);
    }

    /** The static field that holds an {@code object} or companion, or null if the class is neither. */
    static @Nullable Field instanceField(Class<?> type) {
        if (!isKotlin(type)) {
            return null;
        }
        Field own = constant(type, "INSTANCE", type);
        Class<?> outer = type.getDeclaringClass();
        return own != null || outer == null ? own : constant(outer, type.getSimpleName(), type);
    }

    static Optional<Class<?>> companionOf(Class<?> type) {
        return isKotlin(type)
                ? Arrays.stream(type.getDeclaredClasses())
                        .filter(nested -> constant(type, nested.getSimpleName(), nested) != null)
                        .findFirst()
                : Optional.empty();
    }

    private static @Nullable Field constant(Class<?> owner, String name, Class<?> type) {
        return Arrays.stream(owner.getDeclaredFields())
                .filter(field -> Reflection.isStatic(field) && field.getName().equals(name) && field.getType() == type)
                .findFirst()
                .orElse(null);
    }

    /** Whether kotlinc made {@code shorter} to supply the default values of {@code full}, and copied its annotations. */
    static boolean suppliesDefaults(Constructor<?> shorter, Constructor<?> full) {
        Class<?> owner = full.getDeclaringClass();
        List<Class<?>> types = List.of(full.getParameterTypes());
        return shorter.getParameterCount() < types.size()
                && isKotlin(owner)
                && types.containsAll(List.of(shorter.getParameterTypes()))
                && Arrays.stream(owner.getDeclaredConstructors())
                        .anyMatch(other -> other.isSynthetic()
                                && other.getParameterCount() > types.size() + 1
                                && Collections.indexOfSubList(List.of(other.getParameterTypes()), types) == 0);
    }
}
