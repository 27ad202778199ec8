package dev.cistern.services.test;

import static dev.cistern.services.test.ConsulContract.TOKEN;
import static dev.cistern.services.test.ConsulContract.urlsIn;
import static dev.cistern.services.test.ConsulImitation.reply;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import com.sun.net.httpserver.HttpsConfigurator;
import com.sun.net.httpserver.HttpsServer;
import dev.cistern.services.Consul;
import dev.cistern.services.Discovery;
import dev.cistern.services.Instance;
import dev.cistern.services.TransportException;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.URI;
import java.nio.file.Path;
import java.security.KeyStore;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import javax.net.ssl.KeyManagerFactory;
import javax.net.ssl.SSLContext;
import javax.net.ssl.TrustManagerFactory;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;

/** The test plays the agent, one request at a time. Nothing calls the URLs of its instances. */
class ConsulProtocolTest {
    private static final ObjectMapper JSON = new ObjectMapper();
    private static final String A = "http://a.invalid";
    private static final String B = "http://b.invalid";

    @RegisterExtension
    final ConsulWarnings warnings = new ConsulWarnings();

    private final BlockingQueue<HttpExchange> requests = new LinkedBlockingQueue<>();
    private HttpServer server;
    private Consul consul;
    private Discovery.Watch watch = List::of;
    private HttpExchange pending;

    @BeforeEach
    void listen() throws IOException {
        server = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
        server.createContext("/", requests::add);
        server.start();
        consul = Consul.at("http://127.0.0.1:" + server.getAddress().getPort()).token(TOKEN);
    }

    @AfterEach
    void stop() {
        watch.close();
        server.stop(0);
    }

    private static String entry(String node, String id, String channels) {
        return """
                {"Node": {"Node": "%s"}, "Service": {"ID": "%s", "Meta": {"channels": "%s"}}}""".formatted(node, id, channels);
    }

    private static String listOf(String... urls) {
        return Stream.of(urls)
                .map(url -> entry("n", url, "dispatch-json(" + url + ")"))
                .collect(Collectors.joining(",", "[", "]"));
    }

    private void beginWatch(Consul agent, String firstAnswer) throws Exception {
        CompletableFuture<Discovery.Watch> begun = CompletableFuture.supplyAsync(() -> agent.watch("warehouse"));
        pending = requests.take();
        assertThat(pending.getRequestURI()).hasToString("/v1/health/service/warehouse?passing=true");
        answer(200, "7", firstAnswer);
        watch = begun.get();
    }

    /** Gives the query of the next request, whose coming shows that the answer has been dealt with. */
    private String answer(int status, String index, String body) throws InterruptedException {
        pending.getResponseHeaders().set("X-Consul-Index", index);
        try {
            reply(pending, status, body);
        } catch (IOException hungUp) {
            assertThat(body.length()).isGreaterThan(16 << 20);
        }
        pending = requests.take();
        return pending.getRequestURI().getQuery();
    }

    private JsonNode definitionOf(String url) throws Exception {
        CompletableFuture<Void> done = CompletableFuture.runAsync(() -> {
            try {
                consul.register("warehouse", URI.create(url)).close();
            } catch (Exception e) {
                throw new AssertionError(e);
            }
        });
        HttpExchange register = requests.take();
        JsonNode definition = JSON.readTree(register.getRequestBody());
        reply(register, 200, "");
        HttpExchange deregister = requests.take();
        assertThat(deregister.getRequestURI())
                .hasPath("/v1/agent/service/deregister/" + definition.get("ID").asText());
        reply(deregister, 500, "Unknown service, which is no error.");
        done.get();
        return definition;
    }

    @Test
    void aRegistrationHasTheFormThatAspyxReads() throws Exception {
        assertThat(definitionOf("http://a.invalid:81/shop/")).isEqualTo(JSON.readTree("""
                {"Name": "warehouse", "ID": "a.invalid:81:warehouse", "Address": "a.invalid", "Port": 81,
                 "Tags": ["component"],
                 "Meta": {"channels": "dispatch-json(http://a.invalid:81/shop),dispatch-msgpack(http://a.invalid:81/shop)"},
                 "Check": {"HTTP": "http://a.invalid:81/shop/health", "Interval": "10s", "Timeout": "3s",
                           "DeregisterCriticalServiceAfter": "5m"}}"""));
        assertThat(definitionOf("https://[2001:db8::1]").get("ID").asText()).isEqualTo("2001:db8::1:443:warehouse");
    }

