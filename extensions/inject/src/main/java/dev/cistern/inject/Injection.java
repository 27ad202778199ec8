package dev.cistern.inject;

import dev.cistern.container.Bindings;
import dev.cistern.container.Definition;
import dev.cistern.container.Lifespan;
import dev.cistern.container.Resolver;
import jakarta.inject.Scope;
import java.lang.annotation.Annotation;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;

/**
 * Turns classes with {@code jakarta.inject} annotations into ordinary bindings.
 *
 * <pre>{@code
 * Registry.of(binder -> {
 *     binder.include(Injection.classes(Signup.class, SqlUsers.class));
 *     binder.include(Injection.scan("com.example.shop"));
 * });
 * }</pre>
 *
 * <p>The bindings are immutable and safe for any thread. They look at classes as a registry is built, and report each
 * misuse with its other problems. Their order has no effect, and a class that is named several times is bound once. In a
 * registry that includes any of them, an unbound interface or abstract class leads to its one bound implementation.
 */
public final class Injection {
    private Injection() {}

    /**
     * Binds each class, and its {@link Provides} methods. A class is a {@code factory} unless it has a scope annotation. A
     * generic class is bound for each of its forms that is needed.
     */
    public static Bindings classes(Class<?>... types) {
        return forEach(types, ClassBindings::named);
    }

    /** As {@link #scan(ClassLoader, String...)}, with this thread's context class loader. */
    public static Bindings scan(String... packages) {
        ClassLoader context = Thread.currentThread().getContextClassLoader();
        return scan(context == null ? Injection.class.getClassLoader() : context, packages);
    }

    /**
     * Binds the annotated classes of these packages and those below them. Such a class gives way to any other binding of
     * its key. A class without annotations is bound only as the one implementation of something needed. Scanning needs
     * {@code io.github.classgraph:classgraph}, and initialises no class.
     */
    public static Bindings scan(ClassLoader loader, String... packages) {
        return new Scan(Objects.requireNonNull(loader, "loader"), List.of(packages));
    }

    /**
     * Binds each concrete class that some binding of the registry is declared to need, and nobody has bound. Left out are
     * the classes of the JDK and of Kotlin, and those that are asked for only as optional or with a qualifier.
     */
    public static Bindings implicit() {
        return Setting.Implicit.ON;
    }

    /**
     * Says what a {@link Scope} annotation means, in the whole registry and its children.
     *
     * @param per the name of a scope or a {@link Lifespan}, as for {@link Definition#per}
     */
    public static Bindings scope(Class<? extends Annotation> annotation, Object per) {
        return new Lifetimes.Mapping(
                Objects.requireNonNull(annotation, "annotation"), Objects.requireNonNull(per, "per"));
    }

    /**
     * Injects the static members of these classes and their superclasses at the end of each container's start, superclasses
     * first. Static fields are shared by all containers, and keep their values when the container closes.
     */
    public static Bindings statics(Class<?>... types) {
        return forEach(types, MemberBindings::statics);
    }

    /**
     * Says that instances of exactly these classes will be given to {@link #injectMembers}, so that what they need is
     * validated, and bound implicitly, as the registry is built.
     */
    public static Bindings members(Class<?>... types) {
        return forEach(types, MemberBindings::instances);
    }

    /**
     * Injects the fields and methods of an object that stays the caller's: no {@code @PostConstruct} or {@code @PreDestroy}
     * method is called. All dependencies are resolved before the first is injected. It blocks, and throws what {@link
     * Resolver} does. What an injected method throws is rethrown, a checked exception inside an {@link
     * java.lang.reflect.UndeclaredThrowableException}.
     *
     * @param resolver a container, a scope, or the resolver of a factory
     * @return the instance
     * @throws IllegalArgumentException with each misuse of an annotation, if its class was not given to {@link #members}
     */
    public static <T> T injectMembers(Resolver resolver, T instance) {
        MemberBindings.inject(
                Objects.requireNonNull(resolver, "resolver"), Objects.requireNonNull(instance, "instance"));
        return instance;
    }

    private static Bindings forEach(Class<?>[] types, Function<Class<?>, Bindings> bindings) {
        List<Class<?>> fixed = List.of(types);
        return binder -> {
            binder.include(Gaps.FILLED);
            fixed.forEach(type -> binder.include(bindings.apply(type)));
        };
    }
}
