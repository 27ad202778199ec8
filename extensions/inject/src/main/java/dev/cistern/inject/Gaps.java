package dev.cistern.inject;

import dev.cistern.container.Binder;
import dev.cistern.container.Bindings;
import dev.cistern.container.Fallback;
import dev.cistern.container.Key;
import dev.cistern.container.Provider;
import dev.cistern.pool.internal.support.Generics;
import java.lang.reflect.ParameterizedType;
import java.lang.reflect.Type;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * The one fallback of this library. It answers {@link Question}s, and binds implementations, classes on demand and Jakarta
 * providers.
 */
final class Gaps implements Fallback {
    static final Bindings FILLED = binder -> binder.fallback(new Gaps());

    /** A generic class that needs deeper forms of itself would never end. */
    private static final int DEEPEST_TYPE = 8;

    /** Registries that are derived from one another share their fallbacks, on any thread. */
    private volatile @Nullable Declared latest;

    @Override
    public void meet(Need need, Binder binder) {
        Declared declared = indexOf(need.declared());
        Key<?> key = need.key();
        Bindings filling = key.name() instanceof Question question
                ? new Once(List.of(question), same -> question.answer(key, declared, same))
                : filling(key, need.optional(), declared);
        if (filling != null) {
            binder.include(filling);
        }
    }

    @SuppressWarnings("ReferenceEquality") // One set serves a whole registry, and comparing contents would be slow.
    private Declared indexOf(Set<Key<?>> keys) {
        Declared declared = latest;
        if (declared == null || declared.keys != keys) {
            declared = new Declared(keys);
            latest = declared;
        }
        return declared;
    }

    /** What binds an unbound key or says why that cannot be, or null if this library has nothing to offer. */
    static @Nullable Bindings filling(Key<?> key, boolean optional, Declared declared) {
        if (key.rawType() == jakarta.inject.Provider.class && key.type() instanceof ParameterizedType && !optional) {
            return new Once(List.of(Gaps.class, key), binder -> bindProvider(key, binder));
        }
        List<Key<?>> found = declared.implementationsOf(key);
        if (found.size() == 1) {
            return implementedBy(key, found.get(0));
        }
        Faults faults = new Faults();
        if (found.size() > 1) {
            addAmbiguity(key, declared, null, faults);
        } else if (optional || !declared.allowsOnDemand(key)) {
            return null;
        } else if (depth(key.type()) <= DEEPEST_TYPE) {
            return ClassBindings.of(key);
        } else {
            faults.add(
                    "The class " + key.rawType().getSimpleName() + " is needed with type arguments more than "
                            + DEEPEST_TYPE + " deep.",
                    "Do not have it need a deeper form of itself.");
        }
        return binder -> faults.report(key, binder);
    }

    static Bindings implementedBy(Key<?> key, Key<?> implementation) {
        return new Once(
                List.of(Gaps.class, key),
                binder -> alias(
                        key,
                        implementation,
                        binder.declaredAt(implementation.rawType().getName())));
    }

    static void addAmbiguity(Key<?> key, Declared declared, @Nullable String neededBy, Faults faults) {
        List<Key<?>> found = declared.implementationsOf(key);
        List<Key<?>> named = key.name() == null ? declared.stringNamed(key) : List.of();
        faults.add(
                "There are " + found.size() + " implementations of " + key + ": " + listed(found) + ".",
                (neededBy == null ? "" : "needed by  " + neededBy + "\n")
                        + "Choose one with bind"
                        + (named.isEmpty() ? "." : ", or ask by name for one of " + listed(named) + "."));
    }

    /** Full class names are used where the simple ones would not tell the keys apart. */
    static String listed(List<Key<?>> keys) {
        boolean distinct = keys.stream().map(Key::toString).distinct().count() == keys.size();
        return keys.stream()
                .map(key -> distinct ? key.toString() : key.type().getTypeName())
                .sorted()
                .collect(Collectors.joining(", "));
    }

    private static void bindProvider(Key<?> key, Binder binder) {
        Key<?> provider = Key.of(Generics.argumentsOf(key.type()).get(0)).wrappedIn(Provider.class);
        Object name = key.name();
        binder.declaredAt("jakarta.inject")
                .factory(untyped(key))
                .fromAll(
                        values -> (jakarta.inject.Provider<?>) ((Provider<?>) values[0])::get,
                        List.of(name == null ? provider : provider.named(name)));
    }

    static void alias(Key<?> key, Key<?> target, Binder binder) {
        binder.bind(untyped(key), target);
    }

    @SuppressWarnings("unchecked") // Reflection has matched the types.
    static Key<Object> untyped(Key<?> key) {
        return (Key<Object>) key;
    }

    private static int depth(Type type) {
        if (type instanceof Class<?> plain && plain.isArray()) {
            return depth(plain.componentType()) + 1;
        }
        return Generics.argumentsOf(type).stream().mapToInt(Gaps::depth).max().orElse(-1) + 1;
    }
}