    @Test
    void whatCannotWorkIsRefusedBeforeAnythingIsSent() {
        for (String host : List.of("0.0.0.0", "[::]", "[0:0:0:0:0:0:0:0]")) {
            assertThatIllegalArgumentException()
                    .isThrownBy(() -> consul.register("warehouse", URI.create("http://" + host + ":81")))
                    .withMessageContaining("nobody can call the address " + host);
        }
        assertThatIllegalArgumentException().isThrownBy(() -> consul.register("warehouse", URI.create(A + "/a,b")));
        assertThatIllegalArgumentException().isThrownBy(() -> consul.watch(".."));
        assertThatIllegalArgumentException().isThrownBy(() -> consul.interval(Duration.ZERO));
        assertThatIllegalArgumentException()
                .isThrownBy(() -> consul.token(TOKEN + "\n"))
                .withMessageNotContaining(TOKEN);
        assertThatIllegalArgumentException()
                .isThrownBy(() -> Consul.at(A + "?token=" + TOKEN))
                .withMessageNotContaining(TOKEN);
        assertThat(requests).isEmpty();
    }

    @Test
    void theIndexIsSentBackStartsAgainIfItFallsAndIsAtLeastOne() throws Exception {
        long start = System.nanoTime();
        beginWatch(consul, "[]");

        assertThat(answer(200, "9", "[]")).isEqualTo("passing=true&index=9&wait=30000ms");
        assertThat(answer(200, "9", "[]")).contains("index=9&");
        assertThat(answer(200, "3", "[]")).isEqualTo("passing=true");
        assertThat(answer(200, "0", "[]")).contains("index=1&");
        assertThat(answer(200, "0", "[]")).contains("index=1&");
        assertThat(Duration.ofNanos(System.nanoTime() - start)).isGreaterThan(Duration.ofMillis(6 * 100));
    }

    @Test
    void garbageKeepsTheInstancesAndIsReportedOnceWithoutTheToken() throws Exception {
        beginWatch(consul.interval(Duration.ofMillis(100)), listOf(B, A));

        assertThat(answer(502, "8", "X-Consul-Token: " + TOKEN)).isEqualTo("passing=true");
        assertThat(answer(200, "none", listOf(A))).isEqualTo("passing=true");
        for (String body : List.of(
                "",
                "<html>",
                "null",
                "{}",
                "[1]",
                listOf(A) + "]",
                "[".repeat(5000),
                listOf(A) + " ".repeat(16 << 20))) {
            assertThat(answer(200, "8", body)).isEqualTo("passing=true");
            assertThat(urlsIn(watch)).containsExactly(A, B);
        }
        assertThat(warnings.all())
                .containsExactly("The last known instances of warehouse stay in use. " + consul
                        + " answered HTTP 502 (X-Consul-Token: <token>).");

        answer(200, "8", listOf(B));
        assertThat(urlsIn(watch)).containsExactly(B);
    }

    @Test
    void failuresAreTriedAgainEverMoreSlowly() throws Exception {
        beginWatch(consul, "[]");
        answer(500, "7", "No cluster leader");

        long start = System.nanoTime();
        answer(500, "7", "No cluster leader");
        assertThat(Duration.ofNanos(System.nanoTime() - start)).isGreaterThan(Duration.ofMillis(200));
    }

    @Test
    void aQueryThatOutlastsItsWaitIsGivenUp() throws Exception {
        beginWatch(consul.interval(Duration.ofMillis(100)), listOf(A));

        assertThat(requests.take().getRequestURI()).hasQuery("passing=true");
        assertThat(warnings.all()).singleElement().asString().contains("did not answer");
        assertThat(urlsIn(watch)).containsExactly(A);
    }

