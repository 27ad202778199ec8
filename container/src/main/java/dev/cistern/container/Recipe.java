package dev.cistern.container;

import dev.cistern.container.internal.declare.Declaration;
import dev.cistern.container.internal.declare.UserCode;
import dev.cistern.pool.Hook;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletionStage;

/**
 * The ways to say how a binding's instances are made. Use one. Like its {@link Binder}, a recipe belongs to the thread
 * that builds the registry, and refuses use once that is built.
 *
 * <p>{@code from} declares its dependencies, by class or by key, so the registry checks them before anything runs. For
 * a {@code factory} or {@code scoped} binding its function runs on the caller's thread, and must not block. {@code
 * using} asks for dependencies as it runs, and may block. Either may run on several threads at once.
 *
 * <p>Cistern owns an instance from the moment its factory returns it, and closes it even if its caller has gone by
 * then. Until then it is the factory's, to close if it fails. A factory must not return null, unless its binding
 * {@linkplain Definition#mayBeAbsent may be absent}.
 *
 * @param <D> the definition that the calls return, for chaining
 */
@SuppressWarnings("unchecked") // Each argument was resolved by the key that gives its type.
public abstract sealed class Recipe<T, D extends Recipe<T, D>> permits Definition, PoolDefinition {
    final Declaration declaration;

    Recipe(Declaration declaration) {
        this.declaration = declaration;
    }

    /**
     * Makes instances with a function that asks the resolver for what it needs. For a caller that must not block, it
     * runs on a thread of the container's.
     */
    public final D using(Functions.Of1<Resolver, ? extends T> factory) {
        Objects.requireNonNull(factory, "factory");
        declaration.lambda = factory;
        return recipe(List.of(), new UserCode.Blocking((resolver, arguments) -> factory.apply(resolver)));
    }

    /** As {@link #using}, with a result that comes later. The stage is never cancelled, which would drop it. */
    public final D usingAsync(Functions.Of1<Resolver, ? extends CompletionStage<? extends T>> factory) {
        Objects.requireNonNull(factory, "factory");
        declaration.lambda = factory;
        return recipe(List.of(), new UserCode.Async((resolver, arguments) -> factory.apply(resolver)));
    }

    /** Makes instances from any number of dependencies, which the function gets in the order of their keys. */
    public final D fromAll(Functions.Of1<Object[], ? extends T> factory, List<Key<?>> keys) {
        Objects.requireNonNull(factory, "factory");
        return recipe(keys, new UserCode.Constructor((resolver, v) -> factory.apply(v)));
    }

    /** Makes instances from no dependency. */
    public final D from(Callable<? extends T> factory) {
        return construct(factory, List.of(), (resolver, v) -> factory.call());
    }

    /** Makes instances from one dependency. */
    public final <A1> D from(Functions.Of1<A1, ? extends T> factory, Class<A1> a) {
        return from(factory, Key.of(a));
    }

    /** Makes instances from one dependency. */
    public final <A1> D from(Functions.Of1<A1, ? extends T> factory, Key<A1> a) {
        return construct(factory, List.of(a), (resolver, v) -> factory.apply((A1) v[0]));
    }

    /** Makes instances from two dependencies. */
    public final <A1, A2> D from(Functions.Of2<A1, A2, ? extends T> factory, Class<A1> a, Class<A2> b) {
        return from(factory, Key.of(a), Key.of(b));
    }

    /** Makes instances from two dependencies. */
    public final <A1, A2> D from(Functions.Of2<A1, A2, ? extends T> factory, Key<A1> a, Key<A2> b) {
        return construct(factory, List.of(a, b), (resolver, v) -> factory.apply((A1) v[0], (A2) v[1]));
    }

    /** Makes instances from three dependencies. */
    public final <A1, A2, A3> D from(
            Functions.Of3<A1, A2, A3, ? extends T> factory, Class<A1> a, Class<A2> b, Class<A3> c) {
        return from(factory, Key.of(a), Key.of(b), Key.of(c));
    }

    /** Makes instances from three dependencies. */
    public final <A1, A2, A3> D from(Functions.Of3<A1, A2, A3, ? extends T> factory, Key<A1> a, Key<A2> b, Key<A3> c) {
        return construct(factory, List.of(a, b, c), (resolver, v) -> factory.apply((A1) v[0], (A2) v[1], (A3) v[2]));
    }

    /** Makes instances from four dependencies. */
    public final <A1, A2, A3, A4> D from(
            Functions.Of4<A1, A2, A3, A4, ? extends T> factory, Class<A1> a, Class<A2> b, Class<A3> c, Class<A4> d) {
        return from(factory, Key.of(a), Key.of(b), Key.of(c), Key.of(d));
    }

    /** Makes instances from four dependencies. */
    public final <A1, A2, A3, A4> D from(
            Functions.Of4<A1, A2, A3, A4, ? extends T> factory, Key<A1> a, Key<A2> b, Key<A3> c, Key<A4> d) {
        return construct(
                factory,
                List.of(a, b, c, d),
                (resolver, v) -> factory.apply((A1) v[0], (A2) v[1], (A3) v[2], (A4) v[3]));
    }

    /** Makes instances from five dependencies. */
    public final <A1, A2, A3, A4, A5> D from(
            Functions.Of5<A1, A2, A3, A4, A5, ? extends T> factory,
            Class<A1> a,
            Class<A2> b,
            Class<A3> c,
            Class<A4> d,
            Class<A5> e) {
        return from(factory, Key.of(a), Key.of(b), Key.of(c), Key.of(d), Key.of(e));
    }

