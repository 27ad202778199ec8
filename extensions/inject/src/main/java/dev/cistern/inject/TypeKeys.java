package dev.cistern.inject;

import dev.cistern.container.Key;
import dev.cistern.pool.internal.support.Generics;
import java.lang.reflect.Type;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The keys of a type's supertypes and members. */
final class TypeKeys {
    private TypeKeys() {}

    /** The type itself and all above it, without those whose arguments are unknown. */
    static List<Key<?>> supertypesOf(Type type) {
        List<Key<?>> keys = new ArrayList<>();
        for (Type above : new Generics(type).supertypes().values()) {
            Optional.ofNullable(keyOf(above)).ifPresent(keys::add);
        }
        return keys;
    }

    /** Whether the type is a {@code wanted}. A key without type arguments accepts any. */
    static boolean isA(Type type, Key<?> wanted) {
        Type found = new Generics(type).supertypes().get(wanted.rawType());
        return found != null
                && (wanted.type() instanceof Class || Key.of(wanted.type()).equals(keyOf(found)));
    }

    /** The key of a member's type, or null if that mentions a variable whose value is unknown. */
    static @Nullable Key<?> ofMember(Type owner, Type declared) {
        return keyOf(new Generics(owner).resolve(declared));
    }

    private static @Nullable Key<?> keyOf(Type resolved) {
        try {
            return Key.of(resolved);
        } catch (IllegalArgumentException typeVariable) {
            return null;
        }
    }
}
