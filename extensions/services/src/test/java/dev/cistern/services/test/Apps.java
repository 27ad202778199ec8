package dev.cistern.services.test;

import dev.cistern.container.Bindings;
import dev.cistern.container.Container;
import dev.cistern.container.Registry;
import dev.cistern.services.Discovery;
import dev.cistern.services.ServiceServer;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import org.junit.jupiter.api.extension.AfterEachCallback;
import org.junit.jupiter.api.extension.ExtensionContext;

/** Starts containers and servers, and closes them after the test. */
final class Apps implements AfterEachCallback {
    final Stock.Real real = new Stock.Real();
    final Discovery directory = Discovery.inProcess();
    private final Deque<AutoCloseable> open = new ArrayDeque<>();

    Container start(Bindings... bindings) {
        Container app = Container.of(Registry.of(binder -> {
            binder.provide(Discovery.class, directory);
            List.of(bindings).forEach(binder::include);
        }));
        open.push(app);
        return app.start();
    }

    ServiceServer serve(Bindings... more) {
        ServiceServer server = ServiceServer.start(
                start(binder -> {
                    binder.defaults(weak -> {
                        weak.provide(Stock.class, real);
                        weak.include(Stock.WAREHOUSE);
                    });
                    List.of(more).forEach(binder::include);
                }),
                0);
        // An interrupt spares the half second for which a stopping server goes on refusing.
        open.push(() -> {
            Thread closer = new Thread(server::close);
            closer.start();
            closer.interrupt();
            closer.join();
        });
        return server;
    }

    Stock client(Bindings... bindings) {
        return start(bindings).get(Stock.class);
    }

    static HttpResponse<String> send(String url, String verb, String type, byte[] body) throws Exception {
        HttpRequest request = HttpRequest.newBuilder(URI.create(url))
                .header("Content-Type", type)
                .method(verb, HttpRequest.BodyPublishers.ofByteArray(body))
                .build();
        return HttpClient.newBuilder()
                .version(HttpClient.Version.HTTP_1_1)
                .build()
                .send(request, HttpResponse.BodyHandlers.ofString());
    }

    @Override
    public void afterEach(ExtensionContext context) throws Exception {
        for (AutoCloseable each : open) {
            each.close();
        }
    }
}
