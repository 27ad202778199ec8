package dev.cistern.docs.configuration;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.cistern.config.Config;
import dev.cistern.config.Default;
import dev.cistern.container.Bindings;
import dev.cistern.container.Container;
import dev.cistern.container.Key;
import dev.cistern.container.Registry;
import dev.cistern.inject.Injection;
import jakarta.inject.Named;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Map;
import java.util.Optional;
import org.junit.jupiter.api.Test;

class ConfigurationPageTest {
    record Db(String url, int poolSize, @Default("30s") Duration timeout, Optional<String> password) {}

    public record Mailer(String transport) {}

    public record Report(@Named("db.url") String url, int pageSize) {}

    private static Config load(String... args) {
        Config config = Config.builder()
                .resource("shop.yaml")
                .optionalFile(Path.of("local.yaml"))
                .environment("APP")
                .arguments(args)
                .build();
        return config;
    }

    private static String page() throws IOException {
        return Files.readString(Path.of("configuration.md")).replace("\r\n", "\n");
    }

    @Test
    void valuesAndSectionsAreRead() {
        Config config = load("--db.url=h2");

        int size = config.get("db.pool-size", Integer.class);
        int port = config.get("http.port", Integer.class, 8080);
        Db db = config.get("db", Db.class);

        assertThat(size).isEqualTo(4);
        assertThat(port).isEqualTo(8080);
        assertThat(db).isEqualTo(new Db("h2", 4, Duration.ofSeconds(30), Optional.empty()));
    }

    @Test
    void aContainerTakesItsSettings() {
        Config config = load("--db.url=h2", "--page-size=20", "--http.port=80", "--cache");
        Bindings smtp = binder -> binder.provide(Mailer.class, new Mailer("smtp"));
        Bindings log = binder -> binder.provide(Mailer.class, new Mailer("log"));
        Bindings caching = binder -> binder.provide(Long.class, 1L);

        Registry registry = Registry.of(binder -> {
            binder.include(config.toBindings());
            binder.include(config.bind("db", Db.class));
            binder.include(config.bind("http.port", Key.of(int.class).named("port")));
            binder.include(config.choose("mail", Mailer.class, Map.of("smtp", smtp, "log", log)));
            binder.onlyIf(config.has("cache", true), caching);
            binder.include(Injection.classes(Report.class));
        });

        try (Container app = Container.of(registry).start()) {
            assertThat(app.get(Db.class).poolSize()).isEqualTo(4);
            assertThat(app.get(Key.of(int.class).named("port"))).isEqualTo(80);
            assertThat(app.get(Mailer.class).transport()).isEqualTo("smtp");
            assertThat(app.get(Long.class)).isEqualTo(1);
            assertThat(app.get(Report.class)).isEqualTo(new Report("h2", 20));
        }
    }

    @Test
    void thePageShowsRealOutput() throws IOException {
        String page = page();
        Config config = Config.builder()
                .resource("shop.yaml")
                .environment("APP", Map.of("APP_DB_PASSWORD", "hunter2"))
                .arguments("--db.pool-size=many")
                .build();

        assertThat(page)
                .contains(
                        config.explain(),
                        Files.readString(Path.of("src/test/resources/shop.yaml"))
                                .replace("\r\n", "\n"));
        assertThatThrownBy(() -> config.get("db", Db.class))
                .satisfies(failure -> assertThat(page).contains(failure.getMessage()));
    }
}
