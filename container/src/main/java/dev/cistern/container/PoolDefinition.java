package dev.cistern.container;

import dev.cistern.container.internal.declare.Declaration;
import dev.cistern.container.internal.declare.UserCode;
import dev.cistern.pool.Check;
import dev.cistern.pool.Hook;
import dev.cistern.pool.PoolBuilder;
import java.time.Duration;
import java.util.Objects;
import java.util.function.Consumer;

/**
 * The options of a {@code pool} binding. They mean what they mean on {@link PoolBuilder}, and a bad one is reported with
 * the registry's other problems. One that lacks another, as {@code minIdle} above the default {@code maxSize} does, fails as
 * the pool is made.
 */
@SuppressWarnings("unchecked") // The pool holds only what this binding's recipe made.
public final class PoolDefinition<T> extends Recipe<T, PoolDefinition<T>> {
    PoolDefinition(Declaration declaration) {
        super(declaration);
    }

    /** See {@link PoolBuilder#maxSize}. */
    public PoolDefinition<T> maxSize(int maxSize) {
        return configure(pool -> pool.maxSize(maxSize));
    }

    /** See {@link PoolBuilder#minIdle}. */
    public PoolDefinition<T> minIdle(int minIdle) {
        return configure(pool -> pool.minIdle(minIdle));
    }

    /** See {@link PoolBuilder#maxWaiters}. */
    public PoolDefinition<T> maxWaiters(int maxWaiters) {
        return configure(pool -> pool.maxWaiters(maxWaiters));
    }

    /** See {@link PoolBuilder#acquireTimeout}. */
    public PoolDefinition<T> acquireTimeout(Duration timeout) {
        return configure(pool -> pool.acquireTimeout(timeout));
    }

    /** See {@link PoolBuilder#idleTimeout}. */
    public PoolDefinition<T> idleTimeout(Duration timeout) {
        return configure(pool -> pool.idleTimeout(timeout));
    }

    /** See {@link PoolBuilder#maxLifetime}. */
    public PoolDefinition<T> maxLifetime(Duration kind) {
        return configure(pool -> pool.maxLifetime(kind));
    }

    /** See {@link PoolBuilder#validate}. */
    public PoolDefinition<T> validate(Check<? super T> check) {
        Objects.requireNonNull(check, "check");
        declaration.validateHook(new UserCode.Blocking((resolver, item) -> check.test((T) item[0])));
        return this;
    }

    /** See {@link PoolBuilder#reset}. */
    public PoolDefinition<T> reset(Hook<? super T> hook) {
        declaration.resetHook(UserCode.handingOn(hook));
        return this;
    }

    /**
     * Closes each item with this hook, in place of {@link AutoCloseable#close()}, and before its dependencies. It may block,
     * up to the container's close timeout, and what it throws is logged.
     */
    public PoolDefinition<T> destroy(Hook<? super T> hook) {
        declaration.closeHook(UserCode.handingOn(hook));
        return this;
    }

    /**
     * Sets any other option of the pool, except its hooks. The function runs once to check the options, and again for
     * each container.
     */
    public PoolDefinition<T> configure(Consumer<? super PoolBuilder<T>> options) {
        Objects.requireNonNull(options, "options");
        declaration.checkOpen();
        declaration.poolOptions.add(pool -> options.accept((PoolBuilder<T>) pool));
        return this;
    }
}
