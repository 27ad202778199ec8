package dev.cistern.config.test;

import static org.assertj.core.api.Assertions.assertThat;

import dev.cistern.config.Config;
import dev.cistern.config.ConfigBuilder;
import dev.cistern.config.Default;
import dev.cistern.container.Key;
import java.net.URI;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class MergeTest extends Fixture {
    record Monitor(URI url, @Default("GET") String method) {}

    record User(String name) {}

    @Test
    void laterSourcesWinAndSectionsMerge() {
        Config config = Config.builder()
                .map(Map.of("db", Map.of("a", 1, "b", 1), "db.pool-size", 1, "db.gone", 1))
                .file(write("a.yaml", "db:\n  b: 2\n  poolSize: 2\n  gone: ~\n  c: 2\n  password: x\nother:\n"))
                .environment("APP_", Map.of("APP_DB_POOL_SIZE", "3", "DB_A", "3", "APP_DB_NEW_ONE", "3"))
                .arguments("--db.c", "-4", "--verbose", "--db.d=4=4", "--", "file")
                .build();

        assertThat(local(config.explain())).isEqualTo("""
                db.a = "1"  (a map)
                db.b = "2"  (a.yaml:2)
                db.c = "-4"  (argument --db.c)
                db.d = "4=4"  (argument --db.d)
                db.password = ***  (a.yaml:6)
                db.pool-size = "3"  (variable APP_DB_POOL_SIZE)
                db_new_one = "3"  (variable APP_DB_NEW_ONE)
                verbose = "true"  (argument --verbose)
                """);
    }

    @Test
    void withoutAPrefixAVariableIsFoundAsWrittenOrInEitherCase() {
        Config config = Config.builder()
                .map(Map.of("user.name", "ann"))
                .environment(
                        "", Map.of("proxy", "lower", "PROXY", "upper", "myVar", "own", "db_port", "1", "USER", "root"))
                .build();
        assertThat(Stream.of("proxy", "PROXY", "Proxy", "myVar", "db.port").map(key -> config.get(key, String.class)))
                .containsExactly("lower", "upper", "upper", "own", "1");
        assertThat(config.get("user", User.class)).isEqualTo(new User("ann"));
        assertThat(config.explain()).isEqualTo("user.name = \"ann\"  (a map)\n");
    }

    @Test
    void aLaterListReplacesAndAnIndexChangesOneItem() {
        Key<List<Monitor>> monitors = new Key<>() {};
        ConfigBuilder builder = Config.builder()
                .file(write("a.yaml", "monitors: [{url: a, method: PUT}, {url: b}, {url: c}]\nports: [1, 2]"))
                .file(write("b.yaml", "monitors: [{url: d}]"))
                .environment("APP", Map.of("APP_MONITORS_1_URL", "e", "APP_PORTS", "3, 4, 5"))
                .arguments("--monitors[0].method=HEAD", "--ports.1=6");
        assertThat(builder.build().get("monitors", monitors))
                .containsExactly(new Monitor(URI.create("d"), "HEAD"), new Monitor(URI.create("e"), "GET"));
        assertThat(builder.build().get("ports", new Key<List<Integer>>() {})).containsExactly(3, 6, 5);
        assertThat(failure(() ->
                        builder.arguments("--monitors.999999999.url=f").build().get("monitors", monitors)))
                .isEqualTo("monitors.2 is not set, but a later item is. Number the items from 0.");
    }

    @Test
    void aMapKeepsTheSpellingOfItsKeys() {
        Config config = Config.builder()
                .file(write(
                        "a.yaml",
                        "levels: {com.Example: 1, com: 2, X-Id: 3}\nusers: {a.b: {name: ab}, first-one: {name: x}}"))
                .environment(
                        "APP",
                        Map.of("APP_LEVELS_X_ID", "4", "APP_USERS_FIRST_ONE_NAME", "y", "APP_USERS_NEW_NAME", "z"))
                .build();
        assertThat(config.get("levels", new Key<Map<String, Integer>>() {}))
                .isEqualTo(Map.of("com.Example", 1, "com", 2, "X-Id", 4));
        assertThat(config.get("users", new Key<Map<String, User>>() {}))
                .isEqualTo(Map.of("a.b", new User("ab"), "first-one", new User("y"), "new", new User("z")));
    }

    @Test
    void aProfilesFileFollowsItsOwnAndAValueChoosesIt() {
        write("app-prod.yaml", "a: prod\nb: prod");
        Config config = Config.builder()
                .file(write("app.yaml", "a: base\nb: base\nc: base"))
                .resource("/defaults.properties")
                .arguments("--profile=prod,eu", "--b=argument")
                .profilesFrom("profile")
                .build();
        assertThat(Stream.of("a", "b", "c", "region").map(key -> config.get(key, String.class)))
                .containsExactly("prod", "argument", "base", "Europe");
        assertThat(config.profiles()).containsExactly("prod", "eu");
        assertThat(config.origin("region")).contains("defaults-eu.properties:1");
        assertThat(failure(Config.builder().profiles("../other")::build)).startsWith("A profile's name may have only");
    }

    @Test
    void theProcessAndOnesOwnSourceAreRead() {
        Config config = Config.builder()
                .environment()
                .systemProperties()
                .source("vault", () -> Map.of("db.password", "${x"))
                .build();
        assertThat(config.get("path", String.class)).isEqualTo(System.getenv("PATH"));
        assertThat(config.section("java").get("version", String.class)).isEqualTo(System.getProperty("java.version"));
        assertThat(config.get("db.password", String.class)).isEqualTo("${x");
        assertThat(config.explain()).isEqualTo("db.password = ***  (vault)\n");
    }

    @Test
    void aMapLosesNoKeyToItsDots() {
        Config config = read("a.yaml", "m: {10.0.1.11: a, 10.0.11.1: b, x: {.txt: c}, '': d}");
        assertThat(config.get("m", new Key<Map<String, String>>() {}))
                .isEqualTo(Map.of("10.0.1.11", "a", "10.0.11.1", "b", "x..txt", "c", "", "d"));
        assertThat(config.explain()).hasLineCount(4);
    }

    @Test
    void aLaterSectionIsNotTakenForAnEarlierList() {
        Config config = Config.builder()
                .map(Map.of("a", List.of(1)))
                .file(write("a.yaml", "a: {b: 2}"))
                .build();
        assertThat(failure(() -> config.get("a", new Key<List<Integer>>() {})))
                .isEqualTo("a (a.yaml:1) must be a list, but is a section.");
    }

    @Test
    void aNearKeyIsSoughtInTheSameItemOfAList() {
        Config config = read("a.yaml", "monitors:\n- url: a\n- method: PUT\n- ulr: c");
        assertThat(failure(() -> config.get("monitors", new Key<List<Monitor>>() {})))
                .contains("Is monitors.2.ulr (a.yaml:4) meant to be it?")
                .containsOnlyOnce("meant to be");
    }

    @Test
    void aKeyAndItsValueInOneArgumentNeedAnEqualsSign() {
        for (String argument : List.of("--password hunter2", "--password:hunter2")) {
            assertThat(failure(Config.builder().arguments(argument)::build))
                    .startsWith("Argument 1 is neither --key=value nor --key value.")
                    .doesNotContain("hunter2");
        }
    }

    @Test
    void aNullUnsetsAListWithItsItemsAndLeavesASection() {
        Config config = Config.builder()
                .file(write("a.yaml", "mirrors: [a, b]\nuser:\n  name: ann\n"))
                .file(write("b.yaml", "mirrors: null\nuser:\n"))
                .build();

        assertThat(config.find("mirrors.0", String.class)).isEmpty();
        assertThat(config.explain()).doesNotContain("mirrors.1");
        assertThat(config.get("user", User.class)).isEqualTo(new User("ann"));
    }
}
