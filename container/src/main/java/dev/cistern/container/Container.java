package dev.cistern.container;

import dev.cistern.container.internal.runtime.DefaultContainer;
import dev.cistern.pool.internal.support.TaskRunner;
import java.time.Duration;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import org.jspecify.annotations.Nullable;

/**
 * A running {@link Registry}. It makes and owns the singletons and pools, and closes them exactly once, dependents
 * first. Whoever builds it must close it. It is safe for any thread, and shares nothing with containers other than its
 * parents and children. Only Cistern implements it, and may add methods.
 */
public interface Container extends ScopeOpener, AutoCloseable {
    /** A container with default settings. Nothing is made yet. */
    static Container of(Registry registry) {
        return builder(registry).build();
    }

    /** Begins a container with other settings. */
    static Builder builder(Registry registry) {
        return new Builder(registry);
    }

    /**
     * Makes every singleton that is not lazy, dependencies first, runs the {@code onStart} hooks and returns this
     * container. Independent asynchronous factories overlap. If one fails or the thread is interrupted, the container
     * closes, and then the first failure or a {@link java.util.concurrent.CancellationException} is thrown. A second
     * call waits for the first.
     *
     * @throws IllegalStateException if the container is closed, or one of its factories calls this
     */
    Container start();

    /** As {@link #start()}, without blocking. Cancelling the future before it completes closes the container. */
    CompletableFuture<Container> startAsync();

    /**
     * Refuses new scopes, gives open ones the grace period to finish, closes the rest as cancelled, and closes the
     * children. It then waits for the factories that are running, and closes the singletons, whose hooks run on the
     * container's threads. Every hook runs. The first failure is
     * thrown with the others suppressed, but those in scopes and spans are logged. It cannot be interrupted. A second
     * call waits for the first and throws nothing. Called from one of this container's own {@code inScope} blocks,
     * factories, hooks or jobs, it starts the close and returns.
     *
     * @throws CloseException if a hook threw a checked exception, or a hook or factory was passed over
     */
    @Override
    void close();

    /**
     * As {@link #close()}, without blocking. Cancelling the future changes nothing. The container's own code must not
     * wait for it, because closing waits for that code. A failure that nobody is waiting for is logged as well.
     */
    CompletableFuture<Void> closeAsync();

    /**
     * A container with these bindings on top of this one's, and with its settings. Nothing is made yet. It sees this
     * container's objects, which never see its bindings. It may be closed at any time, and at the latest closes first when
     * this does. Children nest at most 100 deep.
     *
     * @throws WiringException with every problem that can be known before a factory runs
     */
    Container child(Bindings bindings);

    /** As {@link #reset(Key)}. */
    default void reset(Class<?> type) {
        reset(Key.of(type));
    }

    /**
     * Closes a singleton or pool and all that depends on it, also in children, dependents first. It begins once earlier
     * resets are over and no dependent singleton is being made; from then on requests get new instances, made on
     * demand. Scopes that hold a dependent get the grace period to finish. Hooks run and fail as in {@link #close()},
     * and it cannot be interrupted. Called from one of this container's own {@code inScope} blocks, factories, hooks or
     * jobs, it starts the reset and returns, and a failure is logged.
     *
     * @throws IllegalArgumentException if the key is not that of a singleton or pool
     * @throws WiringException if nothing provides the key
     * @throws IllegalStateException if the container is closed
     */
    void reset(Key<?> key);

    /**
     * As {@link #reset(Key)}, without blocking. A wrong key or a closed container is thrown at once, and a hook's
     * failure fails the future. Cancelling that changes nothing.
     */
    CompletableFuture<Void> resetAsync(Key<?> key);

    /**
     * Closes the objects of one span, also in children, once the open scopes that were given them have finished or
     * their grace period is over. A later request begins a new span. It does not block: hooks run on the container's
     * threads, and their failure fails the future. Cancelling that changes nothing. If the span is already ending, this
     * waits for that end too.
     */
    CompletableFuture<Void> endAsync(Lifespan lifespan, Object span);

    /** As {@link #verify(ScopeOptions)}, with no scope values. */
    default void verify() {
        verify(ScopeOptions.DEFAULT);
    }

    /**
     * Makes every binding once, in scopes of a copy of this container that is then closed, so that lambdas are checked
     * too. Factories and close hooks really run, and a parent's singletons are the real ones. No scope is completed, no
     * {@code onStart} hook runs, and no {@link Factory} is called. It blocks.
     *
     * @param values the scope values to hand in
     * @throws WiringException with all that failed
     */
    void verify(ScopeOptions values);

    /** The graph and the times of the start, to look at. */
    Inspection inspect();

    /**
     * The settings of a {@link Container}, for one thread. A bad one is refused at once, with an {@link
     * IllegalArgumentException}.
     */
    final class Builder {
        private static final Duration LONGEST = Duration.ofDays(365);

        final Registry registry;
        Duration gracePeriod = Duration.ofSeconds(10);
        Duration closeTimeout = Duration.ofSeconds(10);

        @Nullable
        Executor executor;

        @Nullable
        Executor starter;

        @Nullable
        TaskRunner runner;

        Builder(Registry registry) {
            this.registry = Objects.requireNonNull(registry, "registry");
        }

        /** How long closing lets open scopes finish, and a pool waits for its leases. The default is 10 seconds. */
        public Builder gracePeriod(Duration gracePeriod) {
            if (gracePeriod.isNegative()) {
                throw new IllegalArgumentException("gracePeriod must not be negative, but is " + gracePeriod + ".");
            }
            this.gracePeriod = capped(gracePeriod);
            return this;
        }

        /**
         * How long closing waits for one hook of a singleton or pooled item, or for factories under way, before it
         * passes over them. A cancelled scope gets three times as long. The default is 10 seconds.
         */
        public Builder closeTimeout(Duration closeTimeout) {
            if (closeTimeout.isNegative() || closeTimeout.isZero()) {
                throw new IllegalArgumentException("closeTimeout must be positive, but is " + closeTimeout + ".");
            }
            this.closeTimeout = capped(closeTimeout);
            return this;
        }

        /**
         * Constructs singletons and pooled items on this executor, which stays the caller's and must run every task
         * that it accepts. {@link Container#closeAsync} runs singletons' hooks there too. Without one, a blocking
         * caller makes singletons on its own thread.
         */
        public Builder executor(Executor executor) {
            this.executor = Objects.requireNonNull(executor, "executor");
            return this;
        }

        /**
         * Has start run the constructors of independent singletons in parallel on this executor, which stays the caller's.
         * {@code using} functions then run in parallel too, on the container's own threads.
         */
        public Builder parallelStart(Executor starter) {
            this.starter = Objects.requireNonNull(starter, "starter");
            return this;
        }

        /** A new container that has made nothing yet, and that the caller must close. */
        public Container build() {
            return new DefaultContainer(
                    new DefaultContainer.Settings(gracePeriod, closeTimeout, executor, starter, runner),
                    registry.blueprint,
                    null);
        }

        private static Duration capped(Duration duration) {
            return duration.compareTo(LONGEST) > 0 ? LONGEST : duration;
        }
    }
}
