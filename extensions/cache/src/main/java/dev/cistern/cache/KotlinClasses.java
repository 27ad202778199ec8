package dev.cistern.cache;

import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Tells Kotlin's kinds of class by what its compiler generates, with nothing of Kotlin's on the class path. */
final class KotlinClasses {
    private enum Kind {
        JAVA,
        DATA,
        VALUE,
        OBJECT,
        OTHER
    }

    private static final ClassValue<Kind> KIND = new ClassValue<>() {
        @Override
        protected Kind computeValue(Class<?> type) {
            if (!dev.cistern.json.KotlinClasses.isKotlin(type)) {
                return Kind.JAVA;
            }
            Set<String> methods = Stream.of(type.getDeclaredMethods())
                    .map(method -> method.getName().replaceFirst("(?<!box)-.*|\\$.*", ""))
                    .collect(Collectors.toSet());
            if (methods.contains("box-impl")) {
                return Kind.VALUE;
            }
            if (Modifier.isFinal(type.getModifiers()) && methods.containsAll(List.of("component1", "copy"))) {
                return Kind.DATA;
            }
            return isConstantObject(type) ? Kind.OBJECT : Kind.OTHER;
        }
    };

    private KotlinClasses() {}

    private static boolean isConstantObject(Class<?> type) {
        List<Field> fields = List.of(type.getDeclaredFields());
        return !type.isAnonymousClass()
                && fields.stream().anyMatch(field -> field.getName().equals("INSTANCE") && field.getType() == type)
                && Stream.concat(fields.stream(), Fields.of(type).stream())
                        .allMatch(field -> field.isSynthetic() || Modifier.isFinal(field.getModifiers()));
    }

    static boolean isKotlin(Class<?> type) {
        return KIND.get(type) != Kind.JAVA;
    }

    static boolean isData(Class<?> type) {
        return KIND.get(type) == Kind.DATA;
    }

    static boolean isValue(Class<?> type) {
        return KIND.get(type) == Kind.VALUE;
    }

    /** An {@code object} with no {@code var}. */
    static boolean isObject(Class<?> type) {
        return KIND.get(type) == Kind.OBJECT;
    }
}
