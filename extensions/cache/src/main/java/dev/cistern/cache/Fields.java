package dev.cistern.cache;

import dev.cistern.json.KotlinProperties;
import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The fields that make up an object's state. */
final class Fields {
    /** The packages whose collections keep nothing but their elements in their fields. */
    private static final List<String> PLAIN_COLLECTIONS =
            List.of("kotlin.", "kotlinx.collections.", "kotlinx.serialization.json.", "com.google.common.collect.");

    private static final ClassValue<List<Field>> OF_CLASS = new ClassValue<>() {
        @Override
        protected List<Field> computeValue(Class<?> type) {
            List<Field> fields = new ArrayList<>();
            for (Class<?> next = type; next != null; next = next.getSuperclass()) {
                for (Field field : next.getDeclaredFields()) {
                    if ((field.getModifiers() & (Modifier.STATIC | Modifier.TRANSIENT)) == 0
                            && !KotlinProperties.isLazy(field)) {
                        field.trySetAccessible();
                        fields.add(field);
                    }
                }
            }
            fields.sort(Comparator.comparing(Field::getName));
            return List.copyOf(fields);
        }
    };

    private Fields() {}

    /** By name, and of two with one name the subclass's first. Static, transient and lazy fields are left out. */
    static List<Field> of(Class<?> type) {
        return OF_CLASS.get(type);
    }

    static @Nullable Object read(Field field, Object owner) {
        try {
            return field.get(owner);
        } catch (IllegalAccessException e) {
            throw new IllegalStateException(
                    "The cache cannot read " + field.getDeclaringClass().getName() + ". Open its package.", e);
        }
    }

    /** Whether the class has such an instance field of the user's own. */
    static boolean anyOutsideJdk(Class<?> type, Predicate<Field> which) {
        for (Class<?> next = type; next != null && !isOfJdk(next); next = next.getSuperclass()) {
            if (Stream.of(next.getDeclaredFields())
                    .anyMatch(field -> !Modifier.isStatic(field.getModifiers())
                            && !field.isSynthetic()
                            && !KotlinProperties.isLazy(field)
                            && which.test(field))) {
                return true;
            }
        }
        return false;
    }

    /** Such as {@code class Page extends ArrayList}, whose elements may not be all there is to it. */
    static boolean addsToACollection(Class<?> type) {
        return !isOfJdk(type)
                && (Collection.class.isAssignableFrom(type) || Map.class.isAssignableFrom(type))
                && PLAIN_COLLECTIONS.stream().noneMatch(type.getName()::startsWith)
                && anyOutsideJdk(type, field -> true);
    }

    static boolean isOfJdk(Class<?> type) {
        return type.getClassLoader() == null || type.getClassLoader() == ClassLoader.getPlatformClassLoader();
    }
}
