package dev.cistern.cache;

import com.fasterxml.jackson.databind.JavaType;
import com.fasterxml.jackson.databind.type.TypeFactory;
import dev.cistern.aop.Operation;
import dev.cistern.json.MapperPair;
import dev.cistern.json.Serialization;
import java.lang.reflect.Type;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/** The functions that a cache has been told of. */
final class Catalogue {
    /** What all versions of a function share. */
    record Listing(String name, ValueCodec codec, Counts counts) {}

    private record Encoding(MapperPair mappers, @Nullable Serialization serialization) {}

    private volatile Encoding encoding = new Encoding(new MapperPair(EntryJson::settings), null);
    private final Map<String, Listing> listings = new ConcurrentHashMap<>();
    private final Map<String, CachedMethod> methods = new ConcurrentHashMap<>();

    /** For the functions listed from now on. A cache keeps the first serialization that it is given. */
    synchronized void use(Serialization serialization) {
        if (encoding.serialization() == null) {
            encoding = new Encoding(encoding.mappers().with(serialization), serialization);
        }
    }

    Listing list(String name, Type resultType) {
        Encoding current = encoding;
        JavaType type = TypeFactory.defaultInstance().constructType(resultType);
        Listing listing = listings.computeIfAbsent(
                name,
                unused -> new Listing(
                        name, new ValueCodec(name, type, current.mappers(), current.serialization()), new Counts()));
        if (!listing.codec().type.equals(type)) {
            throw new IllegalArgumentException(
                    "The function " + name + " gives " + listing.codec().type.toCanonical()
                            + ", so it cannot also give " + type.toCanonical() + ". Choose another name.");
        }
        return listing;
    }

    /** The method's one description, however many objects have it. */
    CachedMethod method(Cache cache, Operation operation) {
        CachedMethod method = methods.computeIfAbsent(
                CachedMethod.nameOf(operation), name -> new CachedMethod(cache, name, operation));
        Operation first = method.operation;
        if (first.type() != operation.type() || !first.method().equals(operation.method())) {
            throw new IllegalArgumentException("Both " + first + " and " + operation + " are cached as "
                    + method.engine.listing.name() + ". Give each a name of its own, or none.");
        }
        return method;
    }

    List<CachedMethod> methods(Class<?> type, String name) {
        return methods.values().stream()
                .filter(method -> type.isAssignableFrom(method.operation.type())
                        && method.operation.name().equals(name))
                .toList();
    }

    List<Counts> counts() {
        return listings.values().stream().map(Listing::counts).toList();
    }
}
