package dev.cistern.services.test;

import static org.assertj.core.api.Assertions.assertThat;

import dev.cistern.container.Container;
import dev.cistern.container.Registry;
import dev.cistern.services.Channel;
import dev.cistern.services.ServiceServer;
import java.io.File;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** With one side in a JVM of its own. */
class ProcessTest {
    @RegisterExtension
    final Apps apps = new Apps();

    @Test
    void aJavaClientNeedsNoKotlinAndEndsOnceItHasClosed() throws Exception {
        Process client = launch(
                Caller.class,
                ".*(kotlin|ktor|cistern-dsl|dsl.target).*",
                apps.serve().url());

        assertThat(client.getInputStream()).hasContent("333");
        assertThat(client.waitFor()).isZero();
    }

    @Test
    void aServerThatIsToldToEndTurnsNewCallsAwayAndFinishesItsOwn() throws Exception {
        Process server = launch(Server.class, "", "");
        try {
            var lines = server.inputReader();
            String url = lines.readLine();
            CompletableFuture<String> call =
                    apps.client(Stock.WAREHOUSE.remote(Channel.json()).at(url)).later(1);
            assertThat(lines.readLine()).isEqualTo("called");

            server.toHandle().destroy();
            int status;
            do {
                status = Apps.send(url + "/health", "GET", "text/plain", new byte[0])
                        .statusCode();
            } while (status == 200);
            server.getOutputStream().close();

            assertThat(status).isEqualTo(503);
            assertThat(call.get()).isEqualTo("finished");
            assertThat(server.waitFor(20, TimeUnit.SECONDS)).isTrue();
        } finally {
            server.destroyForcibly();
        }
    }

    private static Process launch(Class<?> main, String leftOut, String argument) throws IOException {
        String classPath = Stream.of(System.getProperty("java.class.path").split(File.pathSeparator, -1))
                .filter(entry -> !entry.matches(leftOut))
                .collect(Collectors.joining(File.pathSeparator));
        String java = Path.of(System.getProperty("java.home"), "bin", "java").toString();
        return new ProcessBuilder(java, "-XX:TieredStopAtLevel=1", "-cp", classPath, main.getName(), argument)
                .redirectError(ProcessBuilder.Redirect.INHERIT)
                .start();
    }

    static final class Caller {
        public static void main(String[] arguments) {
            for (Channel channel : List.of(Channel.json(), Channel.messagePack(), Channel.rest())) {
                try (Container app =
                        Container.of(Registry.of(Stock.WAREHOUSE.remote(channel).at(arguments[0])))) {
                    System.out.print(app.get(Stock.class).level("tea"));
                }
            }
        }
    }

    static final class Server {
        public static void main(String[] arguments) throws Exception {
            Stock.Real real = new Stock.Real();
            Container app = Container.of(Registry.of(binder -> {
                binder.provide(Stock.class, real);
                binder.include(Stock.WAREHOUSE);
            }));
            System.out.println(ServiceServer.start(app, 0).url());
            CompletableFuture<String> call = real.pending.take();
            System.out.println("called");
            System.in.readAllBytes();
            call.complete("finished");
            new CountDownLatch(1).await();
        }
    }
}
