package dev.cistern.services;

import com.fasterxml.jackson.databind.JsonNode;
import dev.cistern.pool.internal.support.Futures;
import java.net.URI;
import java.time.Duration;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.atomic.AtomicBoolean;

/** Follows a component's healthy instances with blocking queries. */
final class ConsulWatch implements Discovery.Watch {
    private static final Duration PACE = Duration.ofMillis(100);

    private final ConsulAgent agent;
    private final String component;
    private final String query;
    private final Duration wait;
    private final ConsulLoop loop;
    private final CompletableFuture<Boolean> asked = new CompletableFuture<>();
    private final AtomicBoolean closed = new AtomicBoolean();
    private volatile List<Instance> instances = List.of();

    // The rest belongs to the loop's thread.
    private long index;
    private long doubtedUntil = System.nanoTime();
    private Set<String> skipped = Set.of();

    ConsulWatch(ConsulAgent agent, String component, Duration interval) {
        this.agent = agent;
        this.component = Names.printable(component);
        query = ConsulAgent.path("/v1/health/service", component) + "?passing=true";
        wait = interval.multipliedBy(3);
        loop = new ConsulLoop(
                "The last known instances of " + this.component + " stay in use.", PACE, interval, this::poll);
    }

    ConsulWatch start() {
        agent.retain();
        loop.start(Duration.ZERO);
        try {
            asked.join();
            return this;
        } catch (CompletionException refused) {
            close();
            throw new TransportException(
                    "Cannot watch " + component + ". "
                            + Futures.unwrapped(refused).getMessage(),
                    false,
                    null);
        }
    }

    @Override
    public List<Instance> instances() {
        return instances;
    }

    @Override
    public void close() {
        if (!closed.getAndSet(true)) {
            loop.stop();
            agent.release();
        }
    }

    private void poll() throws InterruptedException {
        long sent = index;
        // After a failure it starts afresh: an agent that has restarted would sit out the wait for an index that high.
        index = 0;
        try {
            Response response = ask(sent);
            if (response.status() == 403 && asked.completeExceptionally(agent.refusal(response))) {
                return;
            }
            long received = indexOf(agent.accepted(response));
            List<Instance> found = instancesIn(response);
            boolean wentBack = Math.max(1, received) < sent;
            // An agent that has lost its state lists nobody until servers have registered again and been checked.
            if (wentBack || (sent == 0 && !instances.isEmpty())) {
                doubtedUntil = System.nanoTime() + wait.toNanos();
            }
            if (!found.isEmpty() || System.nanoTime() - doubtedUntil >= 0) {
                instances = found;
            }
            index = wentBack ? 0 : Math.max(1, received);
        } finally {
            asked.complete(true);
        }
    }

    private Response ask(long after) throws InterruptedException {
        if (after == 0) {
            return agent.get(query, ConsulAgent.PROMPTLY);
        }
        // The agent adds up to a sixteenth to the wait.
        Duration limit = wait.plus(wait.dividedBy(4)).plusSeconds(1);
        return agent.get(query + "&index=" + after + "&wait=" + wait.toMillis() + "ms", limit);
    }

    private long indexOf(Response response) {
        String header = response.headers().getOrDefault("X-Consul-Index", "");
        if (!header.matches("[0-9]{1,18}")) {
            throw garbage("It has no X-Consul-Index.");
        }
        return Long.parseLong(header);
    }

    private List<Instance> instancesIn(Response response) {
        Map<String, Instance> found = new TreeMap<>();
        Set<String> unusable = new HashSet<>();
        for (JsonNode entry : entriesIn(response)) {
            JsonNode service = entry.path("Service");
            // An ID is unique only on its node.
            String id = entry.path("Node").path("Node").asText() + "/"
                    + service.path("ID").asText();
            Map<String, URI> urls =
                    ConsulChannels.read(service.path("Meta").path("channels").asText());
            if (service.path("ID").isTextual() && !urls.isEmpty()) {
                found.put(id, Instance.of(id, urls));
            } else if (unusable.add(id) && !skipped.contains(id)) {
                Log.warn(
                        "The instance " + agent.quote(id) + " of " + component + " in " + agent
                                + " is skipped. It needs an ID, and an HTTP URL in Meta.channels.",
                        null);
            }
        }
        skipped = unusable;
        return List.copyOf(found.values());
    }

    private JsonNode entriesIn(Response response) {
        JsonNode entries;
        try {
            entries = agent.json.read(response.body(), in -> {
                JsonNode tree = in.readValueAsTree();
                agent.json.expectEnd(in);
                return tree;
            });
        } catch (Malformed e) {
            throw garbage(String.valueOf(e.getMessage()));
        }
        if (entries == null || !entries.isArray() || (!entries.isEmpty() && entries.findValue("Service") == null)) {
            throw garbage("It is no list of instances.");
        }
        return entries;
    }

    private TransportException garbage(String reason) {
        return new TransportException("The answer of " + agent + " cannot be read. " + reason, true, null);
    }
}
