package dev.cistern.services;

import com.fasterxml.jackson.databind.JavaType;
import com.fasterxml.jackson.databind.type.TypeFactory;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import net.bytebuddy.description.method.MethodDescription;
import net.bytebuddy.description.method.ParameterDescription;
import net.bytebuddy.pool.TypePool;

/** What is known of Kotlin's classes without its libraries. */
final class KotlinTypes {
    private KotlinTypes() {}

    static boolean isKotlin(Class<?> type) {
        return Stream.of(type.getAnnotations())
                .anyMatch(each -> each.annotationType().getName().equals("kotlin.Metadata"));
    }

    /** Whether a value of the type can hold an object of a Kotlin class. */
    static boolean occurIn(JavaType type) {
        return occurIn(type, new HashSet<>());
    }

    /** The positions of the parameters that refuse null. Only the class file tells, so reflection would not do. */
    static List<Integer> nonNullParameters(Method method) {
        Class<?> declaring = method.getDeclaringClass();
        if (!isKotlin(declaring)) {
            return List.of();
        }
        String descriptor = new MethodDescription.ForLoadedMethod(method).getDescriptor();
        return TypePool.Default.WithLazyResolution.of(declaring.getClassLoader())
                .describe(declaring.getName())
                .resolve()
                .getDeclaredMethods()
                .stream()
                .filter(each -> each.getName().equals(method.getName())
                        && each.getDescriptor().equals(descriptor))
                .flatMap(each -> each.getParameters().stream())
                .filter(parameter ->
                        parameter.getDeclaredAnnotations().asTypeNames().contains("org.jetbrains.annotations.NotNull"))
                .map(ParameterDescription::getIndex)
                .toList();
    }

    private static boolean occurIn(JavaType type, Set<Class<?>> seen) {
        Class<?> raw = type.getRawClass();
        if (type.isArrayType()) {
            return occurIn(type.getContentType(), seen);
        }
        if (type.getBindings().getTypeParameters().stream().anyMatch(argument -> occurIn(argument, seen))) {
            return true;
        }
        if (raw.getClassLoader() == null || raw.isEnum() || !seen.add(raw)) {
            return false;
        }
        return isKotlin(raw)
                || Stream.of(raw.getDeclaredFields())
                        .filter(field -> !Modifier.isStatic(field.getModifiers()))
                        .anyMatch(field ->
                                occurIn(TypeFactory.defaultInstance().constructType(field.getGenericType()), seen));
    }
}
