package dev.cistern.services;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;

/** Answers {@code GET /health} with each component's status and checks, of which the worst decides. */
final class HealthPage {
    private final List<Hosted> components;
    private final Map<String, Probe> probes = new LinkedHashMap<>();

    HealthPage(List<Hosted> components, ServiceSettings settings, ExecutorService threads) {
        this.components = components;
        components.forEach(hosted ->
                hosted.checks.forEach((name, check) -> probes.put(name, new Probe(name, check, settings, threads))));
    }

    CompletableFuture<Map<String, Health>> ask() {
        Map<String, CompletableFuture<Health>> asked = new LinkedHashMap<>();
        for (Hosted hosted : components) {
            Component.Status status = hosted.status;
            Health.Status level = status == Component.Status.RUNNING ? Health.Status.OK : Health.Status.ERROR;
            asked.put(hosted.component.name, CompletableFuture.completedFuture(new Health(level, status.name())));
        }
        probes.forEach((name, probe) -> asked.put(name, probe.ask()));
        return CompletableFuture.allOf(asked.values().toArray(CompletableFuture<?>[]::new))
                .thenApply(all -> {
                    Map<String, Health> found = new LinkedHashMap<>();
                    asked.forEach((name, health) -> found.put(name, health.join()));
                    return Collections.unmodifiableMap(found);
                });
    }

    static Response render(Map<String, Health> found, Encoding json) {
        Health.Status worst = found.values().stream()
                .map(Health::status)
                .max(Comparator.naturalOrder())
                .orElse(Health.Status.OK);
        List<Object> checks = new ArrayList<>();
        found.forEach((name, health) ->
                checks.add(Encoding.fields("name", name, "status", health.status(), "details", health.details())));
        int status = switch (worst) {
            case OK -> 200;
            case WARNING -> 429;
            case ERROR -> 500;
        };
        return json.response(status, Encoding.fields("status", worst, "checks", checks));
    }
}
