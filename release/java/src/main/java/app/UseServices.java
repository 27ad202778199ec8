package app;

import static app.Checks.check;
import static java.nio.charset.StandardCharsets.UTF_8;

import com.sun.net.httpserver.HttpServer;
import dev.cistern.container.Container;
import dev.cistern.container.Registry;
import dev.cistern.services.Channel;
import dev.cistern.services.Component;
import java.net.InetSocketAddress;

/** A client of a service, in both encodings. */
public final class UseServices {
    public interface Stock {
        int reserve(String sku, int count);
    }

    public static void main(String[] args) throws Exception {
        check("services over JSON", 97, services(Channel.json(), "json", "{\"result\":97}".getBytes(UTF_8)));
        byte[] packed = {(byte) 0x81, (byte) 0xa6, 'r', 'e', 's', 'u', 'l', 't', 97};
        check("services over MessagePack", 97, services(Channel.messagePack(), "msgpack", packed));
    }

    /** The JDK's server stands in for Cistern's, which needs Kotlin. */
    private static int services(Channel channel, String type, byte[] answer) throws Exception {
        HttpServer server = HttpServer.create(new InetSocketAddress("127.0.0.1", 0), 0);
        server.createContext("/invoke", exchange -> {
            exchange.getRequestBody().readAllBytes();
            exchange.getResponseHeaders().add("Content-Type", "application/" + type);
            exchange.sendResponseHeaders(200, answer.length);
            exchange.getResponseBody().write(answer);
            exchange.close();
        });
        server.start();
        String url = "http://127.0.0.1:" + server.getAddress().getPort();
        Component warehouse = Component.of("warehouse", Stock.class);
        try (Container app = Container.of(Registry.of(warehouse.remote(channel).at(url)))) {
            return app.get(Stock.class).reserve("apple", 3);
        } finally {
            server.stop(0);
        }
    }
}
