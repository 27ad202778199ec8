package dev.cistern.aop;

import dev.cistern.pool.internal.support.Generics;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.lang.reflect.Type;
import java.lang.reflect.TypeVariable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** Lists the methods of a class, each with all that it overrides. */
final class Operations {
    private Operations() {}

    /** All methods of a class, private and static ones too, but for those of {@code Object} and the compiler's own. */
    static List<Operation> of(Class<?> type) {
        Generics generics = new Generics(type);
        boolean kotlin = Stream.of(type.getAnnotations())
                .anyMatch(annotation -> annotation.annotationType().getName().equals("kotlin.Metadata"));
        Map<Object, List<Method>> bySignature = new LinkedHashMap<>();
        for (Class<?> declaring : Generics.hierarchy(type)) {
            for (Method method : declaring.getDeclaredMethods()) {
                if (!method.isSynthetic() && !isOfObject(method)) {
                    bySignature
                            .computeIfAbsent(
                                    isVirtual(method) ? signature(method, generics, kotlin) : method,
                                    unused -> new ArrayList<>())
                            .add(method);
                }
            }
        }
        return bySignature.values().stream()
                .map(declarations -> new Operation(type, declarations, generics))
                .sorted(Comparator.comparing(operation -> operation.method().toString()))
                .toList();
    }

    static boolean isVirtual(Method method) {
        return (method.getModifiers() & (Modifier.STATIC | Modifier.PRIVATE)) == 0;
    }

    private static boolean isOfObject(Method method) {
        return switch (method.getName()) {
            case "hashCode", "toString", "finalize" -> method.getParameterCount() == 0;
            case "equals" -> Arrays.equals(method.getParameterTypes(), new Class<?>[] {Object.class});
            default -> false;
        };
    }

    /** A type variable counts as its argument in this class, and Kotlin overrides an {@code Integer} one with {@code int}. */
    private static Object signature(Method method, Generics generics, boolean kotlin) {
        List<Object> signature = new ArrayList<>(List.of(method.getName()));
        for (Type parameter : method.getGenericParameterTypes()) {
            signature.add(generics.resolveClass(parameter));
        }
        if (kotlin && Stream.of(method.getGenericParameterTypes()).anyMatch(TypeVariable.class::isInstance)) {
            signature.replaceAll(part -> part instanceof Class<?> type ? Generics.unboxed(type) : part);
        }
        return signature;
    }
}
