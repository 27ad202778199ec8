package app;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.concurrent.TimeUnit.SECONDS;

import com.sun.net.httpserver.HttpServer;
import dev.cistern.aop.Aspect;
import dev.cistern.aop.Pointcut;
import dev.cistern.cache.Cache;
import dev.cistern.cache.CacheStore;
import dev.cistern.cache.Cached;
import dev.cistern.config.Config;
import dev.cistern.container.Container;
import dev.cistern.container.Registry;
import dev.cistern.events.Events;
import dev.cistern.events.Listener;
import dev.cistern.inject.Injection;
import dev.cistern.jdbc.PooledDataSource;
import dev.cistern.services.Channel;
import dev.cistern.services.Component;
import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import java.net.InetSocketAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.ResultSet;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicInteger;

/** Uses each library once, as its page of the manual does. The argument is a folder to write in. */
public final class Main {
    private static boolean failed;

    public record Db(String url, int poolSize) {}

    public record OrderPlaced(int id, Instant at) {}

    public record Price(String item, int cents) {}

    public interface Stock {
        int reserve(String sku, int count);
    }

    public static class Prices {
        private final AtomicInteger calls = new AtomicInteger();

        @Cached
        public Price of(String item) {
            return new Price(item, calls.incrementAndGet());
        }
    }

    @Singleton
    static class Greeter {
        final String greeting;

        @Inject
        Greeter(String greeting) {
            this.greeting = greeting;
        }
    }

    public static void main(String[] args) {
        Path folder = Path.of(args[0]);
        check("no Kotlin", true, () -> ClassLoader.getSystemResource("kotlin/Unit.class") == null);
        check("container and pool", "lent", Core::borrow);
        check("jdbc", 42, Main::jdbc);
        check("config from YAML", new Db("h2", 4), () -> config(folder, "a.yaml", "db: {url: h2, pool-size: 4}"));
        check("config from TOML", new Db("h2", 4), () -> config(folder, "a.toml", "db = {url = 'h2', pool-size = 4}"));
        check("inject", "hello", Main::inject);
        check("aop", List.of(new Price("tea", 1)), Main::aop);
        check("cache", new Price("tea", 1), Main::cache);
        check("events", new OrderPlaced(7, Instant.EPOCH), Main::events);
        check("services over JSON", 97, () -> services(Channel.json(), "json", "{\"result\":97}".getBytes(UTF_8)));
        byte[] packed = {(byte) 0x81, (byte) 0xa6, 'r', 'e', 's', 'u', 'l', 't', 97};
        check("services over MessagePack", 97, () -> services(Channel.messagePack(), "msgpack", packed));
        if (failed) System.exit(1);
    }

    private static void check(String name, Object expected, Callable<?> use) {
        try {
            Object actual = use.call();
            if (!expected.equals(actual)) throw new AssertionError("Expected " + expected + ", but got " + actual);
            System.out.println("  ok      " + name);
        } catch (Throwable e) {
            System.out.println("  FAILED  " + name);
            e.printStackTrace(System.out);
            failed = true;
        }
    }

    private static int jdbc() throws Exception {
        Registry registry = Registry.of(PooledDataSource.builder("jdbc:h2:mem:").toBindings());
        try (Container app = Container.of(registry).start()) {
            return app.get(PooledDataSource.class).inTransaction(connection -> {
                ResultSet rows = connection.createStatement().executeQuery("select 42");
                rows.next();
                return rows.getInt(1);
            });
        }
    }

    private static Db config(Path folder, String name, String text) throws Exception {
        Path file = Files.writeString(folder.resolve(name), text);
        return Config.builder().file(file).build().get("db", Db.class);
    }

    private static String inject() {
        Registry registry = Registry.of(binder -> {
            binder.provide(String.class, "hello");
            binder.include(Injection.classes(Greeter.class));
        });
        try (Container app = Container.of(registry).start()) {
            return app.get(Greeter.class).greeting;
        }
    }

    private static List<Object> aop() {
        List<Object> results = new ArrayList<>();
        Registry registry = Registry.of(binder -> {
            binder.single(Prices.class);
            binder.include(Aspect.on(Pointcut.methodMatching("of")).after((call, result) -> results.add(result)));
        });
        try (Container app = Container.of(registry).start()) {
            app.get(Prices.class).of("tea");
        }
        return results;
    }

    private static Price cache() {
        Registry registry = Registry.of(binder -> {
            binder.include(Cache.bindings("shop", CacheStore::memory));
            binder.single(Prices.class);
        });
        try (Container app = Container.of(registry).start()) {
            app.get(Prices.class).of("tea");
            return app.get(Prices.class).of("tea");
        }
    }

    private static OrderPlaced events() throws Exception {
        CompletableFuture<OrderPlaced> heard = new CompletableFuture<>();
        Registry registry = Registry.of(Listener.using("ear", OrderPlaced.class, (scope, e) -> heard.complete(e)));
        try (Container app = Container.of(registry).start()) {
            app.get(Events.class).publish(new OrderPlaced(7, Instant.EPOCH));
            return heard.get(30, SECONDS);
        }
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
