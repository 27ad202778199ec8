package dev.cistern.container;

import dev.cistern.container.internal.declare.BindingKind;
import dev.cistern.container.internal.declare.Declaration;
import dev.cistern.container.internal.declare.UserCode;
import dev.cistern.pool.Hook;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;

/** The options of a {@code single}, {@code factory} or {@code scoped} binding, or of a decorator. */
public final class Definition<T> extends Recipe<T, Definition<T>> {
    Definition(Declaration declaration) {
        super(declaration);
    }

    /** Makes a singleton when it is first needed, not at start. */
    public Definition<T> lazy() {
        declaration.allowIf(
                declaration.kind == BindingKind.SINGLE,
                "Only a single can be lazy: the others are always made on demand.");
        declaration.lazy = true;
        return this;
    }

    /**
     * Runs a hook, which may block, once start has made every singleton, and again after a reset. Hooks run one at a time,
     * those of dependencies first. A failure fails the start.
     */
    public Definition<T> onStart(Hook<? super T> hook) {
        declaration.startHook(UserCode.handingOn(hook));
        return this;
    }

    /**
     * Keeps a scoped binding in the nearest scope with this {@linkplain ScopeOptions#named name}, or in the current span
     * of a {@link Lifespan}, and not in the innermost scope. Its dependencies come from there too.
     */
    public Definition<T> per(Object scope) {
        declaration.allowIf(declaration.kind == BindingKind.SCOPED, "Only a scoped binding can be per a scope.");
        declaration.per = Objects.requireNonNull(scope, "scope");
        return this;
    }

    /**
     * Lets the factory return null, which means that there is no instance. That answer is kept as long as an instance would be,
     * and no hook or decorator runs for it. {@link Resolver#find}, an {@code Optional} and a nullable parameter then come up
     * empty, and asking for the key in any other way is an error.
     */
    public Definition<T> mayBeAbsent() {
        declaration.allowIf(declaration.order == null, "A decorator must give an instance.");
        declaration.mayBeAbsent = declaration.order == null;
        return this;
    }

    /** As {@link #taking(Key...)}. */
    public Definition<T> taking(Class<?>... arguments) {
        return taking(Arrays.stream(arguments).map(Key::of).toArray(Key<?>[]::new));
    }

    /**
     * Has callers pass one to three of a factory binding's dependencies. It then binds {@link Factory}, {@link
     * Factory.Of2} or {@link Factory.Of3} in place of {@code T}. Arguments of one key go to its parameters in turn, and a
     * {@code using} function gets an argument by asking for its key.
     */
    public Definition<T> taking(Key<?>... arguments) {
        boolean suits = declaration.kind == BindingKind.FACTORY && declaration.order == null;
        declaration.allowIf(suits, "Only a factory can take arguments: the others share their instances.");
        declaration.allowIf(
                arguments.length >= 1 && arguments.length <= 3,
                "A factory takes one to three arguments. Put more into a record.");
        if (suits) {
            declaration.taken = List.of(arguments);
        }
        return this;
    }

    /**
     * Closes each instance with this hook, in place of {@link AutoCloseable#close()}. It runs once, before the
     * instance's dependencies close, and may block. Cistern never interrupts it, but passes over a singleton's after
     * the {@linkplain Container.Builder#closeTimeout(java.time.Duration) close timeout}.
     */
    public Definition<T> onClose(Hook<? super T> hook) {
        Objects.requireNonNull(hook, "hook");
        return onClose((instance, outcome) -> hook.accept(instance));
    }

    /** As {@link #onClose(Hook)}, and tells the hook the outcome. */
    @SuppressWarnings("unchecked")
    public Definition<T> onClose(Functions.CloseHook<? super T> hook) {
        Objects.requireNonNull(hook, "hook");
        declaration.closeHook(new UserCode.Blocking((resolver, arguments) -> {
            hook.close((T) arguments[0], (Outcome) arguments[1]);
            return null;
        }));
        return this;
    }
}
