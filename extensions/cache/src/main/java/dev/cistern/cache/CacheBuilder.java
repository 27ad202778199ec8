package dev.cistern.cache;

import dev.cistern.json.Serialization;
import java.time.Clock;
import java.time.Duration;
import java.util.Objects;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** The settings of a cache. It belongs to one thread, and refuses a bad one with an {@link IllegalArgumentException}. */
public final class CacheBuilder {
    final CacheStore store;
    String namespace = "default";
    Duration storeTimeout = Duration.ofSeconds(2);
    Clock clock = Clock.systemUTC();

    @Nullable
    Consumer<? super CacheFault> listener;

    @Nullable
    Serialization serialization;

    CacheBuilder(CacheStore store) {
        this.store = store;
    }

    /** Keeps this service's entries apart from others in the store. The default is {@code default}. */
    public CacheBuilder namespace(String namespace) {
        this.namespace = Names.check("namespace", namespace);
        return this;
    }

    /** How long one read, write or invalidation may take, up to a day. The default is two seconds. */
    public CacheBuilder storeTimeout(Duration timeout) {
        storeTimeout = Durations.check("store timeout", timeout, Duration.ofDays(1));
        return this;
    }

    /** The clock by which entries expire. The default is the system's. */
    public CacheBuilder clock(Clock clock) {
        this.clock = Objects.requireNonNull(clock, "clock");
        return this;
    }

    /**
     * Is told every fault in place of the log, on any thread, and must not block. If it throws, both that and the fault are
     * logged. A later call replaces the listener.
     */
    public CacheBuilder onFault(Consumer<? super CacheFault> listener) {
        this.listener = Objects.requireNonNull(listener, "listener");
        return this;
    }

    /**
     * Stores results with their classes' own serializers, as in {@code serialization(KotlinSerialization.BINDINGS)}. The cache that
     * {@link Cache#ASPECT} applies needs no such call: it uses what its container has bound.
     */
    public CacheBuilder serialization(Serialization serialization) {
        this.serialization = Objects.requireNonNull(serialization, "serialization");
        return this;
    }

    /** A new cache, which the caller closes. */
    public Cache build() {
        return new Cache(this);
    }
}
