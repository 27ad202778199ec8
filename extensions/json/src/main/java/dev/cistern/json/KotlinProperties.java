package dev.cistern.json;

import java.lang.annotation.Annotation;
import java.lang.reflect.AnnotatedElement;
import java.lang.reflect.Field;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/**
 * What Kotlin says of the property behind a field, found without Kotlin's libraries. The compiler puts a property's annotations
 * on an empty method, which has the getter's name followed by {@code $annotations}.
 */
public final class KotlinProperties {
    private static final String HOLDER = "$annotations";
    private static final String TRANSIENT = "kotlinx.serialization.Transient";

    private static final ClassValue<Map<Field, Method>> HOLDERS = new ClassValue<>() {
        @Override
        protected Map<Field, Method> computeValue(Class<?> type) {
            Map<Field, Method> holders = new HashMap<>();
            if (KotlinClasses.isKotlin(type)) {
                for (Method method : type.getDeclaredMethods()) {
                    if (method.getName().endsWith(HOLDER) && method.getParameterCount() == 0) {
                        fieldsBehind(method).forEach(field -> holders.put(field, method));
                    }
                }
            }
            return Map.copyOf(holders);
        }
    };

    private KotlinProperties() {}

    /** The annotations of the field's property. */
    public static List<Annotation> annotationsOf(Field field) {
        Method holder = HOLDERS.get(field.getDeclaringClass()).get(field);
        return holder == null ? List.of() : List.of(holder.getAnnotations());
    }

    /** Whether the field only keeps the value of a {@code by lazy} property. */
    public static boolean isLazy(Field field) {
        return field.getName().endsWith("$delegate")
                && field.getType().getName().equals("kotlin.Lazy");
    }

    /** Whether the field is never written: its property is lazy, or has kotlinx.serialization's {@code Transient}. */
    public static boolean isLeftOut(Field field) {
        Method holder = HOLDERS.get(field.getDeclaringClass()).get(field);
        return isLazy(field) || (holder != null && has(holder, TRANSIENT));
    }

    /** Whether the method gets or sets a property that {@linkplain #isLeftOut is left out}. */
    static boolean accessesLeftOut(Method method) {
        String getter = stem(method.getName()).replaceFirst("^set", "get");
        for (Class<?> next = method.getDeclaringClass(); next != null; next = next.getSuperclass()) {
            for (Map.Entry<Field, Method> each : HOLDERS.get(next).entrySet()) {
                if (stem(each.getValue().getName()).equals(getter) && has(each.getValue(), TRANSIENT)) {
                    return true;
                }
            }
        }
        return false;
    }

    /** Whether the class has a property of this name that {@linkplain #isLeftOut is left out}. */
    static boolean leavesOut(Class<?> type, String property) {
        return HOLDERS.get(type).keySet().stream()
                .anyMatch(field -> field.getName().equals(property) && isLeftOut(field));
    }

    static boolean has(AnnotatedElement element, String annotation) {
        return Stream.of(element.getAnnotations())
                .anyMatch(each -> each.annotationType().getName().equals(annotation));
    }

    private static List<Field> fieldsBehind(Method holder) {
        Class<?> type = holder.getDeclaringClass();
        String getter = stem(holder.getName());
        List<Field> fields = Stream.of(type.getDeclaredFields())
                .filter(field -> !Modifier.isStatic(field.getModifiers()))
                .toList();
        List<Field> named = fields.stream()
                .filter(field -> holder.getName().startsWith(getterOf(field.getName())))
                .filter(field -> stem(getterOf(field.getName())).equals(getter))
                .toList();
        return named.isEmpty() && !hasPropertyWith(type, getter) ? behindRenamed(holder, fields) : named;
    }

    /** For a getter with a {@code JvmName}, the field is the one of its type that has no getter of the usual name. */
    private static List<Field> behindRenamed(Method holder, List<Field> fields) {
        List<Method> getters = Stream.of(holder.getDeclaringClass().getDeclaredMethods())
                .filter(method -> method.getParameterCount() == 0 && !method.isSynthetic())
                .toList();
        List<Field> possible = fields.stream()
                .filter(field -> getters.stream()
                        .noneMatch(method -> stem(method.getName()).equals(getterOf(field.getName()))))
                .filter(field -> getters.stream()
                        .anyMatch(method -> holder.getName().equals(method.getName() + HOLDER)
                                && method.getReturnType() == field.getType()))
                .toList();
        if (possible.size() > 1 && has(holder, TRANSIENT)) {
            throw new IllegalArgumentException(holder.getDeclaringClass().getName()
                    + " has a @Transient property whose @JvmName hides which field it is. Remove the @JvmName");
        }
        return possible.size() == 1 ? possible : List.of();
    }

    /** The metadata's strings have the name of every property, also of one with no field. */
    private static boolean hasPropertyWith(Class<?> type, String getter) {
        for (Annotation each : type.getAnnotations()) {
            if (each.annotationType().getName().equals("kotlin.Metadata")) {
                try {
                    String[] names =
                            (String[]) each.annotationType().getMethod("d2").invoke(each);
                    return Stream.of(names)
                            .anyMatch(name -> !name.isEmpty() && getterOf(name).equals(getter));
                } catch (ReflectiveOperationException e) {
                    throw new LinkageError("Kotlin's metadata has its strings as d2.", e);
                }
            }
        }
        return false;
    }

    /** Without the suffixes for a value class, an internal member and annotations. */
    private static String stem(String method) {
        return method.replaceFirst("[-$].*", "");
    }

    private static String getterOf(String property) {
        char first = property.charAt(0);
        return property.matches("is[^a-z].*")
                ? property
                : "get" + (first < 128 ? Character.toUpperCase(first) : first) + property.substring(1);
    }
}