    @Test
    void anEmptyListFromAnAgentThatLostItsStateIsBelievedOnlyAfterAWhile() throws Exception {
        beginWatch(consul.interval(Duration.ofMillis(100)), listOf(A));

        long start = System.nanoTime();
        while (!watch.instances().isEmpty()) {
            answer(200, "2", "[]");
        }
        assertThat(Duration.ofNanos(System.nanoTime() - start)).isGreaterThan(Duration.ofMillis(3 * 100));

        answer(200, "3", listOf(A));
        answer(200, "4", "[]");
        assertThat(watch.instances()).isEmpty();
    }

    @Test
    void aMalformedEntryIsSkippedWithOneWarning() throws Exception {
        String entries = List.of(
                        entry("two", "same", "local(), dispatch-json(" + B + "),rest(" + B + "/api),own(tcp://b:1)"),
                        entry("one", "same", "dispatch-json(" + A + ")"),
                        entry("one", "odd", "dispatch-json(file:///a)"),
                        "{\"Service\": {\"ID\": \"bare\", \"Meta\": null}}")
                .toString();
        beginWatch(consul, entries);
        answer(200, "8", entries);

        assertThat(watch.instances()).map(Instance::id).containsExactly("one/same", "two/same");
        assertThat(watch.instances())
                .map(instance -> instance.url("rest").orElseThrow().toString())
                .containsExactly(A, B + "/api");
        assertThat(warnings.all())
                .satisfiesExactly(
                        first -> assertThat(first).startsWith("The instance one/odd of warehouse"),
                        second -> assertThat(second).startsWith("The instance /bare of warehouse"));
    }

    @Test
    void closingDoesNotWaitForTheQueryAndLeavesNoThread() throws Exception {
        Set<Thread> before = Thread.getAllStackTraces().keySet();
        beginWatch(consul.interval(Duration.ofMinutes(1)), "[]");
        definitionOf(A);
        Set<Thread> started = new HashSet<>(Thread.getAllStackTraces().keySet());
        started.removeIf(thread -> before.contains(thread) || !thread.getName().matches("cistern.*|I/O.*"));
        assertThat(started).map(Thread::getName).contains("cistern-consul");

        watch.close();

        for (Thread thread : started) {
            thread.join();
        }
        assertThat(warnings.all()).isEmpty();
    }

    @Test
    void anHttpsAgentMustBeTrusted(@TempDir Path folder) throws Exception {
        SSLContext tls = selfSigned(folder.resolve("agent.p12"));
        HttpsServer secure = HttpsServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
        secure.setHttpsConfigurator(new HttpsConfigurator(tls));
        secure.createContext("/", requests::add);
        secure.start();
        server.stop(0);
        server = secure;
        Consul agent = Consul.at("https://127.0.0.1:" + secure.getAddress().getPort());

        assertThatThrownBy(() -> agent.register("warehouse", URI.create(A))).isInstanceOf(TransportException.class);
        assertThat(requests).isEmpty();
        beginWatch(agent.tls(tls), listOf(A));
        assertThat(urlsIn(watch)).containsExactly(A);
    }

    private static SSLContext selfSigned(Path file) throws Exception {
        List<String> command = new ArrayList<>(List.of(
                Path.of(System.getProperty("java.home"), "bin", "keytool").toString(), "-keystore", file.toString()));
        command.addAll(
                List.of("-genkeypair -keyalg EC -storepass secret -dname CN=agent -ext san=ip:127.0.0.1".split(" ")));
        assertThat(new ProcessBuilder(command).start().waitFor()).isZero();
        KeyStore store = KeyStore.getInstance(file.toFile(), "secret".toCharArray());
        KeyManagerFactory keys = KeyManagerFactory.getInstance("PKIX");
        keys.init(store, "secret".toCharArray());
        TrustManagerFactory trust = TrustManagerFactory.getInstance("PKIX");
        trust.init(store);
        SSLContext tls = SSLContext.getInstance("TLS");
        tls.init(keys.getKeyManagers(), trust.getTrustManagers(), null);
        return tls;
    }
}
