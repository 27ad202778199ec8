package dev.cistern.inject;

import dev.cistern.pool.internal.support.Generics;
import java.io.File;
import java.lang.reflect.Modifier;
import java.lang.reflect.Type;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.URI;
import java.net.URL;
import java.nio.charset.Charset;
import java.nio.file.Path;
import java.time.ZoneId;
import java.time.temporal.TemporalAccessor;
import java.time.temporal.TemporalAmount;
import java.util.Collection;
import java.util.Currency;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.UUID;
import java.util.regex.Pattern;

/** Sorts types by how they may be injected. */
final class Kinds {
    private static final List<Class<?>> VALUES = List.of(
            CharSequence.class,
            Number.class,
            Boolean.class,
            Character.class,
            TemporalAmount.class,
            TemporalAccessor.class,
            ZoneId.class,
            Path.class,
            File.class,
            URI.class,
            URL.class,
            InetAddress.class,
            InetSocketAddress.class,
            UUID.class,
            Locale.class,
            Currency.class,
            Charset.class,
            Pattern.class);
    private static final Set<Class<?>> COLLECTIONS = Set.of(Collection.class, List.class, Set.class, Map.class);

    private Kinds() {}

    /** Whether the type says what form a value has, and nothing of what it is for. */
    static boolean isPlainValue(Type type) {
        Class<?> raw = Generics.erase(type);
        if (raw.isArray()) {
            return isPlainValue(raw.componentType());
        }
        if (COLLECTIONS.contains(raw)) {
            List<Type> arguments = Generics.argumentsOf(type);
            return !arguments.isEmpty() && arguments.stream().allMatch(Kinds::isPlainValue);
        }
        return raw.isPrimitive()
                || raw.isEnum()
                || (isPlatform(raw) && VALUES.stream().anyMatch(value -> value.isAssignableFrom(raw)));
    }

    /** Whether the class comes with the JDK or with Kotlin. */
    static boolean isPlatform(Class<?> type) {
        Module module = type.getModule();
        return type.getClassLoader() == null
                || type.getClassLoader() == ClassLoader.getPlatformClassLoader()
                || (module.isNamed() && module.getName().startsWith("jdk."))
                || type.getName().startsWith("kotlin.");
    }

    static boolean isAbstract(Class<?> type) {
        return Modifier.isAbstract(type.getModifiers()) && !type.isArray() && !type.isPrimitive() && !type.isEnum();
    }

    static boolean isConcrete(Class<?> type) {
        return !Modifier.isAbstract(type.getModifiers()) && !Enum.class.isAssignableFrom(type);
    }

    static boolean isGeneric(Class<?> type) {
        return type.getTypeParameters().length > 0;
    }
}
