package dev.cistern.jdbc.test;

import static java.util.concurrent.TimeUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.lang.reflect.Method;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.SQLException;
import java.util.Comparator;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/**
 * Runs in a JVM of its own, so that a build on JDK 17 covers virtual threads too. It takes the JDK named by {@code
 * -Dtest.newer.jdk}, else the running one if that is new enough, else the newest that is installed beside it.
 */
class VirtualThreadStormTest {
    private static final int FIRST_WITH_VIRTUAL_THREADS = 21;
    private static final Pattern VERSION = Pattern.compile("JAVA_VERSION=\"(\\d+)");

    @Test
    @Timeout(150)
    void interruptedTransactionsAreAllOrNothingAndHarmNoOthers(@TempDir Path directory) throws Exception {
        Optional<Path> jdk = jdkWithVirtualThreads();
        assumeTrue(jdk.isPresent(), "No JDK 21 or later was found. Name its home with -Dtest.newer.jdk.");
        Postgres postgres = Postgres.shared();
        Path log = directory.resolve("log");

        Process child = new ProcessBuilder(
                        jdk.get().resolve("bin").resolve("java").toString(),
                        "-XX:TieredStopAtLevel=1",
                        "-cp",
                        System.getProperty("java.class.path"),
                        Child.class.getName(),
                        postgres.url(),
                        postgres.username(),
                        postgres.password())
                .redirectErrorStream(true)
                .redirectOutput(log.toFile())
                .start();
        try {
            boolean ended = child.waitFor(140, SECONDS);
            String output = Files.readString(log);
            assertThat(ended).as("ended, after this output: %s", output).isTrue();
            assertThat(child.exitValue())
                    .as("exit code, after this output: %s", output)
                    .isZero();
            System.out.print(output);
        } finally {
            child.destroyForcibly();
        }
    }

    private static Optional<Path> jdkWithVirtualThreads() throws IOException {
        String named = System.getProperty("test.newer.jdk");
        if (named != null) {
            return Optional.of(Path.of(named));
        }
        Path running = Path.of(System.getProperty("java.home"));
        if (Runtime.version().feature() >= FIRST_WITH_VIRTUAL_THREADS) {
            return Optional.of(running);
        }
        try (Stream<Path> neighbours = Files.list(running.getParent())) {
            return neighbours
                    .filter(home -> version(home) >= FIRST_WITH_VIRTUAL_THREADS)
                    .max(Comparator.comparingInt(VirtualThreadStormTest::version));
        }
    }

    /** Gives 0 for what is not a JDK. */
    private static int version(Path home) {
        Path release = home.resolve("release");
        try {
            Matcher version = VERSION.matcher(Files.isRegularFile(release) ? Files.readString(release) : "");
            return version.find() ? Integer.parseInt(version.group(1)) : 0;
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    static final class Child {
        private Child() {}

        public static void main(String[] arguments) throws Exception {
            Method startVirtualThread = Thread.class.getMethod("startVirtualThread", Runnable.class);
            try (Storm storm = new Storm("virtual_thread_storm", arguments[0], arguments[1], arguments[2])) {
                Thread[] threads = new Thread[Storm.TRANSACTIONS];
                for (int i = 0; i < threads.length; i++) {
                    int id = i;
                    threads[id] = (Thread) startVirtualThread.invoke(null, (Runnable) () -> transact(storm, id));
                }
                storm.release(id -> threads[id].interrupt());
                for (Thread thread : threads) {
                    thread.join();
                }
                storm.verify(SQLException.class);
            }
        }

        private static void transact(Storm storm, int id) {
            try {
                storm.pool().runInTransaction(connection -> {
                    storm.writeFirstHalf(connection, id);
                    storm.writeSecondHalf(connection, id);
                });
                storm.returned(id);
            } catch (SQLException | RuntimeException e) {
                storm.failed(id, e);
            }
        }
    }
}
