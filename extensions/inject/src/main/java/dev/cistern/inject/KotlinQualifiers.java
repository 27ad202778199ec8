package dev.cistern.inject;

import java.lang.annotation.Annotation;
import java.lang.invoke.MethodType;
import java.lang.reflect.Executable;
import java.lang.reflect.Field;
import java.lang.reflect.Member;
import java.lang.reflect.Method;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Gives a field or parameter that has no qualifier those on the other parts of its Kotlin property. */
final class KotlinQualifiers {
    private KotlinQualifiers() {}

    static Annotation[] annotationsOf(Field field, Faults faults) {
        Class<?> owner = field.getDeclaringClass();
        return withThoseOf(
                () -> KotlinMembers.of(owner).propertiesByField.get(field.getName()),
                owner,
                KotlinClasses.annotationsOf(field),
                faults);
    }

    static Annotation[] annotationsOf(Executable code, int position, Faults faults) {
        return withThoseOf(
                () -> {
                    List<KotlinMembers.Parameter> declared = KotlinNullability.parametersOf(code);
                    return declared.isEmpty() ? null : declared.get(position).property();
                },
                code.getDeclaringClass(),
                code.getParameters()[position].getAnnotations(),
                faults);
    }

    private static Annotation[] withThoseOf(
            Supplier<KotlinMembers.@Nullable Property> metadata, Class<?> owner, Annotation[] own, Faults faults) {
        if (!Annotations.qualifiers(own).isEmpty() || !KotlinClasses.isKotlin(owner)) {
            return own;
        }
        Map<Member, List<Annotation>> qualified = qualifiedIn(owner);
        try {
            KotlinMembers.Property property = qualified.isEmpty() ? null : metadata.get();
            Stream<Annotation> ofProperty = qualified.entrySet().stream()
                    .filter(each -> property != null && isPartOf(property, each.getKey()))
                    .flatMap(each -> each.getValue().stream());
            return Stream.concat(Arrays.stream(own), ofProperty).toArray(Annotation[]::new);
        } catch (LinkageError absent) {
            KotlinClasses.addUnreadable(owner, absent, faults);
            return own;
        }
    }

    private static Map<Member, List<Annotation>> qualifiedIn(Class<?> type) {
        Map<Member, List<Annotation>> found = new LinkedHashMap<>();
        for (Field field : type.getDeclaredFields()) {
            found.put(field, Annotations.qualifiers(field.getAnnotations()));
        }
        for (Method method : type.getDeclaredMethods()) {
            // The qualifier of a getter that provides names what it provides.
            if (method.getParameterCount() <= 1 && !method.isAnnotationPresent(Provides.class)) {
                Annotation[] all = Stream.concat(
                                Arrays.stream(method.getAnnotations()),
                                Arrays.stream(method.getParameterAnnotations()).flatMap(Arrays::stream))
                        .toArray(Annotation[]::new);
                found.put(method, Annotations.qualifiers(all));
            }
        }
        found.values().removeIf(List::isEmpty);
        return found;
    }

    private static boolean isPartOf(KotlinMembers.Property property, Member member) {
        if (member instanceof Method method) {
            MethodType type = MethodType.methodType(method.getReturnType(), method.getParameterTypes());
            return property.methods().contains(method.getName() + type.toMethodDescriptorString());
        }
        return member.getName().equals(property.field());
    }
}
