package dev.cistern.cache.test.stores;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.cistern.cache.CacheStore;
import dev.cistern.cache.CacheStore.Address;
import java.io.File;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Real processes, each with only the drivers that its test leaves it. */
class EmbeddedProcessesTest {
    private final List<Process> started = new ArrayList<>();

    @TempDir
    Path root;

    @AfterEach
    void endProcesses() throws InterruptedException {
        for (Process process : started) {
            process.destroyForcibly().waitFor();
        }
    }

    @ParameterizedTest
    @CsvSource({"h2, cache.sqlite", "sqlite-jdbc, cache.mv.db"})
    void busyProcessesShareAnOddlyNamedFolderAndTheirEntriesSurviveAKill(String hidden, String file) throws Exception {
        Path folder = root.resolve("a b;MODE=x?mode=memory#c%20'd:e");
        Process left = start(hidden, folder, "left", "right");
        Process right = start(hidden, folder, "right", "left");
        assertThat(firstLine(left)).isEqualTo("left found right");
        assertThat(firstLine(right)).isEqualTo("right found left");
        endProcesses();

        assertThat(firstLine(start(hidden, folder, "next", "left saw", "right saw")))
                .isEqualTo("next found left saw, right saw");
        assertThat(root.toFile().list()).containsExactly(folder.getFileName().toString());
        assertThat(folder.resolve(file)).isRegularFile();
    }

    @Test
    void withNoDriverTheErrorSaysWhatToAdd() throws Exception {
        assertThat(firstLine(start("h2|sqlite-jdbc", root, "alone")))
                .contains("IllegalStateException", "Add org.xerial:sqlite-jdbc or com.h2database:h2");
    }

    @Test
    void h2RefusesABackslashInsteadOfWritingElsewhere() throws Exception {
        assertThat(firstLine(start("sqlite-jdbc", root.resolve("a\\b"), "alone")))
                .contains("H2 takes a backslash for a separator");
        assertThat(root.resolve("a")).doesNotExist();
    }

    private Process start(String hiddenJars, Path folder, String... names) throws IOException {
        String classPath = Arrays.stream(System.getProperty("java.class.path").split(File.pathSeparator))
                .filter(entry -> !new File(entry).getName().matches("(" + hiddenJars + ")-\\d.*"))
                .collect(Collectors.joining(File.pathSeparator));
        List<String> command = new ArrayList<>(List.of(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-XX:TieredStopAtLevel=1",
                "--enable-native-access=ALL-UNNAMED",
                // A killed process cannot delete the native library that SQLite's driver unpacks.
                "-Dorg.sqlite.tmpdir=" + Path.of("target").toAbsolutePath(),
                "-cp",
                classPath,
                Writer.class.getName(),
                folder.toString()));
        command.addAll(List.of(names));
        Process process = new ProcessBuilder(command).redirectErrorStream(true).start();
        started.add(process);
        return process;
    }

    private static String firstLine(Process process) throws IOException {
        return process.inputReader(UTF_8).readLine();
    }

    /** Writes its own entry without a pause, and reports once it has seen the others'. */
    static final class Writer {
        public static void main(String[] args) throws Exception {
            ProcessHandle.current().parent().orElseThrow().onExit().thenRun(() -> System.exit(1));
            String name = args[1];
            List<String> others = List.of(args).subList(2, args.length);
            CacheStore store = CacheStore.embedded(Path.of(args[0]));
            write(store, name);
            for (String other : others) {
                while (!Arrays.equals(store.read(address(other), Instant.now()), other.getBytes(UTF_8))) {
                    write(store, name);
                }
            }
            write(store, name + " saw");
            System.out.println(name + " found " + String.join(", ", others));
            while (true) {
                write(store, name);
            }
        }

        private static void write(CacheStore store, String name) throws Exception {
            store.write(address(name), name.getBytes(UTF_8), null);
        }

        private static Address address(String name) {
            return new Address("test", name, "0".repeat(64));
        }
    }
}
