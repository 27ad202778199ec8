package dev.cistern.services;

import java.net.URI;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;

/** See {@link Discovery#inProcess}. */
final class InProcessDiscovery implements Discovery {
    private final Map<String, List<Instance>> instances = new ConcurrentHashMap<>();

    @Override
    public Watch watch(String component) {
        List<Instance> known = instancesOf(component);
        return () -> List.copyOf(known);
    }

    @Override
    public AutoCloseable register(String component, URI url) {
        return add(component, Instance.at(url.toString()));
    }

    AutoCloseable add(String component, Instance instance) {
        instancesOf(component).add(instance);
        return () -> instancesOf(component).remove(instance);
    }

    private List<Instance> instancesOf(String component) {
        return instances.computeIfAbsent(component, unused -> new CopyOnWriteArrayList<>());
    }
}
