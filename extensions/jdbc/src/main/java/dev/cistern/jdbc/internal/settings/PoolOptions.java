package dev.cistern.jdbc.internal.settings;

import static dev.cistern.jdbc.internal.settings.Durations.describe;
import static java.util.Objects.requireNonNullElse;

import dev.cistern.jdbc.internal.Log;
import dev.cistern.pool.PoolBuilder;
import dev.cistern.pool.PoolListener;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** A builder's options for the pool. Null is "not set": such an option gives way to those that are. Zero is off. */
public final class PoolOptions {
    static final int DEFAULT_MAX_SIZE = 10;
    static final Duration DEFAULT_IDLE_TIMEOUT = Duration.ofMinutes(10);
    static final Duration DEFAULT_MAX_LIFETIME = Duration.ofMinutes(30);

    private static final Duration DEFAULT_KEEPALIVE = Duration.ofMinutes(2);
    private static final Duration DEFAULT_VALIDATION_TIMEOUT = Duration.ofSeconds(5);
    private static final double LIFETIME_JITTER = 0.25;

    public final List<PoolListener> listeners = new ArrayList<>();
    public int maxWaiters = Integer.MAX_VALUE;
    public Duration acquireTimeout = Duration.ofSeconds(30);
    public Duration closeTimeout = Duration.ofSeconds(5);
    public Duration leakThreshold = Duration.ZERO;

    public @Nullable String name;

    public @Nullable Integer maxSize;

    public @Nullable Integer minIdle;

    public @Nullable Duration validationTimeout;

    public @Nullable Duration idleTimeout;

    public @Nullable Duration maxLifetime;

    public @Nullable Duration keepalive;

    static boolean outlives(Duration time, Duration lifetime) {
        return !lifetime.isZero() && time.compareTo(lifetime) >= 0;
    }

    /** How long one attempt to connect may take: {@code acquireTimeout} in the whole seconds that drivers count in. */
    public Duration connectLimit() {
        return Durations.roundedUp(acquireTimeout);
    }

    public Duration effectiveValidationTimeout() {
        Duration limit = connectLimit();
        return requireNonNullElse(
                validationTimeout,
                limit.compareTo(DEFAULT_VALIDATION_TIMEOUT) < 0 ? limit : DEFAULT_VALIDATION_TIMEOUT);
    }

    public void check(SettingsReport problems) {
        if (minIdle != null && maxSize != null && minIdle > maxSize) {
            problems.add("minIdle (" + minIdle + ") must not exceed maxSize (" + maxSize + ").");
        }
        checkShorterThanLifetime("idleTimeout", idleTimeout, problems);
        checkShorterThanLifetime("keepalive", keepalive, problems);
    }

    public void warnIfNothingCanIdle(String poolName) {
        if (ready() == size() && !idle().isZero() && !idle().equals(DEFAULT_IDLE_TIMEOUT)) {
            Log.warn("Pool \"" + poolName + "\" keeps all its connections, so idleTimeout has no effect."
                    + " Set minIdle below maxSize.");
        }
    }

    public void applyTo(PoolBuilder<?> pool, String poolName) {
        pool.name(poolName)
                .maxSize(size())
                .minIdle(ready())
                .maxWaiters(maxWaiters)
                .acquireTimeout(acquireTimeout)
                .createTimeout(connectLimit())
                .hookTimeout(effectiveValidationTimeout())
                .closeTimeout(closeTimeout)
                .lifetimeJitter(LIFETIME_JITTER);
        unlessOff(idle(), pool::idleTimeout);
        unlessOff(requireNonNullElse(maxLifetime, DEFAULT_MAX_LIFETIME), pool::maxLifetime);
        unlessOff(requireNonNullElse(keepalive, DEFAULT_KEEPALIVE), pool::keepalive);
        unlessOff(leakThreshold, pool::leakThreshold);
        listeners.forEach(pool::listener);
    }

    private int size() {
        return requireNonNullElse(maxSize, Math.max(DEFAULT_MAX_SIZE, requireNonNullElse(minIdle, 0)));
    }

    private int ready() {
        return requireNonNullElse(minIdle, size());
    }

    private Duration idle() {
        return requireNonNullElse(idleTimeout, DEFAULT_IDLE_TIMEOUT);
    }

    private void checkShorterThanLifetime(String option, @Nullable Duration time, SettingsReport problems) {
        if (time != null && maxLifetime != null && outlives(time, maxLifetime)) {
            problems.add(option + " (" + describe(time) + ") must be shorter than maxLifetime (" + describe(maxLifetime)
                    + "), or no connection lives to see it. Zero turns it off.");
        }
    }

    private static void unlessOff(Duration time, Consumer<Duration> option) {
        if (!time.isZero()) {
            option.accept(time);
        }
    }
}
