package dev.cistern.services;

import dev.cistern.container.Binder;
import dev.cistern.container.Bindings;
import dev.cistern.container.Key;
import dev.cistern.container.Resolver;
import dev.cistern.json.Serialization;
import java.time.Duration;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Binds each service of a {@link Component} as a singleton that calls it over a channel. A plain method blocks, and a future or
 * suspending one holds no thread. A call fails with a {@link ServiceException}, and cancelling or interrupting it cancels its
 * request. These bindings are immutable: each method returns new ones.
 */
public final class Remote implements Bindings {
    final Component component;
    final Channel channel;
    final Duration timeout;
    final Supplier<Balancer> balancer;
    private final @Nullable Discovery discovery;
    private final List<Function<Resolver, Interceptor>> interceptors;

    Remote(Component component, Channel channel) {
        this(component, channel, null, Duration.ofSeconds(10), Balancer::roundRobin, List.of());
    }

    private Remote(
            Component component,
            Channel channel,
            @Nullable Discovery discovery,
            Duration timeout,
            Supplier<Balancer> balancer,
            List<Function<Resolver, Interceptor>> interceptors) {
        this.component = component;
        this.channel = channel;
        this.discovery = discovery;
        this.timeout = timeout;
        this.balancer = balancer;
        this.interceptors = interceptors;
    }

    /** Calls these instances, and not those of the bound {@link Discovery}. */
    public Remote at(String... urls) {
        return via(Discovery.of(urls));
    }

    /** Finds the instances here, and not in the bound {@link Discovery}. */
    public Remote via(Discovery own) {
        return new Remote(
                component, channel, Objects.requireNonNull(own, "discovery"), timeout, balancer, interceptors);
    }

    /** How long one call may take, with all the instances that it tries. The default is 10 seconds. */
    public Remote timeout(Duration limit) {
        return new Remote(
                component, channel, discovery, ServiceSettings.checked("timeout", limit), balancer, interceptors);
    }

    /** How to choose among the instances. The default is round robin. */
    public Remote balancer(Balancer own) {
        Objects.requireNonNull(own, "balancer");
        return new Remote(component, channel, discovery, timeout, () -> own, interceptors);
    }

    /** Adds an interceptor, inside those added before. */
    public Remote intercept(Interceptor interceptor) {
        Objects.requireNonNull(interceptor, "interceptor");
        return interceptFrom(resolver -> interceptor);
    }

    /** As {@link #intercept(Interceptor)}, with the singleton that is bound to this class. */
    public Remote intercept(Class<? extends Interceptor> interceptor) {
        Objects.requireNonNull(interceptor, "interceptor");
        return interceptFrom(resolver -> resolver.get(interceptor));
    }

    @Override
    public void configure(Binder unplaced) {
        Binder binder = unplaced.declaredAt(this);
        Key<Client> client = Key.of(Client.class).named(component.name);
        binder.include(Http.BINDINGS);
        if (discovery == null) {
            binder.requires(Discovery.class);
        }
        binder.single(client)
                .using(resolver -> new Client(
                        this,
                        interceptors.stream()
                                .map(interceptor -> interceptor.apply(resolver))
                                .toList(),
                        resolver.get(Http.class),
                        discovery != null ? discovery : resolver.get(Discovery.class),
                        resolver.find(Serialization.class).orElse(null)));
        component.services.forEach(service -> bind(binder, service, client));
    }

    private static <T> void bind(Binder binder, Class<T> service, Key<Client> client) {
        // The hook keeps a service that extends AutoCloseable from being closed on the other side.
        binder.single(service).from(advice -> advice.implement(service), client).onClose(proxy -> {});
    }

    private Remote interceptFrom(Function<Resolver, Interceptor> source) {
        return new Remote(component, channel, discovery, timeout, balancer, Component.plus(interceptors, source));
    }

    @Override
    public String toString() {
        return component + " over " + channel.name();
    }
}
