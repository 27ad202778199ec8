package dev.cistern.services;

import dev.cistern.container.Binder;
import dev.cistern.container.Bindings;
import dev.cistern.container.Key;
import dev.cistern.container.Resolver;
import dev.cistern.pool.Hook;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import java.util.stream.Stream;

/**
 * A named group of services, each of which is an interface. Include it in a registry that binds those interfaces, and they are
 * served from there. Include its {@link #remote} form instead, and they are bound to calls of such a registry. Components are
 * immutable: each method returns a new one.
 */
public final class Component implements Bindings {
    /** Where a component is in its life. It takes calls only while it is running. */
    public enum Status {
        /** Its start hooks have not finished. */
        STARTING,
        /** Its start hooks have finished. */
        RUNNING,
        /** Its stop hooks have begun. */
        STOPPED
    }

    /** Something that is done with a bound object. */
    record Use<T, R>(String name, Key<T> key, Function<T, R> with) {
        R in(Resolver resolver) {
            return with.apply(resolver.get(key));
        }
    }

    final String name;
    final List<Class<?>> services;
    final List<ServiceMethod> methods;
    final List<Use<?, AutoCloseable>> startHooks;
    final List<Use<?, AutoCloseable>> stopHooks;
    final List<Use<?, HealthCheck>> checks;

    private Component(
            String name,
            List<Class<?>> services,
            List<Use<?, AutoCloseable>> startHooks,
            List<Use<?, AutoCloseable>> stopHooks,
            List<Use<?, HealthCheck>> checks) {
        this.name = name;
        this.services = services;
        this.methods = services.stream()
                .flatMap(service -> ServiceMethod.allOf(name, service).stream())
                .toList();
        this.startHooks = startHooks;
        this.stopHooks = stopHooks;
        this.checks = checks;
    }

    /**
     * A component of these interfaces. All their methods, and no others, can be called.
     *
     * @throws IllegalArgumentException if one is no interface, or a name is malformed or taken
     */
    public static Component of(String name, Class<?>... services) {
        if (Stream.of(services).map(Names::of).distinct().count() < Math.max(1, services.length)) {
            throw new IllegalArgumentException("A component needs at least one service, and each a name of its own.");
        }
        return new Component(Names.checked(name), List.of(services), List.of(), List.of(), List.of());
    }

    /** As {@link #of(String, Class...)}, with the {@linkplain WireName name} of a type, which is not itself served. */
    public static Component namedAfter(Class<?> component, Class<?>... services) {
        return of(Names.of(component), services);
    }

    /** Adds a hook on a singleton, which may block. It runs once the container has made everything, and before the first call. */
    public <T> Component onStart(Class<T> singleton, Hook<? super T> hook) {
        return new Component(name, services, plus(startHooks, hook(singleton, hook)), stopHooks, checks);
    }

    /** Adds a hook that runs after the last call and before the singleton closes, if the component had started. The last runs first. */
    public <T> Component onStop(Class<T> singleton, Hook<? super T> hook) {
        return new Component(name, services, startHooks, plus(stopHooks, hook(singleton, hook)), checks);
    }

    /** As {@link #check(String, Key, Function)}. */
    public <T> Component check(String checkName, Class<T> singleton, Function<? super T, HealthCheck> check) {
        return check(checkName, Key.of(singleton), check);
    }

    /** Adds a health check of a singleton, as in {@code check("database", DataSource.class, HealthCheck::of)}. */
    public <T> Component check(String checkName, Key<T> singleton, Function<? super T, HealthCheck> check) {
        Use<T, HealthCheck> use = new Use<>(Names.checked(checkName), singleton, check::apply);
        return new Component(name, services, startHooks, stopHooks, plus(checks, use));
    }

    /** Bindings of the services to calls over the channel. Hooks and checks are no part of them. */
    public Remote remote(Channel channel) {
        return new Remote(this, Objects.requireNonNull(channel, "channel"));
    }

    @Override
    public void configure(Binder unplaced) {
        Binder binder = unplaced.declaredAt(this);
        Key<Hosted> key = Key.of(Hosted.class).named(name);
        binder.include(Services.BINDINGS);
        services.forEach(binder::requires);
        binder.single(key)
                .using(resolver -> new Hosted(this, resolver))
                .asksFor(Stream.of(startHooks, stopHooks, checks)
                        .flatMap(List::stream)
                        .map(Use::key)
                        .toArray(Key<?>[]::new))
                .onStart(Hosted::start)
                .onClose(Hosted::stop);
        binder.listOf(Hosted.class).add(key, 0);
    }

    private static <T> Use<T, AutoCloseable> hook(Class<T> singleton, Hook<? super T> hook) {
        Objects.requireNonNull(hook, "hook");
        return new Use<>("hook", Key.of(singleton), instance -> () -> hook.accept(instance));
    }

    static <T> List<T> plus(List<T> list, T more) {
        return Stream.concat(list.stream(), Stream.of(more)).toList();
    }

    @Override
    public String toString() {
        return "the component " + name;
    }
}
