package dev.cistern.pool;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.CompletionStage;
import java.util.function.Function;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * The options of a {@link Pool}. A bad or conflicting one is refused at once with an {@link IllegalArgumentException}.
 * Nothing starts before {@link #build}. A builder is not thread-safe.
 *
 * <p>Each hook can be set once, in its blocking or its asynchronous form. A blocking hook runs on the pool's threads
 * (except a reset in {@link Lease#close}). An asynchronous hook must not block: it is called on the thread that needs
 * it, and its stage is never cancelled. No hook runs under a lock. A duration of 50 years or more means no limit.
 *
 * @param <T> the type of item
 */
public final class PoolBuilder<T> {
    private static final int DEFAULT_MAX_SIZE = 10;

    /** Enough for a probe each second beside a full pool of hung jobs, if each attempt ends within the default 30 s. */
    private static final int DEFAULT_PROBES = 32;

    private static final int DEFAULT_MAX_CREATING = 10;

    private final UserCode<Object> factory;
    private final List<PoolListener> listeners = new ArrayList<>();
    private String name = "unnamed";
    private @Nullable Integer maxSize;
    private int minIdle;
    private int maxWaiters = Integer.MAX_VALUE;
    private @Nullable Integer maxAbandoned;
    private long acquireTimeout = Time.nanos(Duration.ofSeconds(30));
    private long createTimeout = Time.nanos(Duration.ofSeconds(30));
    private long hookTimeout = Time.nanos(Duration.ofSeconds(5));
    private long closeTimeout = Time.nanos(Duration.ofSeconds(5));
    private long idleTimeout = Time.NEVER;
    private long maxLifetime = Time.NEVER;
    private double lifetimeJitter;
    private long keepalive = Time.NEVER;
    private int maxCreating = DEFAULT_MAX_CREATING;
    private long leakThreshold = Time.NEVER;
    private @Nullable UserCode<T> validate;
    private @Nullable UserCode<T> reset;
    private @Nullable UserCode<T> destroy;
    private @Nullable Predicate<? super T> validateWhen;
    private @Nullable Predicate<? super T> resetWhen;

    PoolBuilder(UserCode<Object> factory) {
        this.factory = factory;
    }

    /** Names the pool in messages and in the names of its threads. The default is {@code unnamed}. */
    public PoolBuilder<T> name(String name) {
        require(!Objects.requireNonNull(name, "name").isBlank(), "name must not be blank.");
        this.name = name;
        return this;
    }

    /** Limits the items, counting those being made or destroyed. The default is 10. */
    public PoolBuilder<T> maxSize(int maxSize) {
        requireFit(minIdle, atLeast(1, "maxSize", maxSize));
        this.maxSize = maxSize;
        return this;
    }

    /** Keeps this many items ready, as far as {@code maxSize} allows. They are made in the background. The default is 0. */
    public PoolBuilder<T> minIdle(int minIdle) {
        requireFit(atLeast(0, "minIdle", minIdle), maxSize == null ? Integer.MAX_VALUE : maxSize);
        this.minIdle = minIdle;
        return this;
    }

    /**
     * Refuses a caller at once if this many already wait for an item to come back. Callers for whom an item can be made
     * or validated do not count. The default is no limit.
     */
    public PoolBuilder<T> maxWaiters(int maxWaiters) {
        this.maxWaiters = atLeast(0, "maxWaiters", maxWaiters);
        return this;
    }

    /**
     * Limits the hung creations and hooks whose places are given to new items. Any more keep their places until one
     * returns. With 0, the items never exceed {@code maxSize}, even for a moment. The default is {@code maxSize} + 32.
     */
    public PoolBuilder<T> maxAbandoned(int maxAbandoned) {
        this.maxAbandoned = atLeast(0, "maxAbandoned", maxAbandoned);
        return this;
    }

    /** Limits the creations under way at once, not counting those given up as hung. The default is 10. */
    public PoolBuilder<T> maxCreating(int maxCreating) {
        this.maxCreating = atLeast(1, "maxCreating", maxCreating);
        return this;
    }

    /** Limits a caller's wait for queueing, creation and validation together. The default is 30 s. */
    public PoolBuilder<T> acquireTimeout(Duration timeout) {
        acquireTimeout = positive("acquireTimeout", timeout);
        return this;
    }

    /**
     * Gives up a creation after this long. It runs on, and a late item is adopted if there is room, else destroyed. The
     * default is 30 s. When callers need its place, a creation is given up sooner: after twice the time that the factory
     * has lately taken, and at least 1 s.
     */
    public PoolBuilder<T> createTimeout(Duration timeout) {
        createTimeout = positive("createTimeout", timeout);
        return this;
    }

    /**
     * Gives up a validate, reset or destroy hook after this long, and interrupts it if it is on a thread of the pool's.
     * The item is destroyed although the hook may still be running; a validate or reset hook that has not begun is
     * skipped. The default is 5 s. When callers need its place, the item of a validate or destroy hook is replaced
     * sooner: after a fifth of this, at least 1 s, and at least twice the time that the hook has lately taken.
     */
    public PoolBuilder<T> hookTimeout(Duration timeout) {
        hookTimeout = positive("hookTimeout", timeout);
        return this;
    }

    /** Limits how long closing waits for leases. Items still leased then are destroyed. May be zero; the default is 5 s. */
    public PoolBuilder<T> closeTimeout(Duration timeout) {
        closeTimeout = Time.nonNegative("closeTimeout", timeout);
        return this;
    }

    /** Destroys items beyond {@code minIdle} once unused for this long, or up to a quarter longer. Off by default. */
    public PoolBuilder<T> idleTimeout(Duration timeout) {
        idleTimeout = positive("idleTimeout", timeout);
        return this;
    }

    /** Destroys an item at this age, or when it comes back if it is leased then. Off by default. */
    public PoolBuilder<T> maxLifetime(Duration lifetime) {
        maxLifetime = positive("maxLifetime", lifetime);
        return this;
    }

    /**
     * Cuts each item's {@link #maxLifetime} at random by up to this share, so that items made together do not expire
     * together. It must be at least 0, the default, and less than 1.
     */
    public PoolBuilder<T> lifetimeJitter(double fraction) {
        require(
                fraction >= 0 && fraction < 1,
                "lifetimeJitter must be at least 0 and less than 1, but is " + fraction + ".");
        lifetimeJitter = fraction;
        return this;
    }

    /**
     * Validates an item in the background whenever it has been idle for about this long, whatever {@link #validateWhen}
     * says. That does not count as use for {@link #idleTimeout}. Needs a validate hook. Off by default.
     */
    public PoolBuilder<T> keepalive(Duration interval) {
        keepalive = positive("keepalive", interval);
        return this;
    }

    /**
     * Logs a lease that is held for this long, once, with the borrower's name and stack, and again if it comes back.
     * Timeouts then also say who holds the items. Each borrow records a stack trace, so it is off by default.
     */
    public PoolBuilder<T> leakThreshold(Duration threshold) {
        leakThreshold = positive("leakThreshold", threshold);
        return this;
    }

    /** Adds a listener that hears of the first items too. See {@link PoolControl#addListener}. */
    public PoolBuilder<T> listener(PoolListener listener) {
        listeners.add(Objects.requireNonNull(listener, "listener"));
        return this;
    }

    /**
     * Tests an item before it is lent, unless it comes straight from the factory. One that fails is destroyed, and the
     * caller gets another.
     */
    public PoolBuilder<T> validate(Check<? super T> check) {
        Objects.requireNonNull(check, "check");
        validate = once("validate", validate, UserCode.blocking(check::test));
        return this;
    }

    /** As {@link #validate}, for a test that does not block. */
    public PoolBuilder<T> validateAsync(Function<? super T, ? extends CompletionStage<Boolean>> check) {
        Objects.requireNonNull(check, "check");
        validate = once("validate", validate, UserCode.async(check::apply));
        return this;
    }

    /**
     * Validates only the items that match, so that the others are lent with no change of thread. The condition runs on
     * callers' threads: it must be quick and change nothing. Throwing counts as a match.
     */
    public PoolBuilder<T> validateWhen(Predicate<? super T> condition) {
        validateWhen = Objects.requireNonNull(condition, "condition");
        return this;
    }

    /** Cleans an item that comes back to be lent again. It may block. If it throws, that is logged and the item destroyed. */
    public PoolBuilder<T> reset(Hook<? super T> hook) {
        reset = once("reset", reset, UserCode.of(hook));
        return this;
    }

    /** As {@link #reset}, for a hook that does not block. */
    public PoolBuilder<T> resetAsync(Function<? super T, ? extends CompletionStage<?>> hook) {
        Objects.requireNonNull(hook, "hook");
        reset = once("reset", reset, UserCode.async(hook::apply));
        return this;
    }

    /** Resets only the items that match. The condition has the duties given at {@link #validateWhen}. */
    public PoolBuilder<T> resetWhen(Predicate<? super T> condition) {
        resetWhen = Objects.requireNonNull(condition, "condition");
        return this;
    }

    /**
     * Disposes of an item, exactly once. It may block, and what it throws is logged. Without this hook, an {@link
     * AutoCloseable} item is closed.
     */
    public PoolBuilder<T> destroy(Hook<? super T> hook) {
        destroy = once("destroy", destroy, UserCode.of(hook));
        return this;
    }

    /** As {@link #destroy}, for a hook that does not block. */
    public PoolBuilder<T> destroyAsync(Function<? super T, ? extends CompletionStage<?>> hook) {
        Objects.requireNonNull(hook, "hook");
        destroy = once("destroy", destroy, UserCode.async(hook::apply));
        return this;
    }

    /**
     * Makes a new pool, which the caller must close, and starts on its {@code minIdle} items without waiting for them.
     *
     * @throws IllegalArgumentException if {@code minIdle} exceeds the default {@code maxSize}, or a condition or
     *     {@code keepalive} has no hook
     */
    public Pool<T> build() {
        int size = maxSize == null ? DEFAULT_MAX_SIZE : maxSize;
        requireFit(minIdle, size);
        require(validateWhen == null || validate != null, "validateWhen needs a hook. Add validate or validateAsync.");
        require(keepalive == Time.NEVER || validate != null, "keepalive needs a hook. Add validate or validateAsync.");
        require(resetWhen == null || reset != null, "resetWhen needs a hook. Add reset or resetAsync.");
        Settings settings = new Settings(
                name,
                size,
                minIdle,
                maxWaiters,
                maxAbandoned == null ? (int) Math.min((long) size + DEFAULT_PROBES, Integer.MAX_VALUE) : maxAbandoned,
                acquireTimeout,
                createTimeout,
                hookTimeout,
                closeTimeout,
                idleTimeout,
                maxLifetime,
                lifetimeJitter,
                keepalive,
                maxCreating,
                leakThreshold);
        return new SlotPool<>(Coordinator.start(
                settings, new Hooks<>(factory, validate, validateWhen, reset, resetWhen, destroy), listeners));
    }

    private UserCode<T> once(String hook, @Nullable UserCode<T> earlier, UserCode<T> code) {
        if (earlier != null) {
            throw new IllegalArgumentException("The pool already has a " + hook + " hook. Combine the two into one.");
        }
        return code;
    }

    private static void requireFit(int minIdle, int maxSize) {
        if (minIdle > maxSize) {
            throw new IllegalArgumentException("minIdle (" + minIdle + ") must not exceed maxSize (" + maxSize + ").");
        }
    }

    static int atLeast(int least, String option, int value) {
        if (value < least) {
            throw new IllegalArgumentException(option + " must be at least " + least + ", but is " + value + ".");
        }
        return value;
    }

    private static long positive(String option, Duration value) {
        if (Objects.requireNonNull(value, option).isNegative() || value.isZero()) {
            throw new IllegalArgumentException(option + " must be positive, but is " + Time.describe(value) + ".");
        }
        return Time.nanos(value);
    }

    private static void require(boolean condition, String problem) {
        if (!condition) {
            throw new IllegalArgumentException(problem);
        }
    }
}
