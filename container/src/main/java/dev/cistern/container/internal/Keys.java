package dev.cistern.container.internal;

import dev.cistern.container.Key;
import java.lang.reflect.Type;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Derives keys from each other. */
public final class Keys {
    private Keys() {}

    /** The key of {@code raw<first…, T>} under the name of {@code last}, which is the key of {@code T}. */
    public static Key<?> lastArgumentOf(Key<?> last, Class<?> raw, List<Key<?>> first) {
        List<Type> arguments = new ArrayList<>();
        for (Key<?> key : first) {
            arguments.add(key.type());
        }
        arguments.add(last.type());
        return namedLike(last, Types.generic(raw, arguments));
    }

    /** The key of {@code T}, if this is the key of {@code wrapper<T>}. */
    public static @Nullable Key<?> unwrapped(Key<?> key, Class<?> wrapper) {
        if (key.rawType() != wrapper) {
            return null;
        }
        return namedLike(
                key,
                key.type() instanceof Types.Generic generic
                        ? generic.arguments().get(0)
                        : Object.class);
    }

    private static Key<?> namedLike(Key<?> model, Type type) {
        Object name = model.name();
        return name == null ? Key.of(type) : Key.of(type).named(name);
    }
}
