package dev.cistern.config.test;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import dev.cistern.config.Config;
import dev.cistern.config.ConfigBuilder;
import dev.cistern.config.ConfigException;
import dev.cistern.container.Key;
import java.nio.charset.Charset;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class FormatTest extends Fixture {
    record Db(String name, String version, String flag, int poolSize, List<String> hosts) {}

    private static final Map<String, String> SAMPLES = Map.of(
            "app.yaml", "# café\ndb:\n  name: Zoë €\n  version: 1.10\n  flag: no\n  pool-size: 007\n  hosts: [a, b]\n",
            "app.toml", "[db]\nname = \"Zoë €\"\nversion = 1.10\nflag = 'no'\npool_size = 7\nhosts = [\"a\", \"b\"]\n",
            "app.JSON",
                    "{\"db\": {\"name\": \"Zoë €\", \"version\": 1.10, \"flag\": \"no\", // why\n\"poolSize\": 7, \"hosts\": [\"a\", \"b\",]}}",
            "app.ini",
                    "; top\n[DB]\nName = \"Zoë €\" ; who\nversion: 1.10\nflag=no # why\npool_size = 7\nhosts = a, b\n",
            "app.properties",
                    "db.name=Zoë €\ndb.version 1.10\ndb.flag=no\ndb.pool-size=7 \ndb.hosts[0]=a\ndb.hosts[1]=\\\n  b\n",
            ".env",
                    "export APP_DB_NAME=\"Zoë €\" # who\n\nDB_VERSION = 1.10\nAPP_DB_FLAG='no'\nAPP_DB_POOL_SIZE=7 # why\nDB_HOSTS=a,b");

    @ParameterizedTest
    @ValueSource(
            strings = {"UTF-8", "+UTF-8", "UTF-16LE", "+UTF-16LE", "UTF-16BE", "+UTF-16BE", "+UTF-32LE", "windows-1252"
            })
    void everyFormatReadsTheSameHoweverItWasSaved(String saved) {
        SAMPLES.forEach((name, text) -> {
            for (String lineEnd : List.of("\n", "\r\n", "\r")) {
                String whole = (saved.startsWith("+") ? "\uFEFF" : "") + text.replace("\n", lineEnd);
                Path file = write(name, whole.getBytes(Charset.forName(saved.replace("+", ""))));
                assertThat(Config.builder()
                                .file(file)
                                .environment("APP", Map.of())
                                .build()
                                .get("db", Db.class))
                        .as(name)
                        .isEqualTo(new Db("Zoë €", "1.10", "no", 7, List.of("a", "b")));
            }
        });
    }

    @Test
    void anotherCodePageIsRefusedAndNotGuessed() {
        Path file = write("a.ini", "\nname = Привет".getBytes(Charset.forName("windows-1251")));
        assertThat(failure(() -> Config.builder().file(file).build()))
                .isEqualTo("a.ini:2 is not valid UTF-8, and does not look like Windows-1252. Save the file as UTF-8.");
    }

    @Test
    void eachUnreadableSourceIsReportedWithItsLineAndWithoutItsText() {
        ConfigBuilder builder = Config.builder()
                .file(write("a.yaml", "a: 1\npassword: \"hunter2\n"))
                .file(write("b.json", "{\n\"password\": hunter2}"))
                .file(write("c.toml", "a = 1\npassword = hunter2\n"))
                .file(write("d.ini", "[a]\nhunter2\n"))
                .file(write("e.env", "A=1\nPASSWORD='hunter2\n"))
                .file(write("f.properties", "a=1\npath=C:\\data\n"))
                .file(write("g.yaml", "a: 1\nb: !!javax.script.ScriptEngineManager [hunter2]\n"))
                .file(write("h.yaml", "pool-size: 1\npoolSize: 2\n"))
                .file(folder.resolve("i.yaml"))
                .optionalFile(folder.resolve("j.yaml"))
                .arguments("--password", "hunter", "hunter2");
        assertThat(failure(builder::build)).isEqualTo("""
                10 problems in the configuration

                1. a.yaml:2 is not valid YAML: found unexpected end of stream.

                2. b.json:2 is not valid JSON: Unrecognized token.

                3. c.toml:2 is not valid TOML: Unknown token.

                4. d.ini:2 is neither a [section], a key = value nor a comment.

                5. e.env:2 opens a quote that is never closed.

                6. f.properties:2 has a Windows path with single backslashes.
                     Double them, or use slashes.

                7. g.yaml:2 has a tag, and a file cannot choose types.
                     Quote a value that begins with !.

                8. poolSize (h.yaml:2) is the same key as pool-size (h.yaml:1).
                     Case, hyphens and underscores do not tell keys apart. Keep one.

                9. i.yaml does not exist.

                10. Argument 3 is neither --key=value nor --key value.
                     Put a value with spaces in quotes.""");
    }

    @Test
    void yamlAliasesAndMergesAreFollowed() {
        Config config = read("a.yml", "---\nbase: &base {a: 1, b: 2}\nown:\n  <<: *base\n  b: 3\n");
        assertThat(config.get("own", new Key<Map<String, Integer>>() {})).isEqualTo(Map.of("a", 1, "b", 3));
    }

    @Test
    void quotesInAFileOfVariablesFollowTheShell() {
        Config config =
                read(".env", "A='${B} #x'\nB=\"one\\ntwo\n\\\"\\${C}\"\nC=x#y\nD=\"C:\\new\"\nE=${NONE:-${C}}\nF=\n");
        assertThat(config.get("", new Key<Map<String, String>>() {}))
                .isEqualTo(Map.of(
                        "a", "${B} #x", "b", "one\ntwo\n\"${C}", "c", "x#y", "d", "C:\\new", "e", "x#y", "f", ""));
    }

    @Test
    void limitsAreStatedAndEnforced() {
        StringBuilder laughs = new StringBuilder("a0: &a0 [x, x]\n");
        for (int i = 1; i < 40; i++) {
            laughs.append("a%d: &a%1$d [*a%d, *a%2$d]\n".formatted(i, i - 1));
        }
        assertThat(failure(() -> read("a.yaml", laughs.toString()))).startsWith("a.yaml has more than 200000 keys");
        assertThat(failure(() -> read("a.yaml", "a: &a [*a]"))).contains("no finished anchor");
        assertThat(failure(() -> read("a.ini", "#".repeat(5 << 20)))).startsWith("a.ini is larger than 4 MiB.");
        Map.of(
                        "a.yaml", "a: " + "[".repeat(100_000),
                        "a.json", "{\"a\":" + "[".repeat(100_000),
                        "a.toml", "a = " + "[".repeat(100_000),
                        "b.toml", "a" + ".a".repeat(100_000) + " = 1",
                        "a.properties", "a" + ".a".repeat(100_000) + " = 1")
                .forEach((name, text) -> assertThat(failure(() -> read(name, text)))
                        .containsPattern("nests more than 64|key of more than 1000"));
    }

    @Test
    void noMutationOfAFileCrashesItsReader() {
        Random random = new Random(5);
        List<String> pieces = List.of(
                "\"", "'", "\\", "${", "}", "$", "\n", "[", "]", "{", "=", ":", ": ", "#", ".", "&a ", "*a", "!", "- ",
                " ", "\t", "\u2028", "\\u", "0", ",", "<<", "|", "%");
        AtomicInteger accepted = new AtomicInteger();
        new TreeMap<>(SAMPLES).forEach((name, sample) -> {
            for (int round = 0; round < Integer.getInteger("cistern.seeds", 700); round++) {
                StringBuilder text = new StringBuilder(sample);
                for (int edits = 1 + random.nextInt(4); edits > 0; edits--) {
                    int at = random.nextInt(text.length());
                    text.replace(at, at + random.nextInt(3), pieces.get(random.nextInt(pieces.size())));
                }
                Throwable thrown = catchThrowable(() -> {
                    Config config = read(name, text.toString());
                    assertThat(config.explain()).doesNotContain("\u2028");
                    config.get("db", Db.class);
                    accepted.incrementAndGet();
                });
                if (thrown != null) {
                    assertThat(thrown).as("%s", text).isInstanceOf(ConfigException.class);
                }
            }
        });
        assertThat(accepted).hasPositiveValue();
    }

    @Test
    void whatWouldMultiplyTheWorkIsRefused() {
        String text = "x".repeat(100_000);
        assertThat(failure(() -> read("a.yaml", "a: &a " + text + "\nb: [" + "*a,".repeat(200) + "]")))
                .startsWith("a.yaml has more than 16777216 characters once its keys and aliases are written out.");
        Map.of("a.ini", "[" + text + "]\na=1", "a.env", text + "=1", "a.toml", text + "=1", "a.properties", text)
                .forEach((name, content) -> assertThat(failure(() -> read(name, content)))
                        .contains("has a key of more than 1000 characters"));
        assertThat(failure(() -> read("a.ini", "a" + ".a".repeat(64) + "=1"))).contains("nests more than 64");
        assertThat(failure(() -> read("a.ini", "a=" + ",".repeat(200_000)).get("a", new Key<List<String>>() {})))
                .startsWith("a (a.ini:1) has more than 200000 items.");
    }

    @Test
    void anotherDialectIsReadOrRefusedButNotMisread() {
        assertThat(read("a.ini", "a = ; none\nb = # none\nc = #fff\nd = ;").get("", new Key<Map<String, String>>() {}))
                .isEqualTo(Map.of("a", "", "b", "", "c", "#fff", "d", ";"));
        assertThat(failure(() -> read("a.ini", "urls =\n  http://a")))
                .startsWith("a.ini:2 looks like an item of a list.");
        assertThat(failure(() -> read("a.ini", "a[] = 1\na[] = 2")))
                .startsWith("a.ini:1 looks like an item of a list.");
        assertThat(failure(() -> read("a.properties", "a=data\\logs")))
                .startsWith("a.properties:1 has a backslash that escapes nothing.");
        assertThat(read("a.properties", "a=data\\\\logs\\t").get("a", String.class))
                .isEqualTo("data\\logs\t");
        assertThat(read(".env", "A=5\nB=\"\\$${A}\"").get("b", String.class)).isEqualTo("$5");
        assertThat(read(".env", "P=\"pa$\\$word\"").get("p", String.class)).isEqualTo("pa$$word");
    }

    @Test
    void aNoBreakSpaceIsSkippedOrNamed() {
        assertThat(read("a.ini", "\u00A0a\u00A0=\u00A0x\u00A0y\u00A0").get("a", String.class))
                .isEqualTo("x\u00A0y");
        assertThat(read("a.env", "A=\u00A0x").get("a", String.class)).isEqualTo("x");
        Map.of("a.yaml", "a:\n\u00A0 b: 1", "a.toml", "a =\u00A01", "a.properties", "a\u00A0=1")
                .forEach((name, text) ->
                        assertThat(failure(() -> read(name, text))).contains("no-break space"));
    }

    @Test
    void noParserQuotesAPasswordThatBreaksItsSyntax() {
        Map.of(
                        "a.yaml", "password: %s",
                        "a.json", "{\"password\": %s}",
                        "a.toml", "password = %s",
                        "a.ini", "password = %s",
                        "a.properties", "password=%s",
                        "a.env", "APP_PASSWORD=%s")
                .forEach((name, line) -> {
                    for (String mark : "\" ' \\ \\u \\x ${ } [ { * & ! !! !< | > % @ ` , 0x 1e - .".split(" ", -1)) {
                        for (String form : List.of("#hunter", "hunter#hunter#", "\"#hunter\"", "#hunter#x y")) {
                            String text = line.formatted(form.replace("#", mark));
                            Throwable thrown =
                                    catchThrowable(() -> read(name, text).get("password", int.class));
                            assertThat(thrown)
                                    .as(text)
                                    .isInstanceOf(ConfigException.class)
                                    .hasMessageNotContaining("unter");
                        }
                    }
                });
    }
}
