package dev.cistern.json;

import com.fasterxml.jackson.databind.JavaType;
import com.fasterxml.jackson.databind.type.TypeFactory;
import java.lang.reflect.Modifier;
import java.util.HashSet;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** What is known of Kotlin's classes without its libraries. */
public final class KotlinClasses {
    private KotlinClasses() {}

    /** Whether the Kotlin compiler made it. */
    public static boolean isKotlin(Class<?> type) {
        return Stream.of(type.getAnnotations())
                .anyMatch(each -> each.annotationType().getName().equals("kotlin.Metadata"));
    }

    /** Whether a value of the type can hold an object of a Kotlin class that the serialization, if any, does not cover. */
    static boolean occurIn(JavaType type, @Nullable Serialization serialization) {
        return occurIn(type, serialization, new HashSet<>());
    }

    private static boolean occurIn(JavaType type, @Nullable Serialization serialization, Set<Class<?>> seen) {
        Class<?> raw = type.getRawClass();
        if (type.isArrayType()) {
            return occurIn(type.getContentType(), serialization, seen);
        }
        if (type.getBindings().getTypeParameters().stream()
                .anyMatch(argument -> occurIn(argument, serialization, seen))) {
            return true;
        }
        if (raw.getClassLoader() == null
                || raw.isEnum()
                || !seen.add(raw)
                || (serialization != null && serialization.covers(raw))) {
            return false;
        }
        return isKotlin(raw)
                || Stream.of(raw.getDeclaredFields())
                        .filter(field -> !Modifier.isStatic(field.getModifiers()))
                        .anyMatch(field -> occurIn(
                                TypeFactory.defaultInstance().constructType(field.getGenericType()),
                                serialization,
                                seen));
    }
}
