package dev.cistern.docs;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.cistern.container.Container;
import dev.cistern.container.Key;
import dev.cistern.container.Registry;
import dev.cistern.services.Balancer;
import dev.cistern.services.Channel;
import dev.cistern.services.Component;
import dev.cistern.services.Health;
import dev.cistern.services.HealthCheck;
import dev.cistern.services.Interceptor;
import dev.cistern.services.Remote;
import dev.cistern.services.RemoteFailureException;
import dev.cistern.services.ServiceServer;
import dev.cistern.services.ServiceSettings;
import dev.cistern.services.Services;
import jakarta.ws.rs.DefaultValue;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.PathParam;
import jakarta.ws.rs.QueryParam;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import javax.sql.DataSource;
import org.h2.jdbcx.JdbcDataSource;
import org.junit.jupiter.api.Test;

class ServicesPageTest {
    public interface Stock {
        int reserve(String sku, int count);
    }

    record Item(String sku, String currency) {}

    @Path("items")
    public interface Catalogue {
        @GET
        @Path("{sku}")
        Item find(@PathParam("sku") String sku, @QueryParam("currency") @DefaultValue("EUR") String currency);

        @POST
        CompletableFuture<Item> add(Item item);
    }

    static final class Shelves implements Stock, Catalogue {
        final List<String> done = new ArrayList<>();

        @Override
        public int reserve(String sku, int count) {
            return 100 - count;
        }

        @Override
        public Item find(String sku, String currency) {
            return new Item(sku, currency);
        }

        @Override
        public CompletableFuture<Item> add(Item item) {
            return CompletableFuture.completedFuture(item);
        }

        void count() {
            done.add("count");
        }

        void lock() {
            done.add("lock");
        }
    }

    @Test
    void oneContainerCallsAnother() {
        int left;
        Component warehouse = Component.of("warehouse", Stock.class);
        Registry serving = Registry.of(binder -> {
            binder.single(Stock.class).from(Shelves::new);
            binder.include(warehouse);
        });
        Remote remote = warehouse.remote(Channel.json());
        try (Container app = Container.of(serving);
                ServiceServer server = ServiceServer.start(app, 0);
                Container caller = Container.of(Registry.of(remote.at(server.url())))) {
            left = caller.get(Stock.class).reserve("apple", 3);
        }

        assertThat(left).isEqualTo(97);
    }

    @Test
    void aServerAsksForATokenOnEveryChannel() {
        String token = "a secret";
        Component warehouse = Component.of("warehouse", Catalogue.class);
        Registry serving = Registry.of(binder -> {
            binder.single(Catalogue.class).from(Shelves::new);
            binder.include(warehouse);
            binder.provide(Interceptor.class, Interceptor.requireBearer(token::equals));
            binder.listOf(Interceptor.class).add(Key.of(Interceptor.class), 0);
        });
        Remote remote = warehouse
                .remote(Channel.messagePack())
                .timeout(Duration.ofSeconds(5))
                .balancer(Balancer.first())
                .intercept(Interceptor.bearer(() -> token));
        Remote rest = warehouse.remote(Channel.rest());
        try (Container app = Container.of(serving);
                ServiceServer server = ServiceServer.start(app, 0);
                Container stranger = Container.of(Registry.of(rest.at(server.url())));
                Container known = Container.of(Registry.of(remote.at(server.url())))) {
            assertThatThrownBy(() -> stranger.get(Catalogue.class).find("tea", null))
                    .isInstanceOfSatisfying(
                            RemoteFailureException.class,
                            refusal -> assertThat(refusal.status()).isEqualTo(401));
            assertThat(known.get(Catalogue.class).find("tea", "CHF")).isEqualTo(new Item("tea", "CHF"));
        }
    }

    @Test
    void hooksRunAndTheDatabaseIsChecked() {
        Shelves shelves = new Shelves();
        JdbcDataSource database = new JdbcDataSource();
        database.setURL("jdbc:h2:mem:");
        Component warehouse = Component.of("warehouse", Stock.class);
        Component checked = warehouse
                .onStart(Shelves.class, Shelves::count)
                .onStop(Shelves.class, Shelves::lock)
                .check("database", DataSource.class, HealthCheck::of);
        Registry registry = Registry.of(binder -> {
            binder.provide(Shelves.class, shelves);
            binder.provide(Stock.class, shelves);
            binder.provide(DataSource.class, database);
            binder.provide(ServiceSettings.class, ServiceSettings.DEFAULT.healthTimeout(Duration.ofSeconds(30)));
            binder.include(checked);
        });
        try (Container app = Container.of(registry).start()) {
            assertThat(app.get(Services.class).healthAsync().join()).containsEntry("warehouse:database", Health.OK);
        }

        assertThat(shelves.done).containsExactly("count", "lock");
    }
}
