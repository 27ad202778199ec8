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
        SERIALIZABLE,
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
            if (isConstantObject(type)) {
                return Kind.OBJECT;
            }
            return isFinalAndSerializable(type) ? Kind.SERIALIZABLE : Kind.OTHER;
        }
    };

    private static final String JSON_LITERAL = "kotlinx.serialization.json.JsonLiteral";
    private static final Set<String> TEXTS = Set.of("kotlin.uuid.Uuid", "kotlin.time.Instant", JSON_LITERAL);

    private KotlinClasses() {}

    /** With the generated serializer, for which its fields are all there is to it. */
    private static boolean isFinalAndSerializable(Class<?> type) {
        return Modifier.isFinal(type.getModifiers())
                && Stream.of(type.getDeclaredClasses())
                        .anyMatch(inner -> inner.getName().endsWith("$$serializer"));
    }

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

    static boolean isSerializable(Class<?> type) {
        return KIND.get(type) == Kind.SERIALIZABLE;
    }

    /** Whether its {@code toString} is a standard form of the whole value. */
    static boolean isText(Class<?> type) {
        return TEXTS.contains(type.getName());
    }

    static boolean isJsonLiteral(Class<?> type) {
        return type.getName().equals(JSON_LITERAL);
    }

    static boolean isValue(Class<?> type) {
        return KIND.get(type) == Kind.VALUE;
    }

    /** An {@code object} with no {@code var}. */
    static boolean isObject(Class<?> type) {
        return KIND.get(type) == Kind.OBJECT;
    }
}
