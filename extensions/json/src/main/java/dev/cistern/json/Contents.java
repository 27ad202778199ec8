package dev.cistern.json;

import com.fasterxml.jackson.databind.JavaType;
import com.fasterxml.jackson.databind.type.TypeFactory;
import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The classes, other than the JDK's, that the values of a type can hold and that are written by their fields. */
public final class Contents {
    static final String BINDING = "include KotlinSerialization.BINDINGS, of dev.cistern:cistern-serialization";

    private static final String KOTLINX = "kotlinx.serialization.";
    private static final String SERIALIZABLE = KOTLINX + "Serializable";

    /** Those that ask for nothing that is not done anyway. */
    private static final Set<String> HONOURED = Set.of(KOTLINX + "Transient", KOTLINX + "EncodeDefault");

    private static final ClassValue<AtomicBoolean> WARNED = new ClassValue<>() {
        @Override
        protected AtomicBoolean computeValue(Class<?> type) {
            return new AtomicBoolean();
        }
    };

    private final @Nullable Serialization serialization;
    private final Set<JavaType> seen = new HashSet<>();
    private final Set<Class<?>> classes = new LinkedHashSet<>();

    /** Stops at the classes that the serialization covers, if there is one. */
    public Contents(JavaType type, @Nullable Serialization serialization) {
        this.serialization = serialization;
        add(type);
    }

    /** Logs each class whose annotations of kotlinx.serialization have no effect, once for as long as it is loaded. */
    public void warnOfIgnoredAnnotations() {
        for (Class<?> type : withIgnoredAnnotations()) {
            if (!WARNED.get(type).getAndSet(true)) {
                System.getLogger("dev.cistern.json")
                        .log(
                                System.Logger.Level.WARNING,
                                type.getName() + " is written by its fields, and its annotations of"
                                        + " kotlinx.serialization are ignored, apart from @Transient. "
                                        + (serialization == null
                                                ? "To use its own serializer, " + BINDING + "."
                                                : "KotlinSerialization.BINDINGS finds no serializer for it. Mark it"
                                                        + " @Serializable, and compile it with the serialization plugin."));
            }
        }
    }

    /** For a refusal: a sentence with no full stop that names the binding, after a space, if that could help. */
    public String advice() {
        return serialization == null && classes.stream().anyMatch(type -> KotlinProperties.has(type, SERIALIZABLE))
                ? " To use the serializers of @Serializable classes, " + BINDING
                : "";
    }

    List<Class<?>> withIgnoredAnnotations() {
        return classes.stream().filter(Contents::hasIgnoredAnnotations).toList();
    }

    private void add(JavaType type) {
        Class<?> raw = type.getRawClass();
        if (!seen.add(type)) {
            return;
        }
        if (type.isArrayType()) {
            add(type.getContentType());
            return;
        }
        type.getBindings().getTypeParameters().forEach(this::add);
        if (raw.getClassLoader() == null
                || (serialization != null && serialization.covers(raw))
                || !classes.add(raw)
                || raw.isEnum()) {
            return;
        }
        for (Class<?> next = raw; next != null && next.getClassLoader() != null; next = next.getSuperclass()) {
            for (Field field : next.getDeclaredFields()) {
                if (!Modifier.isStatic(field.getModifiers())
                        && !Modifier.isTransient(field.getModifiers())
                        && !KotlinProperties.isLeftOut(field)) {
                    add(TypeFactory.defaultInstance().constructType(field.getGenericType()));
                }
            }
        }
    }

    private static boolean hasIgnoredAnnotations(Class<?> type) {
        if (!KotlinClasses.isKotlin(type)) {
            return false;
        }
        boolean custom = Stream.of(type.getAnnotations())
                .anyMatch(each -> each.annotationType().getName().equals(SERIALIZABLE)
                        && !each.toString().contains(KOTLINX + "KSerializer"));
        return custom
                || Stream.<Class<?>>iterate(type, next -> next != null, Class::getSuperclass)
                        .flatMap(next -> Stream.of(next.getDeclaredFields()))
                        .filter(field -> !KotlinProperties.isLeftOut(field))
                        .flatMap(field -> field.isEnumConstant()
                                ? Stream.of(field.getAnnotations())
                                : KotlinProperties.annotationsOf(field).stream())
                        .map(each -> each.annotationType().getName())
                        .anyMatch(name -> name.startsWith(KOTLINX) && !HONOURED.contains(name));
    }
}
