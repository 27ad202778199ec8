package dev.cistern.container.internal;

import java.lang.invoke.MethodType;
import java.lang.reflect.GenericArrayType;
import java.lang.reflect.ParameterizedType;
import java.lang.reflect.Type;
import java.lang.reflect.TypeVariable;
import java.lang.reflect.WildcardType;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.StringJoiner;
import org.jspecify.annotations.Nullable;

/** Reduces every spelling of a type to one of three comparable forms: a class, a generic type or an array of one. */
public final class Types {
    private Types() {}

    // This spells out equals and hashCode because the generated ones are linked on first use, which is slow.
    public record Generic(Class<?> raw, List<Type> arguments) implements ParameterizedType {
        @Override
        public Type[] getActualTypeArguments() {
            return arguments.toArray(new Type[0]);
        }

        @Override
        public Type getRawType() {
            return raw;
        }

        @Override
        public @Nullable Type getOwnerType() {
            return raw.getDeclaringClass();
        }

        @Override
        public boolean equals(@Nullable Object other) {
            return other instanceof Generic generic && raw == generic.raw && arguments.equals(generic.arguments);
        }

        @Override
        public int hashCode() {
            return 31 * raw.hashCode() + arguments.hashCode();
        }

        @Override
        public String toString() {
            StringJoiner text = new StringJoiner(", ", raw.getName() + "<", ">");
            arguments.forEach(argument -> text.add(argument.getTypeName()));
            return text.toString();
        }
    }

    record GenericArray(Type element) implements GenericArrayType {
        @Override
        public Type getGenericComponentType() {
            return element;
        }

        @Override
        public String toString() {
            return element.getTypeName() + "[]";
        }
    }

    public static Type canonical(Type type) {
        return canonical(type, Object.class);
    }

    /** As {@link #canonical(Type)}, with the type variables of the canonical type {@code owner} filled in. */
    public static Type canonical(Type type, Type owner) {
        if (type instanceof Class<?> plain) {
            return plain.isPrimitive() ? MethodType.methodType(plain).wrap().returnType() : plain;
        }
        if (type instanceof ParameterizedType generic) {
            List<Type> arguments = new ArrayList<>();
            for (Type argument : generic.getActualTypeArguments()) {
                arguments.add(canonical(argument, owner));
            }
            return generic((Class<?>) generic.getRawType(), arguments);
        }
        if (type instanceof WildcardType wildcard) {
            return canonical(bound(wildcard), owner);
        }
        if (type instanceof GenericArrayType array) {
            Type element = canonical(array.getGenericComponentType(), owner);
            return element instanceof Class<?> plain ? plain.arrayType() : new GenericArray(element);
        }
        if (type instanceof TypeVariable<?> variable && owner instanceof Generic generic) {
            int position = Arrays.asList(generic.raw().getTypeParameters()).indexOf(variable);
            if (position >= 0) {
                return generic.arguments().get(position);
            }
        }
        throw new IllegalArgumentException(
                "A key needs a full type, but " + type.getTypeName() + " is a type variable, unknown at run time.");
    }

    /** Kotlin's {@code List<Any>} compiles to {@code List<?>} in places, so both are the raw {@code List}. */
    public static Type generic(Class<?> raw, List<Type> canonicalArguments) {
        for (Type argument : canonicalArguments) {
            if (argument != Object.class) {
                return new Generic(raw, List.copyOf(canonicalArguments));
            }
        }
        return raw;
    }

    private static Type bound(WildcardType wildcard) {
        Type[] lower = wildcard.getLowerBounds();
        return lower.length > 0 ? lower[0] : wildcard.getUpperBounds()[0];
    }

    public static Class<?> raw(Type canonical) {
        if (canonical instanceof Class<?> plain) {
            return plain;
        }
        return canonical instanceof GenericArray array ? raw(array.element()).arrayType() : ((Generic) canonical).raw();
    }

    public static String shortName(Type canonical) {
        if (canonical instanceof Generic generic) {
            StringJoiner text = new StringJoiner(", ", shortName(generic.raw()) + "<", ">");
            generic.arguments().forEach(argument -> text.add(shortName(argument)));
            return text.toString();
        }
        if (canonical instanceof GenericArray array) {
            return shortName(array.element()) + "[]";
        }
        Class<?> plain = (Class<?>) canonical;
        return plain.isAnonymousClass() ? plain.getName() : plain.getSimpleName();
    }
}
