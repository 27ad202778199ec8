package dev.cistern.inject;

import dev.cistern.container.Current;
import dev.cistern.container.Key;
import dev.cistern.container.LazyValue;
import dev.cistern.container.Provider;
import java.lang.reflect.ParameterizedType;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * The layers around an injected type, as in {@code Optional<Provider<T>>}, and the conversion from those that the container
 * derives to those that were written.
 *
 * @param layers the outermost first
 */
record Wrapping(boolean nullable, List<Class<?>> layers, Key<?> core) {
    private static final List<Class<?>> DEFERRING = List.of(Provider.class, Current.class, LazyValue.class);

    static Wrapping of(Key<?> written, boolean nullable) {
        List<Class<?>> layers = new ArrayList<>();
        Key<?> core = written;
        while (isLayer(core.rawType(), layers) && core.type() instanceof ParameterizedType generic) {
            layers.add(core.rawType());
            core = Key.of(generic.getActualTypeArguments()[0]);
        }
        return new Wrapping(nullable, layers, core);
    }

    /** Cistern's providers are injected untouched, so a Jakarta provider inside one is left to {@link Gaps}. */
    static boolean isLayer(Class<?> type, List<Class<?>> around) {
        return type == jakarta.inject.Provider.class
                ? around.stream().noneMatch(DEFERRING::contains)
                : type == Optional.class || DEFERRING.contains(type);
    }

    /** The key, then the key in the innermost layer, and so on to what is asked of the container. */
    List<Key<?>> levels(Key<?> inner) {
        List<Key<?>> levels = new ArrayList<>(List.of(inner));
        Key<?> key = inner;
        for (int i = layers.size() - 1; i >= 0; i--) {
            key = key.wrappedIn(layers.get(i) == jakarta.inject.Provider.class ? Provider.class : layers.get(i));
            levels.add(key);
        }
        if (nullable) {
            levels.add(key.wrappedIn(Optional.class));
        }
        return levels;
    }

    Key<?> around(Key<?> inner) {
        List<Key<?>> levels = levels(inner);
        return levels.get(levels.size() - 1);
    }

    @Nullable
    Object convert(Object resolved) {
        return nullable
                ? ((Optional<?>) resolved).map(value -> convert(value, 0)).orElse(null)
                : convert(resolved, 0);
    }

    private Object convert(Object value, int depth) {
        Class<?> layer = depth < layers.size() ? layers.get(depth) : null;
        if (layer == jakarta.inject.Provider.class) {
            return (jakarta.inject.Provider<?>) () -> convert(((Provider<?>) value).get(), depth + 1);
        }
        return layer == Optional.class ? ((Optional<?>) value).map(inner -> convert(inner, depth + 1)) : value;
    }
}
