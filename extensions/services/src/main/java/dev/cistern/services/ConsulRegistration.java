package dev.cistern.services;

import java.net.URI;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicBoolean;

/** Keeps one instance registered with an agent until it is closed. */
final class ConsulRegistration implements AutoCloseable {
    private final ConsulAgent agent;
    private final String id;
    private final String lookUp;
    private final byte[] definition;
    private final Duration interval;
    private final ConsulLoop loop;
    private final AtomicBoolean closed = new AtomicBoolean();

    ConsulRegistration(ConsulAgent agent, String component, URI url, Duration interval) {
        Instance.requireCallable(url);
        String address = url.getHost().replaceAll("[\\[\\]]", "");
        int port = url.getPort() >= 0 ? url.getPort() : url.getScheme().equalsIgnoreCase("https") ? 443 : 80;
        this.agent = agent;
        this.interval = interval;
        id = address + ":" + port + ":" + component;
        lookUp = ConsulAgent.path("/v1/agent/service", id);
        long millis = interval.toMillis();
        Map<String, String> check = Map.ofEntries(
                Map.entry("HTTP", url + Services.HEALTH_PATH),
                Map.entry("Interval", millis % 1000 == 0 ? millis / 1000 + "s" : millis + "ms"),
                Map.entry("Timeout", "3s"),
                Map.entry("DeregisterCriticalServiceAfter", "5m"));
        Map<String, Object> service = Map.ofEntries(
                Map.entry("Name", component),
                Map.entry("ID", id),
                Map.entry("Address", address),
                Map.entry("Port", port),
                Map.entry("Tags", List.of("component")),
                Map.entry("Meta", Map.of("channels", ConsulChannels.write(url))),
                Map.entry("Check", check));
        definition = agent.json.write(out -> out.writeObject(service));
        loop = new ConsulLoop("The registration of " + id + " cannot be confirmed.", interval, interval, this::renew);
    }

    ConsulRegistration start() {
        agent.retain();
        try {
            register();
            loop.start(interval);
            return this;
        } catch (RuntimeException | Error e) {
            agent.release();
            throw e;
        }
    }

    private void register() {
        agent.accepted(agent.put("/v1/agent/service/register", definition));
    }

    /** Asks first, because to register again would restart the health check. */
    private void renew() throws InterruptedException {
        Response known = agent.get(lookUp, ConsulAgent.PROMPTLY);
        if (known.status() == 404) {
            register();
        } else {
            agent.accepted(known);
        }
    }

    @Override
    public void close() {
        if (closed.getAndSet(true)) {
            return;
        }
        try {
            loop.stop();
            Response response = agent.put(ConsulAgent.path("/v1/agent/service/deregister", id), new byte[0]);
            // For an instance that it does not know, Consul 1.7 answers 500.
            if (response.status() != 404
                    && !new String(response.body(), StandardCharsets.UTF_8).startsWith("Unknown service")) {
                agent.accepted(response);
            }
        } finally {
            agent.release();
        }
    }
}
