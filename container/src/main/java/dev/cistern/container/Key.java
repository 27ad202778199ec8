package dev.cistern.container;

import dev.cistern.container.internal.Text;
import dev.cistern.container.internal.Types;
import java.lang.annotation.Annotation;
import java.lang.reflect.ParameterizedType;
import java.lang.reflect.Type;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * What a binding is found by: a full generic type and an optional name. Keys are immutable values.
 *
 * <p>Write {@code Key.of(Database.class)} for a plain type and {@code new Key<List<String>>() {}} for a generic one.
 * Spellings of one type are one key: {@code int} and {@code Integer}, {@code List<? extends A>} and {@code List<A>},
 * {@code List<?>} and the raw {@code List}.
 */
public class Key<T> {
    private final Type type;
    private final @Nullable Object name;
    private final int hash;

    /** Captures the type argument of an anonymous subclass. */
    protected Key() {
        if (!(getClass().getGenericSuperclass() instanceof ParameterizedType key) || key.getRawType() != Key.class) {
            throw new IllegalArgumentException("A key needs its type. Write it as new Key<List<String>>() {}.");
        }
        this.type = Types.canonical(key.getActualTypeArguments()[0]);
        this.name = null;
        this.hash = type.hashCode();
    }

    private Key(Type canonical, @Nullable Object name) {
        this.type = canonical;
        this.name = name;
        this.hash = canonical.hashCode() + 31 * Objects.hashCode(name);
    }

    /** The unnamed key of a class. */
    public static <T> Key<T> of(Class<T> type) {
        return new Key<>(Types.canonical(type), null);
    }

    /**
     * The unnamed key of a type found by reflection.
     *
     * @throws IllegalArgumentException if the type mentions a type variable
     */
    public static Key<?> of(Type type) {
        return new Key<>(Types.canonical(type), null);
    }

    /**
     * This type under a name: a string, an enum constant, an annotation or any other immutable value, compared by {@code
     * equals}. An annotation without elements is the same name as its class.
     *
     * @throws IllegalArgumentException if the name is a key, which is a slip where Kotlin takes any object for a name
     */
    public final Key<T> named(Object name) {
        if (name instanceof Key<?>) {
            throw new IllegalArgumentException("The key " + name + " was given as the name of " + this
                    + ". Give the type as a type argument, and the name alone.");
        }
        if (name instanceof Annotation marker && marker.annotationType().getDeclaredMethods().length == 0) {
            return new Key<>(type, marker.annotationType());
        }
        return new Key<>(type, Objects.requireNonNull(name, "name"));
    }

    /** The key of {@code wrapper<T>} under the same name, such as {@code Optional<T>} or {@code Pool<T>}. */
    public final Key<?> wrappedIn(Class<?> wrapper) {
        if (wrapper.getTypeParameters().length != 1) {
            throw new IllegalArgumentException(wrapper.getName() + " does not have exactly one type parameter.");
        }
        return new Key<>(Types.generic(wrapper, List.of(type)), name);
    }

    /** The type, with primitives boxed and wildcards replaced by their bounds. */
    public final Type type() {
        return type;
    }

    /** The type without its arguments. */
    public final Class<?> rawType() {
        return Types.raw(type);
    }

    /** The name, or null. */
    public final @Nullable Object name() {
        return name;
    }

    @Override
    public final boolean equals(@Nullable Object other) {
        return other == this
                || (other instanceof Key<?> key
                        && hash == key.hash
                        && (type == key.type || type.equals(key.type))
                        && Objects.equals(name, key.name));
    }

    @Override
    public final int hashCode() {
        return hash;
    }

    @Override
    public final String toString() {
        String typeName = Types.shortName(type);
        if (name == null) {
            return typeName;
        }
        return typeName + " named " + Text.name(name);
    }
}
