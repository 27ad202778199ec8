package dev.cistern.cache;

import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** What {@link Cache#method} gives: overloads and implementations together. */
final class CachedMethods extends CachedFunction {
    private final Catalogue catalogue;
    private final Class<?> type;
    private final String name;

    CachedMethods(Catalogue catalogue, Class<?> type, String name) {
        this.catalogue = catalogue;
        this.type = type;
        this.name = name;
    }

    @Override
    public CacheStats stats() {
        return Counts.sum(catalogue.methods(type, name).stream()
                .map(method -> method.engine.listing.counts())
                .toList());
    }

    @Override
    CompletableFuture<?> remove(@Nullable Object[] arguments) {
        List<CachedMethod> methods = known();
        CompletableFuture<?>[] removals = methods.stream()
                .flatMap(method -> method.fitted(arguments).map(method.engine::invalidate).stream())
                .toArray(CompletableFuture<?>[]::new);
        if (removals.length == 0) {
            // An Integer for a long would otherwise remove nothing, and in silence.
            throw new IllegalArgumentException(type.getSimpleName() + "." + name + " takes "
                    + methods.stream().map(CachedMethod::signature).sorted().collect(Collectors.joining(" or "))
                    + ", but was given "
                    + Stream.of(arguments)
                            .map(argument -> argument == null
                                    ? "null"
                                    : argument.getClass().getSimpleName())
                            .collect(Collectors.joining(", ", "(", ").")));
        }
        return CompletableFuture.allOf(removals);
    }

    @Override
    CompletableFuture<?> removeAll() {
        return CompletableFuture.allOf(
                known().stream().map(method -> method.engine.invalidateAll()).toArray(CompletableFuture<?>[]::new));
    }

    private List<CachedMethod> known() {
        List<CachedMethod> methods = catalogue.methods(type, name);
        if (methods.isEmpty()) {
            throw new IllegalStateException("No object made so far is a " + type.getSimpleName()
                    + " with a @Cached method called " + name + ". Check the name, or get such an object first.");
        }
        return methods;
    }
}
