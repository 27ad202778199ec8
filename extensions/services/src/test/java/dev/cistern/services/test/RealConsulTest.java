package dev.cistern.services.test;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Path;
import java.time.Duration;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;

/** Runs with {@code -Dconsul.binary=PATH}. The agents log to {@code target/consul.log}. */
@EnabledIfSystemProperty(named = "consul.binary", matches = ".+")
class RealConsulTest extends ConsulContract {
    RealConsulTest() throws IOException {
        super(new DevAgent(), Duration.ofSeconds(1));
    }

    /** Keeps its state in memory, and talks to nothing but loopback. */
    private static final class DevAgent implements Agent {
        private static final String SETTINGS = """
                node_name = "test"
                bind_addr = "127.0.0.1"
                client_addr = "127.0.0.1"
                disable_update_check = true
                connect { enabled = false }
                ports { http = %d, server = %d, serf_lan = %d, serf_wan = -1, dns = -1, grpc = -1, https = -1 }
                acl { enabled = true, default_policy = "deny", tokens { master = "%4$s", agent = "%4$s" } }
                """;

        private final String url;
        private final String settings;
        private Process process;

        DevAgent() throws IOException {
            InetAddress loopback = InetAddress.getLoopbackAddress();
            try (ServerSocket http = new ServerSocket(0, 1, loopback);
                    ServerSocket rpc = new ServerSocket(0, 1, loopback);
                    ServerSocket gossip = new ServerSocket(0, 1, loopback)) {
                url = "http://127.0.0.1:" + http.getLocalPort();
                settings = SETTINGS.formatted(http.getLocalPort(), rpc.getLocalPort(), gossip.getLocalPort(), TOKEN);
            }
        }

        @Override
        public String start() throws Exception {
            process = new ProcessBuilder(System.getProperty("consul.binary"), "agent", "-dev", "-hcl", settings)
                    .redirectErrorStream(true)
                    .redirectOutput(ProcessBuilder.Redirect.appendTo(
                            Path.of("target", "consul.log").toFile()))
                    .start();
            HttpClient client =
                    HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();
            HttpRequest itself = HttpRequest.newBuilder(URI.create(url + "/v1/health/service/consul?passing=true"))
                    .header("X-Consul-Token", TOKEN)
                    .build();
            eventually("the agent is ready", () -> {
                assertThat(process.isAlive()).as("the agent runs").isTrue();
                try {
                    return client.send(itself, HttpResponse.BodyHandlers.ofString())
                            .body()
                            .contains("serfHealth");
                } catch (IOException notYet) {
                    return false;
                }
            });
            return url;
        }

        @Override
        public void stop() throws InterruptedException {
            if (process != null) {
                process.destroyForcibly().waitFor();
            }
        }
    }
}
