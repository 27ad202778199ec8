package dev.cistern.container;

import dev.cistern.container.internal.Text;
import dev.cistern.container.internal.declare.BindingKind;
import dev.cistern.container.internal.declare.Declaration;
import dev.cistern.container.internal.declare.UserCode;
import dev.cistern.container.internal.runtime.AbstractResolver;
import dev.cistern.container.internal.runtime.CurrentCaller;
import dev.cistern.container.internal.runtime.DefaultContainer;
import dev.cistern.container.internal.runtime.DefaultScope;
import dev.cistern.container.internal.runtime.InjectedProvider;
import dev.cistern.container.internal.runtime.JobResolver;
import dev.cistern.pool.Lease;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.function.BiConsumer;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * <b>Not for applications or other libraries.</b> This is how Cistern's own Kotlin DSL and extensions reach into the
 * container, and it is public only because they are other artifacts. They expect one version
 * of all Cistern's artifacts. Every resolver, scope and container passed here must be Cistern's own, and the methods
 * that take a recipe or binder belong to the thread that builds the registry.
 *
 * <p>A coroutine drives its own requests. A call returns its result or a {@link Pause}, which the coroutine serves and
 * resumes until it has the result. So factories run in the caller's context, and no thread waits.
 */
public final class Interop {
    private Interop() {}

    /** A factory or hook that can suspend. A close hook's arguments are the instance and the outcome. */
    public interface Suspending {
        /**
         * Starts the code in a coroutine of the container's, for a caller that is not one.
         *
         * @param dispatch false if it may begin on this thread
         * @param done takes the result or the failure exactly once, also after cancellation
         * @return what cancels the coroutine
         */
        Runnable launch(
                Resolver resolver,
                Object[] arguments,
                boolean dispatch,
                BiConsumer<@Nullable Object, @Nullable Throwable> done);
    }

    /** A container's executor that also keeps the time of its grace period, which may be virtual. */
    public interface Host extends Executor {
        /** Runs the task after the delay, and returns what ends the wait early. The task may then still run. */
        Runnable schedule(Runnable task, Duration delay);
    }

    /** Work that cannot go on yet. It must be resumed or abandoned, once. */
    public abstract static class Pause {
        Pause() {}

        /** The code that the caller must run itself, or null if it must wait for {@link #whenReady}. */
        public abstract @Nullable Suspending code();

        /** The resolver to give the code. */
        public abstract Resolver resolver();

        /** The arguments to give the code. */
        public abstract Object[] arguments();

        /** Calls the listener, on any thread, when the wait is over. */
        public abstract void whenReady(Runnable listener);

        /** Goes on with what the code gave or threw, or two nulls after a wait. Returns the result or a new pause. */
        public abstract Object resume(@Nullable Object value, @Nullable Throwable failure);

        /** Says that the caller was cancelled. The container finishes up, and closes what was made for it. */
        public abstract void abandon();
    }

    /** Gives a binding a suspending factory, which is called with the instances of the keys. */
    public static void from(Recipe<?, ?> recipe, List<Key<?>> keys, Suspending factory) {
        recipe.declaration.recipe(keys, new UserCode.Suspending(factory));
    }

    /** Gives a binding a suspending close hook, or a pool a destroy hook. */
    public static void onClose(Recipe<?, ?> recipe, Suspending hook) {
        recipe.declaration.closeHook(new UserCode.Suspending(hook));
    }

    /** Gives a pool a suspending check, whose result is a Boolean. */
    public static void validate(PoolDefinition<?> pool, Suspending check) {
        pool.declaration.validateHook(new UserCode.Suspending(check));
    }

    /** Gives a pool a suspending reset hook. */
    public static void reset(PoolDefinition<?> pool, Suspending hook) {
        pool.declaration.resetHook(new UserCode.Suspending(hook));
    }

    /**
     * Gives a factory binding a recipe that does not block, and whose instances close just before the object that asked
     * for them, as that object's jobs must. The recipe is given the resolver that stands for those jobs.
     */
    public static <T> void companion(Definition<T> factory, Function<Resolver, T> make) {
        forAsker(factory, make);
        factory.declaration.companion = true;
    }

    /** Gives a factory binding a recipe that does not block, and is given the resolver of whoever asked. */
    public static <T> void forAsker(Definition<T> factory, Function<Resolver, T> make) {
        factory.declaration.recipe(List.of(), UserCode.forAsker(make));
        factory.declaration.forAsker = true;
    }

    /** Gives a binding a suspending hook after creation, which must return the instance that it is given. */
    public static void onCreate(Recipe<?, ?> recipe, Suspending hook) {
        recipe.declaration.createHook(new UserCode.Suspending(hook));
    }

    /** Gives a singleton a suspending hook for when its container runs. */
    public static void onStart(Recipe<?, ?> recipe, Suspending hook) {
        recipe.declaration.startHook(new UserCode.Suspending(hook));
    }

    /** Marks a factory binding as one that only hands on one of the choices, which are then validated. */
    public static <T> Definition<T> selector(Definition<T> factory, Map<?, ? extends Key<?>> choices) {
        factory.declaration.allowIf(!choices.isEmpty(), "A selector needs at least one choice.");
        factory.declaration.askFor(List.copyOf(choices.values()));
        factory.declaration.selector = true;
        return factory;
    }

