package dev.cistern.config.test;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import dev.cistern.config.Config;
import dev.cistern.container.Bindings;
import dev.cistern.container.Condition;
import dev.cistern.container.Container;
import dev.cistern.container.Key;
import dev.cistern.container.Registry;
import dev.cistern.container.WiringException;
import dev.cistern.pool.Pool;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.junit.jupiter.api.Test;

class ContainerTest extends Fixture {
    public record Db(String url, int poolSize) {}

    private static final Key<Integer> PORT = Key.of(int.class).named("port");

    private static Bindings finder(String name) {
        return binder -> binder.provide(String.class, name);
    }

    @Test
    void valuesSectionsChoicesAndProfilesAreBoundInALineEach() {
        Config config = Config.builder()
                .map(Map.of("db.url", "h2", "db.pool-size", 4, "http.port", 80, "finder", "CSV", "cache", "yes"))
                .environment("APP", Map.of("HOME_DIR", "/home"))
                .profiles("prod")
                .build();
        Registry registry = Registry.of(binder -> {
            binder.include(config.toBindings());
            binder.include(config.toBindings());
            binder.include(config.bind("db", Db.class));
            binder.include(config.bind("http.port", PORT));
            binder.include(config.choose("finder", Map.of("csv", finder("csv"), "sqlite", finder("sqlite"))));
            binder.onlyIf(config.has("cache", true), more -> more.provide(Long.class, 1L));
            binder.onlyIf(Condition.profile("prod"), more -> more.provide(Short.class, (short) 2));
            binder.single(Object.class)
                    .from(
                            List::of,
                            Key.of(int.class).named("db.poolSize"),
                            Key.of(Path.class).named("homeDir"));
        });
        try (Container app = Container.of(registry).start()) {
            assertThat(List.of(
                            app.get(Db.class),
                            app.get(PORT),
                            app.get(String.class),
                            app.get(Long.class),
                            app.get(Short.class),
                            app.get(Object.class)))
                    .containsExactly(new Db("h2", 4), 80, "csv", 1L, (short) 2, List.of(4, Path.of("/home")));
            assertThat(app.get(Config.class)).isSameAs(config);
        }
    }

    @Test
    void badValuesAreReportedWithTheWiringProblems() {
        Config config = read("a.yaml", "db: {url: h2, pool-size: many}\nfinder: xml\ncache: perhaps");
        Throwable thrown = catchThrowable(() -> Registry.of(binder -> {
            binder.include(config.toBindings());
            binder.include(config.bind("db", Db.class));
            binder.include(config.choose("finder", Map.of("csv", finder("csv"))));
            binder.onlyIf(config.has("cache", true), more -> {});
            binder.single(Object.class).from(List::of, Key.of(Db.class), PORT, Key.of(Runnable.class));
        }));
        assertThat(thrown).isInstanceOf(WiringException.class);
        assertThat(local(thrown.getMessage()))
                .startsWith("5 problems in the registry\n\n1. Nothing provides Runnable.")
                .contains(
                        "db.poolSize (a.yaml:1) must be a whole number of at most 32 bits, but is \"many\".",
                        "finder (a.yaml:2) must be one of csv, but is \"xml\".",
                        "cache (a.yaml:3) must be true or false, but is \"perhaps\".",
                        "port is not set, and must be a whole number of at most 32 bits.\n     Set it in a.yaml, or as APP_PORT.");
    }

    /** What the next test runs with no Kotlin in sight. */
    public static final class JavaUser implements Supplier<String> {
        @Override
        public String get() {
            return Config.builder()
                    .arguments("--url=h2", "--pool-size=1")
                    .build()
                    .get("", Db.class)
                    .toString();
        }
    }

    @Test
    void aJavaUserNeedsNoKotlin() throws Exception {
        List<URL> path = new ArrayList<>();
        for (Class<?> type : List.of(Config.class, Key.class, Pool.class, JavaUser.class)) {
            path.add(type.getProtectionDomain().getCodeSource().getLocation());
        }
        try (URLClassLoader loader =
                new URLClassLoader(path.toArray(URL[]::new), ClassLoader.getPlatformClassLoader())) {
            Supplier<?> user = (Supplier<?>)
                    loader.loadClass(JavaUser.class.getName()).getConstructor().newInstance();
            assertThat(user.get()).isEqualTo("Db[url=h2, poolSize=1]");
        }
    }

    @Test
    void aBadChoiceIsNotAlsoReportedAsAMissingBinding() {
        Config config = read("a.yaml", "finder: xml");
        Throwable thrown = catchThrowable(() -> Registry.of(binder -> {
            binder.include(config.choose("finder", String.class, Map.of("csv", finder("csv"))));
            binder.requires(String.class);
        }));
        assertThat(thrown).hasMessageContaining("must be one of csv").hasMessageNotContaining("String");
    }
}
