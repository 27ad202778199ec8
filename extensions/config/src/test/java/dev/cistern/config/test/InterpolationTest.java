package dev.cistern.config.test;

import static org.assertj.core.api.Assertions.assertThat;

import dev.cistern.config.Config;
import dev.cistern.container.Key;
import java.net.URI;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class InterpolationTest extends Fixture {
    record Login(String apiKey) {
        Login {
            throw new IllegalArgumentException("Bad key " + apiKey);
        }
    }

    private Config of(String yaml, String... variable) {
        return Config.builder()
                .file(write("a.yaml", yaml))
                .environment("APP", variable.length == 0 ? Map.of() : Map.of(variable[0], variable[1]))
                .build();
    }

    @Test
    void placeholdersTakeVariablesKeysAndDefaultsAndWhatTheyTakeStaysText() {
        Config config = of("""
                port: 1
                db:
                  port: ${PORT:${ALSO_UNSET:5432}}
                  url: jdbc:${RAW}:${db.port}/$${literal}${EMPTY:}
                unused: ${NOWHERE}
                """, "RAW", "${port} a: b");
        assertThat(config.get("db.url", String.class)).isEqualTo("jdbc:${port} a: b:5432/${literal}");
        assertThat(failure(() -> config.get("unused", String.class)))
                .startsWith("unused (a.yaml:5) needs ${NOWHERE}, which is neither a variable nor a key with a value.");
    }

    @Test
    void aCycleIsShown() {
        assertThat(failure(() -> of("a: ${b}\nb: x${c:1}\nc: ${a}").get("a", String.class)))
                .isEqualTo("a refers to itself: a (a.yaml:1) -> b (a.yaml:2) -> c (a.yaml:3) -> a.");
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "lol"})
    void referencesThatFanOutAreCheapOrRefused(String seed) {
        StringBuilder yaml = new StringBuilder("a0: '" + seed + "'\n");
        for (int i = 1; i <= 100; i++) {
            yaml.append("a%d: ${a%d}${a%2$d}\n".formatted(i, i - 1));
        }
        assertThat(failure(() -> of(yaml.toString()).get("a100", String.class))).contains("more than 64 deep");
        if (seed.isEmpty()) {
            assertThat(of(yaml.toString()).get("a60", String.class)).isEmpty();
        } else {
            assertThat(failure(() -> of(yaml.toString()).get("a60", String.class)))
                    .contains("grows past 1048576 characters");
        }
    }

    @Test
    void aSecretIsMaskedWhereverItGoes() {

        Config config = Config.builder()
                .file(write("a.yaml", """
                        api-key: hunter2
                        copy: x-${DB_PASSWORD}
                        own: {pin: hunter2}
                        url: postgres://ann:hunter2@host/db
                        jdbc: jdbc:postgresql://host/db?password=hunter2
                        tokens: [hunter2]
                        secret: ab${hunter2}
                        """))
                .environment("APP", Map.of("DB_PASSWORD", "1,hunter2"))
                .secrets("own")
                .build();
        assertThat(config.explain()).doesNotContain("hunter2").hasLineCount(7);
        assertThat(failure(() -> config.get("copy", new Key<List<Integer>>() {})))
                .contains("but is ***.")
                .doesNotContain("hunter2");
        assertThat(failure(() -> config.get("", Login.class)))
                .isEqualTo("The configuration is not a valid Login. Bad key ***");
    }

    @Test
    void theShellsDefaultIsReadWhereItIsUnambiguous() {
        Config config = of("a: ${X:-host}\nb: ${X:--1}\nc: ${X:-8080}\nHOST: ${HOST:local}");
        assertThat(config.get("a", String.class)).isEqualTo("host");
        assertThat(config.get("b", int.class)).isEqualTo(-1);
        assertThat(failure(() -> config.get("c", int.class))).contains("may or may not be negative");
        assertThat(config.get("host", String.class)).isEqualTo("local");
        assertThat(failure(() -> read(".env", "A=${X:?needed}").get("a", String.class)))
                .contains("not supported");
    }

    @Test
    void aValueThatFailsAgainAndAgainHarmsNoOther() {
        Config config = of("a: ${X}" + "x".repeat(1 << 19) + "\nb: ${X:1}");
        for (int i = 0; i < 40; i++) {
            assertThat(failure(() -> config.get("a", String.class))).contains("needs ${X}");
        }
        assertThat(config.get("b", int.class)).isEqualTo(1);
    }

    @Test
    void aSecretIsKnownByItsSurroundings() {
        Config config = Config.builder()
                .file(write("a.yaml", """
                        a: password:hunter2
                        b: '{"token": "hunter2"}'
                        c: Bearer hunter2
                        d: ann@example.org:hunter2@host
                        e: postgres://ann:x${hunter2}@host
                        f: ${APP_OWN_CODE}
                        dbpass: hunter2
                        keys: [hunter2]
                        """))
                .environment("APP", Map.of("APP_OWN_CODE", "hunter2"))
                .secrets("own.code")
                .build();
        assertThat(config.explain()).doesNotContain("hunter2").hasLineCount(9);
    }

    record Remote(URI url) {
        Remote {
            throw new IllegalArgumentException("Unknown user " + url.getUserInfo());
        }
    }

    @Test
    void aConstructorCannotQuoteAPartOfASecret() {
        assertThat(failure(() -> of("url: ftp://ann:hunter2@host").get("", Remote.class)))
                .isEqualTo("The configuration is not a valid Remote. Unknown user ***:***");
    }

    @Test
    void aSecretIsMarkedInEitherSpellingOfAnIndex() {
        for (String key : List.of("hooks[0].url", "hooks.0.url")) {
            Config config = Config.builder()
                    .map(Map.of("hooks", List.of(Map.of("url", "hunter2"))))
                    .secrets(key)
                    .build();
            assertThat(config.explain()).startsWith("hooks.0.url = ***");
        }
    }
}