    /** The key that a selector has picked. */
    public static <K> K chosen(@Nullable Object choice, Map<?, K> choices) {
        K key = choice == null ? null : choices.get(choice);
        if (key == null) {
            List<String> known =
                    choices.keySet().stream().map(Text::name).sorted().toList();
            throw new IllegalArgumentException("The choice " + (choice == null ? null : Text.name(choice))
                    + " is not one of " + String.join(", ", known) + ".");
        }
        return key;
    }

    /** A registry of which only the overridden form must be valid. The overrides are fetched after the bindings ran. */
    public static Registry registry(Bindings bindings, Supplier<List<Bindings>> overrides) {
        return Registry.of(bindings, overrides);
    }

    /**
     * Binds {@code key} as one lease for each scope, as {@code pool} does, from a lender that is not a plain pool.
     *
     * @param borrow runs with the scope that keeps the lease as its thread's. It must not block, and its future must lose
     *     no lease when it is cancelled.
     */
    @SuppressWarnings("unchecked")
    public static <L, T> void lease(
            Binder binder, Key<T> key, Key<L> lender, Function<L, CompletableFuture<Lease<T>>> borrow) {
        Declaration lease = binder.declare(key, BindingKind.LEASED);
        lease.target = lender;
        lease.borrow = instance -> borrow.apply((L) instance);
    }

    /** Whether the key can be handed to the resolver's scopes. */
    public static boolean isScopeValue(Resolver resolver, Key<?> key) {
        return ((AbstractResolver) resolver).container().graph.scopeValues.contains(key);
    }

    /** Whether anything provides the key. */
    public static boolean provides(Resolver resolver, Key<?> key) {
        return ((AbstractResolver) resolver).provides(key);
    }

    /**
     * The instance for the key, or a pause.
     *
     * @param caller gives, for {@code context}, the resolver of the factory or the jobs that the coroutine belongs to, or
     *     null. It is not asked if the instance is already made.
     */
    public static <C> Object get(Resolver resolver, Key<?> key, C context, Function<C, @Nullable Resolver> caller) {
        return CoroutinePause.of(((AbstractResolver) resolver).getInCoroutine(key, context, caller));
    }

    /** As {@link #get}, for a provider, lazy value or factory. Returns null if that is not one of Cistern's own. */
    public static @Nullable Object getDeferred(Object deferred, Object[] arguments, @Nullable Resolver caller) {
        return deferred instanceof InjectedProvider own
                ? CoroutinePause.of(own.inCoroutine(arguments, (AbstractResolver) caller))
                : null;
    }

    /** Resets a singleton. The caller, and what becomes of the future, are as in {@link #end(Container, Throwable, Resolver)}. */
    public static CompletableFuture<Void> reset(Container container, Key<?> key, @Nullable Resolver caller) {
        return ((DefaultContainer) container).reset(key, (AbstractResolver) caller);
    }

    /** What is the same for a container, its parents and its children, and for no other. */
    public static Object familyOf(Resolver resolver) {
        return ((AbstractResolver) resolver).container().tree;
    }

    /** The scope that the resolver resolves in, or null. */
    public static @Nullable Scope scopeOf(Resolver resolver) {
        return ((AbstractResolver) resolver).scope();
    }

    /** The resolver for the background jobs of the object that was given this one. */
    public static Resolver forJobsOf(Resolver resolver) {
        return new JobResolver((AbstractResolver) resolver);
    }

    /** The container that the resolver belongs to. */
    public static Container containerOf(Resolver resolver) {
        return ((AbstractResolver) resolver).container();
    }

    /** The executor that the resolver's container was built with, or null. */
    public static @Nullable Executor executorOf(Resolver resolver) {
        return ((AbstractResolver) resolver).container().tasks.given;
    }

    /**
     * Marks this thread as running the resolver's code, until it calls {@link #exit} with the result. Closing or
     * resetting the container from this thread then does not wait.
     */
    public static @Nullable Object enter(Resolver resolver) {
        return ((AbstractResolver) resolver).container().currentCaller.enter((AbstractResolver) resolver);
    }

    /** Undoes {@link #enter}. */
    public static void exit(Resolver resolver, @Nullable Object entered) {
        ((CurrentCaller.Entered) Objects.requireNonNull(entered)).exit();
    }

    /** Says how to cancel the work in a scope when its parent must close. Its coroutine then ends the scope. */
    public static void onCancel(Scope scope, Runnable cancel) {
        ((DefaultScope) scope).onCancel(cancel);
    }

    /**
     * Closes a scope whose block returned, or threw {@code thrown}, which the caller must then rethrow. Returns a pause
     * if that is not done yet.
     */
    public static Object end(Scope scope, @Nullable Throwable thrown) {
        return CoroutinePause.of(((DefaultScope) scope).end(thrown));
    }

    /**
     * Closes a container whose work returned, or threw {@code thrown}, which the caller must then rethrow.
     *
     * @param caller what the coroutine last {@link #enter entered} in this family, or null. If closing would wait for
     *     that, the future is already complete.
     */
    public static CompletableFuture<Void> end(
            Container container, @Nullable Throwable thrown, @Nullable Resolver caller) {
        return ((DefaultContainer) container).closer.closeFor((AbstractResolver) caller, thrown);
    }
}
