package dev.cistern.services;

import dev.cistern.json.KotlinClasses;
import java.lang.reflect.Method;
import java.lang.reflect.Parameter;
import java.util.List;
import java.util.stream.Stream;
import net.bytebuddy.description.method.MethodDescription;
import net.bytebuddy.description.method.ParameterDescription;
import net.bytebuddy.pool.TypePool;

/** Which parameters take null, as far as their declarations tell. */
final class Nullness {
    private Nullness() {}

    /** The positions of Kotlin's parameters that refuse null. Only the class file tells, so reflection would not do. */
    static List<Integer> nonNullParameters(Method method) {
        Class<?> declaring = method.getDeclaringClass();
        if (!KotlinClasses.isKotlin(declaring)) {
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

    /** True for all of Kotlin's, which {@link #nonNullParameters} covers. */
    static boolean mayBeNull(Parameter parameter) {
        return KotlinClasses.isKotlin(parameter.getDeclaringExecutable().getDeclaringClass())
                || Stream.of(
                                parameter.getAnnotations(),
                                parameter.getAnnotatedType().getAnnotations())
                        .flatMap(Stream::of)
                        .anyMatch(each -> each.annotationType().getSimpleName().equals("Nullable"));
    }
}
