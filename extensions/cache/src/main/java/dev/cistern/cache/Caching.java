package dev.cistern.cache;

import dev.cistern.aop.Advice;
import dev.cistern.aop.Aspect;
import dev.cistern.aop.Call;
import dev.cistern.aop.Operation;
import dev.cistern.aop.Pointcut;
import dev.cistern.container.Binder;
import dev.cistern.container.Key;
import dev.cistern.container.Resolver;
import dev.cistern.container.Review;
import dev.cistern.json.Serialization;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Collectors;

/** The aspect's advice. It also sees to it that two bindings of one class do not share entries unawares. */
final class Caching implements Advice {
    private static final Aspect ASPECT = Aspect.on(Pointcut.methodAnnotated(Cached.class))
            .around(Caching.class)
            .order(-100);

    /** A binding that makes or holds objects of a type or its subtypes. */
    private record Source(Class<?> type, boolean exact, String description) {
        boolean mayGive(Class<?> actual) {
            return exact ? type == actual : type.isAssignableFrom(actual);
        }
    }

    private final Cache cache;
    private final List<Source> sources;
    private final Map<Class<?>, List<Source>> sourcesByClass = new ConcurrentHashMap<>();
    private final Set<CachedMethod> prepared = ConcurrentHashMap.newKeySet();

    private Caching(Cache cache, List<Source> sources) {
        this.cache = cache;
        this.sources = sources;
    }

    static void declare(Binder binder) {
        binder.single(Caching.class).from(cache -> new Caching(cache, List.of()), Cache.class);
        binder.include(ASPECT);
        binder.review(Caching::review);
    }

    private static void review(List<Review.Binding> bindings, Binder binder) {
        List<Source> sources = new ArrayList<>();
        for (Review.Binding binding : bindings) {
            Object value = binding.value();
            if (binding.origin() != Review.Origin.SECOND_KEY && binding.origin() != Review.Origin.OTHER) {
                sources.add(new Source(
                        value != null ? value.getClass() : binding.key().rawType(), value != null, binding.toString()));
            }
        }
        // A review may declare no binding, so what it has found comes in by a decorator.
        binder.decorate(Caching.class, 0).from(plain -> new Caching(plain.cache, sources), Caching.class);
        // A parent container's cache is not this registry's to change.
        if (bindings.stream().anyMatch(binding -> binding.key().equals(Key.of(Cache.class)))) {
            binder.prepare(Cache.class, Caching::useBoundSerialization);
        }
    }

    private static void useBoundSerialization(Cache cache, Resolver resolver) {
        resolver.find(Serialization.class).ifPresent(cache.catalogue::use);
    }

    @Override
    public CompletionStage<?> around(Call call) throws Throwable {
        return cache.catalogue.method(cache, call.operation()).around(call);
    }

    @Override
    public Advice prepare(Operation operation) {
        CachedMethod method = cache.catalogue.method(cache, operation);
        Class<?> type = operation.type();
        if (!CacheIdentity.class.isAssignableFrom(type)) {
            List<Source> possible = sourcesByClass.computeIfAbsent(
                    type,
                    unused -> sources.stream()
                            .filter(source -> source.mayGive(type))
                            .toList());
            // What stands behind an interface shows only as a second object is made.
            boolean again = !prepared.add(method);
            if (possible.stream()
                            .filter(source -> again || source.type() == type)
                            .count()
                    > 1) {
                throw new IllegalStateException("Objects of different bindings would share the entries of " + operation
                        + ": "
                        + possible.stream().map(Source::description).sorted().collect(Collectors.joining(" and "))
                        + ". Let the class implement CacheIdentity, to say what tells its objects apart.");
            }
        }
        return method;
    }
}
