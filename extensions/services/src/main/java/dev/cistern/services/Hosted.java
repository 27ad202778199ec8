package dev.cistern.services;

import dev.cistern.container.Resolver;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** A component in the container that serves it. */
final class Hosted {
    final Component component;
    final Map<String, HealthCheck> checks = new LinkedHashMap<>();
    volatile Component.Status status = Component.Status.STARTING;

    private final List<AutoCloseable> startHooks;
    private final List<AutoCloseable> stopHooks;

    Hosted(Component component, Resolver resolver) {
        this.component = component;
        startHooks =
                component.startHooks.stream().map(hook -> hook.in(resolver)).toList();
        stopHooks = component.stopHooks.stream().map(hook -> hook.in(resolver)).toList();
        for (Component.Use<?, HealthCheck> check : component.checks) {
            if (checks.put(component.name + ":" + check.name(), check.in(resolver)) != null) {
                throw new IllegalArgumentException(
                        "Two health checks of " + component + " are named " + check.name() + ".");
            }
        }
    }

    void start() throws Exception {
        for (AutoCloseable hook : startHooks) {
            hook.close();
        }
        status = Component.Status.RUNNING;
    }

    void stop() throws Exception {
        boolean started = status == Component.Status.RUNNING;
        status = Component.Status.STOPPED;
        if (started) {
            runFrom(0);
        }
    }

    /** The later ones first, and each whatever the others throw. */
    private void runFrom(int index) throws Exception {
        if (index < stopHooks.size()) {
            AutoCloseable hook = stopHooks.get(index);
            try (hook) {
                runFrom(index + 1);
            }
        }
    }
}
