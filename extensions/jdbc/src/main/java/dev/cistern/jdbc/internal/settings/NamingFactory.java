package dev.cistern.jdbc.internal.settings;

import dev.cistern.container.Functions;
import dev.cistern.container.Resolver;
import org.jspecify.annotations.Nullable;

/** Runs a binding's factory with the binding's name as the {@link DefaultName}. The lambda checks read through it. */
public record NamingFactory<T>(@Nullable Object name, Functions.Of1<Resolver, T> factory)
        implements Functions.Of1<Resolver, T> {
    @Override
    public T apply(Resolver resolver) throws Exception {
        Object outer = DefaultName.BINDING.get();
        DefaultName.BINDING.set(name);
        try {
            return factory.apply(resolver);
        } finally {
            DefaultName.BINDING.set(outer);
        }
    }
}