    /** Makes instances from five dependencies. */
    public final <A1, A2, A3, A4, A5> D from(
            Functions.Of5<A1, A2, A3, A4, A5, ? extends T> factory,
            Key<A1> a,
            Key<A2> b,
            Key<A3> c,
            Key<A4> d,
            Key<A5> e) {
        return construct(
                factory,
                List.of(a, b, c, d, e),
                (resolver, v) -> factory.apply((A1) v[0], (A2) v[1], (A3) v[2], (A4) v[3], (A5) v[4]));
    }

    /** Makes instances from six dependencies. */
    public final <A1, A2, A3, A4, A5, A6> D from(
            Functions.Of6<A1, A2, A3, A4, A5, A6, ? extends T> factory,
            Class<A1> a,
            Class<A2> b,
            Class<A3> c,
            Class<A4> d,
            Class<A5> e,
            Class<A6> f) {
        return from(factory, Key.of(a), Key.of(b), Key.of(c), Key.of(d), Key.of(e), Key.of(f));
    }

    /** Makes instances from six dependencies. */
    public final <A1, A2, A3, A4, A5, A6> D from(
            Functions.Of6<A1, A2, A3, A4, A5, A6, ? extends T> factory,
            Key<A1> a,
            Key<A2> b,
            Key<A3> c,
            Key<A4> d,
            Key<A5> e,
            Key<A6> f) {
        return construct(
                factory,
                List.of(a, b, c, d, e, f),
                (resolver, v) -> factory.apply((A1) v[0], (A2) v[1], (A3) v[2], (A4) v[3], (A5) v[4], (A6) v[5]));
    }

    /** Makes instances from seven dependencies. */
    public final <A1, A2, A3, A4, A5, A6, A7> D from(
            Functions.Of7<A1, A2, A3, A4, A5, A6, A7, ? extends T> factory,
            Class<A1> a,
            Class<A2> b,
            Class<A3> c,
            Class<A4> d,
            Class<A5> e,
            Class<A6> f,
            Class<A7> g) {
        return from(factory, Key.of(a), Key.of(b), Key.of(c), Key.of(d), Key.of(e), Key.of(f), Key.of(g));
    }

    /** Makes instances from seven dependencies. */
    public final <A1, A2, A3, A4, A5, A6, A7> D from(
            Functions.Of7<A1, A2, A3, A4, A5, A6, A7, ? extends T> factory,
            Key<A1> a,
            Key<A2> b,
            Key<A3> c,
            Key<A4> d,
            Key<A5> e,
            Key<A6> f,
            Key<A7> g) {
        return construct(
                factory,
                List.of(a, b, c, d, e, f, g),
                (resolver, v) ->
                        factory.apply((A1) v[0], (A2) v[1], (A3) v[2], (A4) v[3], (A5) v[4], (A6) v[5], (A7) v[6]));
    }

    /** Makes instances from eight dependencies. */
    public final <A1, A2, A3, A4, A5, A6, A7, A8> D from(
            Functions.Of8<A1, A2, A3, A4, A5, A6, A7, A8, ? extends T> factory,
            Class<A1> a,
            Class<A2> b,
            Class<A3> c,
            Class<A4> d,
            Class<A5> e,
            Class<A6> f,
            Class<A7> g,
            Class<A8> h) {
        return from(factory, Key.of(a), Key.of(b), Key.of(c), Key.of(d), Key.of(e), Key.of(f), Key.of(g), Key.of(h));
    }

    /** Makes instances from eight dependencies. */
    public final <A1, A2, A3, A4, A5, A6, A7, A8> D from(
            Functions.Of8<A1, A2, A3, A4, A5, A6, A7, A8, ? extends T> factory,
            Key<A1> a,
            Key<A2> b,
            Key<A3> c,
            Key<A4> d,
            Key<A5> e,
            Key<A6> f,
            Key<A7> g,
            Key<A8> h) {
        return construct(
                factory,
                List.of(a, b, c, d, e, f, g, h),
                (resolver, v) -> factory.apply(
                        (A1) v[0], (A2) v[1], (A3) v[2], (A4) v[3], (A5) v[4], (A6) v[5], (A7) v[6], (A8) v[7]));
    }

    /**
     * Declares what a {@code using} function may ask for, so that the registry checks that it is bound and does not
     * outlive it. Nothing is made because of this.
     */
    public final D asksFor(Key<?>... keys) {
        declaration.askFor(List.of(keys));
        return (D) this;
    }

    /** As {@link #dependsOn(Key)}. */
    public final D dependsOn(Class<?> type) {
        return dependsOn(Key.of(type));
    }

    /**
     * Adds a dependency that the factory is not given, such as a migrated schema. Like any other it is checked, made before
     * each instance and closed after it.
     */
    public final D dependsOn(Key<?> key) {
        declaration.checkOpen();
        declaration.prerequisites.add(Objects.requireNonNull(key, "key"));
        return (D) this;
    }

    /**
     * Runs a hook, which may block, on each new instance before anybody gets it. If it throws, the creation fails and the
     * instance is closed. Several hooks run in the order given.
     */
    public final D onCreate(Hook<? super T> hook) {
        declaration.createHook(UserCode.handingOn(hook));
        return (D) this;
    }

    private D construct(Object factory, List<Key<?>> keys, UserCode.Body call) {
        Objects.requireNonNull(factory, "factory");
        declaration.recipe(keys, new UserCode.Constructor(call));
        return (D) this;
    }

    private D recipe(List<Key<?>> keys, UserCode code) {
        declaration.recipe(keys, code);
        return (D) this;
    }
}
