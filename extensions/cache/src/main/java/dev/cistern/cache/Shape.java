package dev.cistern.cache;

import com.fasterxml.jackson.annotation.JsonTypeInfo;
import com.fasterxml.jackson.databind.JavaType;
import dev.cistern.json.KotlinProperties;
import dev.cistern.json.Serialization;
import dev.cistern.pool.internal.support.Generics;
import java.lang.reflect.AnnotatedElement;
import java.lang.reflect.Field;
import java.nio.charset.StandardCharsets;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.zip.CRC32;
import org.jspecify.annotations.Nullable;

/**
 * Describes a result type by all its fields, and refuses one that does not say which classes its values have. An entry carries a
 * fingerprint of the description, since Jackson would fill a new field with its default.
 */
final class Shape {
    private static final int MAX_DEPTH = 64;

    /** The classes with fields, in the order met, each with its place. */
    final Map<JavaType, String> classes = new LinkedHashMap<>();

    private final StringBuilder description = new StringBuilder();

    private final @Nullable Serialization serialization;
    private final Predicate<Field> written;

    /** @throws IllegalArgumentException with a clause that names the place */
    Shape(JavaType type, @Nullable Serialization serialization) {
        this(type, serialization, field -> !KotlinProperties.isLeftOut(field));
    }

    private Shape(JavaType type, @Nullable Serialization serialization, Predicate<Field> written) {
        this.serialization = serialization;
        this.written = written;
        describe(type, "result", 0);
    }

    /**
     * The fingerprints of the entries that hold this type by its fields. Those of the first release also have the properties
     * that kotlinx.serialization calls transient.
     */
    static Set<Integer> fingerprintsByFields(JavaType type) {
        Set<Integer> fingerprints = new HashSet<>();
        try {
            fingerprints.add(new Shape(type, null).fingerprint());
            fingerprints.add(new Shape(type, null, field -> true).fingerprint());
        } catch (IllegalArgumentException refused) {
            // No such entry was ever written.
        }
        return fingerprints;
    }

    int fingerprint() {
        CRC32 crc = new CRC32();
        crc.update(description.toString().getBytes(StandardCharsets.UTF_8));
        return (int) crc.getValue();
    }

    private void describe(JavaType type, String place, int depth) {
        Class<?> raw = Generics.boxed(type.getRawClass());
        if (depth > MAX_DEPTH) {
            throw new IllegalArgumentException("its type is nested deeper than " + MAX_DEPTH);
        }
        if (raw == Void.class || raw.getName().equals("kotlin.Unit")) {
            throw new IllegalArgumentException(place + " is " + raw.getSimpleName() + ", so there is nothing to store");
        }
        if (serialization != null && serialization.covers(raw)) {
            description.append('@').append(serialization.shapeOf(type));
            type.getBindings().getTypeParameters().forEach(argument -> describe(argument, place + "<>", depth + 1));
            return;
        }
        if (type.isContainerType() && Fields.addsToACollection(raw)) {
            throw new IllegalArgumentException(place + " is a " + raw.getName() + ", whose fields would be lost");
        }
        if (type.isMapLikeType()) {
            description.append('<');
            describe(type.getKeyType(), place + "[key]", depth + 1);
            description.append(',');
            describe(type.getContentType(), place + "[]", depth + 1);
            description.append('>');
        } else if (type.isContainerType() || raw == Optional.class) {
            description.append(raw == Optional.class ? "?[" : Set.class.isAssignableFrom(raw) ? "![" : "[");
            describe(
                    raw == Optional.class ? type.containedTypeOrUnknown(0) : type.getContentType(),
                    place + "[]",
                    depth + 1);
            description.append(']');
        } else if (raw.isEnum()) {
            description.append("enum");
        } else if (JdkValues.includes(raw)) {
            description.append(raw.getSimpleName());
        } else if (classes.containsKey(type)) {
            description.append('#').append(List.copyOf(classes.keySet()).indexOf(type));
        } else {
            describeFields(type, place, depth);
        }
    }

    private void describeFields(JavaType type, String place, int depth) {
        Class<?> raw = type.getRawClass();
        if (raw == Object.class || type.isAbstract()) {
            throw new IllegalArgumentException(
                    place + " is declared as " + raw.getName() + ", which does not say what class to read back");
        }
        if (Fields.isOfJdk(raw)) {
            throw new IllegalArgumentException(place + " is a " + raw.getName() + ", which has no stored form");
        }
        refusePolymorphism(raw, place);
        classes.put(type, place);
        description.append('{');
        for (Field field : Fields.of(raw).stream().filter(written).toList()) {
            String inner = place + "." + field.getName();
            refusePolymorphism(field, inner);
            description.append(field.getName()).append(':');
            describe(KeyTypes.typeOf(field, type), inner, depth + 1);
            description.append(';');
        }
        description.append('}');
    }

    private static void refusePolymorphism(AnnotatedElement element, String place) {
        JsonTypeInfo info = element.getAnnotation(JsonTypeInfo.class);
        if (info != null && info.use() != JsonTypeInfo.Id.NONE) {
            throw new IllegalArgumentException(place + " has @JsonTypeInfo, but an entry never chooses a class");
        }
    }
}
