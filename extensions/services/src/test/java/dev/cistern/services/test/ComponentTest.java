package dev.cistern.services.test;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.cistern.container.Bindings;
import dev.cistern.container.Container;
import dev.cistern.container.Key;
import dev.cistern.jdbc.PooledDataSource;
import dev.cistern.pool.Pool;
import dev.cistern.services.Channel;
import dev.cistern.services.Component;
import dev.cistern.services.Health;
import dev.cistern.services.HealthCheck;
import dev.cistern.services.ServiceServer;
import dev.cistern.services.ServiceSettings;
import dev.cistern.services.Services;
import java.io.IOException;
import java.net.http.HttpResponse;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.atomic.AtomicInteger;
import javax.sql.DataSource;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

class ComponentTest {
    @RegisterExtension
    final Apps apps = new Apps();

    private Container host(Component component, Bindings more) {
        return apps.start(component, more, binder -> binder.provide(Stock.class, apps.real));
    }

    private static String healthOf(Container app) throws Exception {
        try (ServiceServer server = ServiceServer.start(app, 0)) {
            HttpResponse<String> response = Apps.send(server.url() + "/health", "GET", "text/plain", new byte[0]);
            return response.statusCode() + " " + response.body();
        }
    }

    @Test
    void hooksRunAroundTheCallsAndAClosedComponentLeavesTheDirectory() {
        List<String> log = new ArrayList<>();
        Container app = host(
                Stock.WAREHOUSE
                        .onStart(String.class, name -> log.add("start " + name))
                        .onStop(String.class, name -> log.add("stop first"))
                        .onStop(String.class, name -> log.add("stop second")),
                binder -> binder.single(String.class).from(() -> "it").onClose(name -> log.add("closed")));
        Services services = app.get(Services.class);
        Stock stock = apps.client(Stock.WAREHOUSE.remote(Channel.local()));
        assertThat(services.status("warehouse")).isEqualTo(Component.Status.RUNNING);
        assertThat(stock.level("x")).isOne();

        app.close();

        assertThat(log).containsExactly("start it", "stop second", "stop first", "closed");
        assertThat(services.status("warehouse")).isEqualTo(Component.Status.STOPPED);
        assertThatThrownBy(() -> stock.level("x"))
                .hasMessage("No instance is known of the component warehouse over local.");
    }

    @Test
    void theWorstCheckDecidesAndAnExhaustedPoolWarns() throws Exception {
        Container app = host(
                Stock.WAREHOUSE
                        .check("database", DataSource.class, HealthCheck::of)
                        .check("parsers", new Key<Pool<String>>() {}, HealthCheck::of),
                binder -> {
                    binder.include(PooledDataSource.builder("jdbc:h2:mem:").toBindings());
                    binder.pool(String.class).from(() -> "parser").maxSize(1);
                });

        assertThat(app.<String, Exception>inScope(scope -> scope.get(String.class) + " " + healthOf(app)))
                .isEqualTo("""
                parser 429 {"status":"WARNING","checks":[{"name":"warehouse","status":"OK","details":"RUNNING"},\
                {"name":"warehouse:database","status":"OK","details":""},\
                {"name":"warehouse:parsers","status":"WARNING","details":"All 1 are leased, and 0 callers wait."}]}""");
    }

    @Test
    void aCheckIsCachedAndOneThatHangsOrThrowsIsAnError() throws Exception {
        AtomicInteger runs = new AtomicInteger();
        CountDownLatch never = new CountDownLatch(1);
        Container app = host(
                Stock.WAREHOUSE
                        .check("throwing", Stock.class, stock -> () -> {
                            throw new IOException("secret " + runs.incrementAndGet());
                        })
                        .check("hanging", Stock.class, stock -> () -> {
                            never.await();
                            return Health.OK;
                        }),
                binder -> binder.provide(
                        ServiceSettings.class,
                        ServiceSettings.DEFAULT
                                .healthTimeout(Duration.ofMillis(1500))
                                .healthCacheTime(Duration.ofHours(1))));

        assertThat(app.get(Services.class)
                        .healthAsync()
                        .join()
                        .get("warehouse:hanging")
                        .details())
                .isEqualTo("It took longer than 1500 ms.");
        assertThat(healthOf(app))
                .startsWith("500")
                .contains("It failed with IOException.")
                .doesNotContain("secret");
        assertThat(runs).hasValue(1);
    }
}
