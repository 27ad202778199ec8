package dev.cistern.cache;

import com.fasterxml.jackson.databind.JavaType;
import com.fasterxml.jackson.databind.type.TypeFactory;
import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.util.Collection;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/** Finds declared types whose values {@link KeyEncoder} would refuse. Where that depends on the value, the call decides. */
final class KeyTypes {
    private KeyTypes() {}

    static boolean isEncodedByFields(Class<?> type) {
        return type.isRecord()
                || KotlinClasses.isData(type)
                || KotlinClasses.isValue(type)
                || KotlinClasses.isSerializable(type);
    }

    /** The end of a sentence that begins with the argument's name. */
    static Optional<String> problemWith(JavaType type) {
        return problemWith(type, new HashSet<>(), 0);
    }

    private static Optional<String> problemWith(JavaType type, Set<JavaType> seen, int depth) {
        Class<?> raw = type.getRawClass();
        if (!seen.add(type) || depth > KeyEncoder.MAX_DEPTH) {
            return Optional.empty();
        }
        Map<String, JavaType> parts = new LinkedHashMap<>();
        if (isEncodedByFields(raw)) {
            Fields.of(raw).forEach(field -> parts.put("." + field.getName(), typeOf(field, type)));
        } else if (type.isMapLikeType()) {
            parts.put("[key]", type.getKeyType());
            parts.put("[]", type.getContentType());
        } else if (raw.isArray()
                || raw == Collection.class
                || List.class.isAssignableFrom(raw)
                || Set.class.isAssignableFrom(raw)) {
            parts.put("[]", type.getContentType());
        } else if (raw == Optional.class || raw == Iterable.class) {
            parts.put("[]", type.containedTypeOrUnknown(0));
        } else if (!mayBeStable(raw)) {
            return Optional.of(" is a " + raw.getTypeName());
        }
        return parts.entrySet().stream()
                .flatMap(part ->
                        problemWith(part.getValue(), seen, depth + 1).map(problem -> part.getKey() + problem).stream())
                .findFirst();
    }

    static JavaType typeOf(Field field, JavaType owner) {
        return TypeFactory.defaultInstance()
                .resolveMemberType(
                        field.getGenericType(),
                        owner.findSuperType(field.getDeclaringClass()).getBindings());
    }

    private static boolean mayBeStable(Class<?> type) {
        if (type.isPrimitive()
                || Enum.class.isAssignableFrom(type)
                || type == Record.class
                || KotlinClasses.isText(type)
                || KotlinClasses.isObject(type)) {
            return true;
        }
        if (Fields.isOfJdk(type)) {
            return JdkValues.includesSubtypeOf(type);
        }
        // A record may implement an interface, and a data class may extend a class.
        return !type.getName().startsWith("kotlin.jvm.functions.")
                && (Modifier.isAbstract(type.getModifiers())
                        || (KotlinClasses.isKotlin(type) && !Modifier.isFinal(type.getModifiers())));
    }
}
