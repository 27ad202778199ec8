package dev.cistern.services.test;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.net.HttpURLConnection;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.Proxy;
import java.net.URI;
import java.nio.charset.StandardCharsets;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The four endpoints that discovery uses, as Consul's API docs describe them. It checks health every 50 ms. */
final class ConsulImitation implements ConsulContract.Agent {
    private static final ObjectMapper JSON = new ObjectMapper();
    private static final Pattern ROUTE = Pattern.compile(
            "(PUT /v1/agent/service/register|PUT /v1/agent/service/deregister/|GET /v1/agent/service/|GET /v1/health/service/)(.*)");
    private static final Pattern BLOCKING = Pattern.compile(".*index=(\\d+)&wait=(\\d+)ms");

    private final Map<String, JsonNode> services = new ConcurrentHashMap<>();
    private final Set<String> passing = new HashSet<>();
    private long index;
    private int port;
    private HttpServer server;
    private ScheduledExecutorService threads;

    static void reply(HttpExchange exchange, int status, String body) throws IOException {
        byte[] bytes = body.getBytes(StandardCharsets.UTF_8);
        try (exchange) {
            exchange.sendResponseHeaders(status, bytes.length == 0 ? -1 : bytes.length);
            exchange.getResponseBody().write(bytes);
        }
    }

    @Override
    public synchronized String start() throws IOException {
        services.clear();
        passing.clear();
        index = 1;
        threads = Executors.newScheduledThreadPool(16);
        threads.scheduleWithFixedDelay(() -> services.forEach(this::check), 0, 50, TimeUnit.MILLISECONDS);
        server = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), port), 0);
        server.setExecutor(threads);
        server.createContext("/", this::answer);
        server.start();
        port = server.getAddress().getPort();
        return "http://127.0.0.1:" + port;
    }

    @Override
    public void stop() throws InterruptedException {
        server.stop(0);
        threads.shutdownNow();
        threads.awaitTermination(10, TimeUnit.SECONDS);
    }

    private synchronized void answer(HttpExchange exchange) throws IOException {
        Matcher route = ROUTE.matcher(
                exchange.getRequestMethod() + " " + exchange.getRequestURI().getPath());
        if (!ConsulContract.TOKEN.equals(exchange.getRequestHeaders().getFirst("X-Consul-Token"))) {
            reply(exchange, 403, "ACL not found");
            return;
        }
        switch (route.matches() ? route.group(1) : "") {
            case "PUT /v1/agent/service/register" -> {
                JsonNode service = JSON.readTree(exchange.getRequestBody());
                services.put(service.get("ID").asText(), service);
                passing.remove(service.get("ID").asText());
                changed();
                reply(exchange, 200, "");
            }
            case "PUT /v1/agent/service/deregister/" -> {
                boolean known = services.remove(route.group(2)) != null;
                changed();
                reply(exchange, known ? 200 : 404, "");
            }
            case "GET /v1/agent/service/" -> reply(exchange, services.containsKey(route.group(2)) ? 200 : 404, "{}");
            case "GET /v1/health/service/" -> list(exchange, route.group(2));
            default -> reply(exchange, 405, "");
        }
    }

    private synchronized void list(HttpExchange exchange, String name) throws IOException {
        String query = exchange.getRequestURI().getQuery();
        Matcher blocking = BLOCKING.matcher(query);
        if (blocking.matches()) {
            long end = System.nanoTime() + TimeUnit.MILLISECONDS.toNanos(Long.parseLong(blocking.group(2))) * 17 / 16;
            try {
                while (index <= Long.parseLong(blocking.group(1)) && end - System.nanoTime() > 0) {
                    TimeUnit.NANOSECONDS.timedWait(this, end - System.nanoTime());
                }
            } catch (InterruptedException stopped) {
                return;
            }
        }
        List<?> entries = services.values().stream()
                .filter(service -> service.get("Name").asText().equals(name))
                .filter(service -> !query.contains("passing=true")
                        || passing.contains(service.get("ID").asText()))
                .map(service -> Map.of("Node", Map.of("Node", "imitation"), "Service", service))
                .toList();
        exchange.getResponseHeaders().set("X-Consul-Index", Long.toString(index));
        reply(exchange, 200, JSON.writeValueAsString(entries));
    }

    private void check(String id, JsonNode service) {
        boolean passes;
        try {
            HttpURLConnection connection = (HttpURLConnection)
                    URI.create(service.at("/Check/HTTP").asText()).toURL().openConnection(Proxy.NO_PROXY);
            connection.setReadTimeout(3000);
            passes = connection.getResponseCode() / 100 == 2;
            connection.disconnect();
        } catch (IOException e) {
            passes = false;
        }
        synchronized (this) {
            if (passes ? passing.add(id) : passing.remove(id)) {
                changed();
            }
        }
    }

    private synchronized void changed() {
        index++;
        notifyAll();
    }
}
