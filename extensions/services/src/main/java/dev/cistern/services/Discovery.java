package dev.cistern.services;

import java.net.URI;
import java.util.List;
import java.util.stream.Stream;

/** Knows where components run. If one is bound, servers register with it, and clients that are given no URL ask it. */
public interface Discovery {
    /** A fixed list, for any component. Registering with it does nothing. */
    static Discovery of(String... urls) {
        List<Instance> instances = Stream.of(urls).map(Instance::at).distinct().toList();
        if (instances.isEmpty()) {
            throw new IllegalArgumentException("Give at least one URL.");
        }
        return component -> () -> instances;
    }

    /** A new directory in memory, for the containers of one process that are given it. It also serves {@link Channel#local}. */
    static Discovery inProcess() {
        return new InProcessDiscovery();
    }

    /** Begins to follow a component, and may block a short while for its first instances. The caller closes the watch. */
    Watch watch(String component);

    /** Announces that the component is served under the URL, until the caller closes the result. Both may block. */
    default AutoCloseable register(String component, URI url) throws Exception {
        return () -> {};
    }

    /** The instances of one component. It is safe for any thread. */
    @FunctionalInterface
    interface Watch extends AutoCloseable {
        /** Those last known, in a steady order. It must not block. */
        List<Instance> instances();

        @Override
        default void close() {}
    }
}
