package dev.cistern.jdbc.test;

import static dev.cistern.jdbc.test.Callers.POOL_SIZE;
import static dev.cistern.jdbc.test.FaultyProxy.Fault.REFUSE;
import static dev.cistern.jdbc.test.FaultyProxy.Fault.RESET;
import static dev.cistern.jdbc.test.FaultyProxy.Fault.SILENCE;
import static org.assertj.core.api.Assertions.assertThat;

import com.zaxxer.hikari.HikariConfig;
import com.zaxxer.hikari.HikariDataSource;
import dev.cistern.jdbc.PooledDataSource;
import dev.cistern.jdbc.test.Callers.Figures;
import dev.cistern.jdbc.test.FaultyProxy.Fault;
import dev.cistern.pool.PoolStats;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.SQLTransientConnectionException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.Phaser;
import javax.sql.DataSource;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.postgresql.ds.PGSimpleDataSource;

/**
 * Puts this pool and HikariCP through the same outages, and prints the table of docs/outages.md. Outages take real
 * time, so all run side by side.
 */
class OutageTest {
    private static final Duration RECOVERY = Duration.ofSeconds(2);
    private static final Duration SLACK_FOR_A_BUSY_MACHINE = Duration.ofSeconds(2);
    private static final Duration PATIENCE = Duration.ofSeconds(10);

    /** No length is a whole number of timeouts, which would end the outage just as the callers try again. */
    enum Outage {
        REFUSED(REFUSE, 2_500, 1),
        RESET_BY_PEER(RESET, 2_500, 1),
        SILENT(SILENCE, 2_500, 1),
        RESTART(null, 2_500, 1),
        REFUSED_FOR_LONG(REFUSE, 8_500, 1),
        SILENT_FOR_LONG(SILENCE, 8_500, 1),
        REFUSED_WITH_A_LONG_TIMEOUT(REFUSE, 2_500, 10),
        SILENT_WITH_A_LONG_TIMEOUT(SILENCE, 2_500, 10),
        /** The callers come afterwards, to a pool full of connections that will never answer. */
        SILENT_WHILE_IDLE(SILENCE, 2_500, 10);

        final Fault fault;
        final Duration length;
        final Duration timeout;

        Outage(Fault fault, int lengthMillis, int timeoutSeconds) {
            this.fault = fault;
            this.length = Duration.ofMillis(lengthMillis);
            this.timeout = Duration.ofSeconds(timeoutSeconds);
        }
    }

    private record Result(Figures ours, Figures hikari, PoolStats afterwards) {}

    private static final ExecutorService threads = Executors.newCachedThreadPool();
    private static final Map<Outage, Future<Result>> results = new EnumMap<>(Outage.class);
    // Outages begin together, so that none is measured while the JVM loads classes for another.
    private static final Phaser allReady = new Phaser(Outage.values().length);
    private static Postgres restartable;

    @BeforeAll
    static void beginOutages(@TempDir Path directory) {
        restartable = Postgres.startIn(directory);
        for (Outage outage : Outage.values()) {
            results.put(outage, threads.submit(() -> stage(outage)));
        }
        System.out.println("Outage | Longest wait | First query | Full capacity | Failed calls (Cistern / HikariCP)");
    }

    @AfterAll
    static void stopServer() {
        threads.shutdownNow();
        restartable.stop();
    }

    @ParameterizedTest
    @EnumSource
    void noCallerWaitsPastItsTimeoutAndServiceReturnsInFull(Outage outage) throws Exception {
        Result result = results.get(outage).get();
        Figures ours = result.ours();
        print(outage, ours, result.hikari());

        if (outage.length.compareTo(outage.timeout) > 0) {
            assertThat(ours.refusals()).isNotEmpty();
        }
        assertThat(ours.refusals()).allMatch(SQLTransientConnectionException.class::isInstance);
        assertThat(ours.longestWait()).as("longest wait").isLessThan(outage.timeout.plus(SLACK_FOR_A_BUSY_MACHINE));
        assertThat(ours.firstQuery().orElse(PATIENCE))
                .as("time to the first query")
                .isLessThan(RECOVERY.plus(SLACK_FOR_A_BUSY_MACHINE));
        assertThat(ours.fullCapacity()).as("time to full capacity").isPresent();
        assertThat(ours.mostHeld()).isEqualTo(POOL_SIZE);
        assertThat(result.afterwards().leased()).isZero();
        assertThat(result.afterwards().waiting()).isZero();
    }

    private static Result stage(Outage outage) throws Exception {
        if (outage == Outage.RESTART) {
            return measure(outage, restartable.url(), restartable::stop, restartable::start);
        }
        Postgres postgres = Postgres.shared();
        try (FaultyProxy proxy = new FaultyProxy(postgres.port())) {
            return measure(outage, postgres.urlThrough(proxy.port()), () -> proxy.begin(outage.fault), proxy::end);
        }
    }

    private static Result measure(Outage outage, String url, Runnable begin, Runnable end) throws Exception {
        try (PooledDataSource ourPool = cistern(url, outage.timeout);
                HikariDataSource hikariPool = hikari(url, outage.timeout)) {
            fill(ourPool);
            fill(hikariPool);
            allReady.arriveAndAwaitAdvance();

            Callers ours = new Callers(ourPool);
            Callers hikari = new Callers(hikariPool);
            List<Callers> both = List.of(ours, hikari);
            if (outage != Outage.SILENT_WHILE_IDLE) {
                both.forEach(callers -> callers.start(threads));
                both.forEach(callers -> callers.awaitFullCapacity(System.nanoTime() + PATIENCE.toNanos()));
            }
            begin.run();
            Thread.sleep(outage.length.toMillis());
            both.forEach(Callers::expectRecovery);
            end.run();
            long back = System.nanoTime();
            if (outage == Outage.SILENT_WHILE_IDLE) {
                both.forEach(callers -> callers.start(threads));
            }
            both.forEach(callers -> callers.awaitFullCapacity(back + PATIENCE.toNanos()));
            return new Result(ours.stop(back), hikari.stop(back), ourPool.stats());
        } catch (Exception e) {
            allReady.forceTermination();
            throw e;
        }
    }

    private static PooledDataSource cistern(String url, Duration timeout) throws SQLException {
        return PooledDataSource.builder(url)
                .username(restartable.username())
                .password(restartable.password())
                .maxSize(POOL_SIZE)
                .minIdle(POOL_SIZE)
                .acquireTimeout(timeout)
                .skipStartCheck()
                .build();
    }

    private static HikariDataSource hikari(String url, Duration timeout) {
        // Given a URL, HikariCP would set its login timeout on DriverManager, and so on both pools.
        PGSimpleDataSource driver = new PGSimpleDataSource();
        driver.setUrl(url);
        driver.setUser(restartable.username());
        driver.setPassword(restartable.password());
        HikariConfig config = new HikariConfig();
        config.setDataSource(driver);
        config.setMaximumPoolSize(POOL_SIZE);
        config.setMinimumIdle(POOL_SIZE);
        config.setConnectionTimeout(timeout.toMillis());
        config.setInitializationFailTimeout(-1);
        return new HikariDataSource(config);
    }

    /** All pools connect at once on a cold JVM, which may take longer than their short timeouts. */
    private static void fill(DataSource pool) throws SQLException {
        List<Connection> connections = new ArrayList<>();
        while (connections.size() < POOL_SIZE) {
            connections.add(Sql.borrowPatiently(pool));
        }
        for (Connection connection : connections) {
            connection.close();
        }
    }

    private static void print(Outage outage, Figures ours, Figures hikari) {
        System.out.printf(
                "%s | %s / %s | %s / %s | %s / %s | %d / %d%n",
                outage,
                seconds(Optional.of(ours.longestWait())),
                seconds(Optional.of(hikari.longestWait())),
                seconds(ours.firstQuery()),
                seconds(hikari.firstQuery()),
                seconds(ours.fullCapacity()),
                seconds(hikari.fullCapacity()),
                ours.refusals().size() + ours.failedQueries(),
                hikari.refusals().size() + hikari.failedQueries());
    }

    private static String seconds(Optional<Duration> time) {
        return time.map(it -> String.format(Locale.ROOT, "%.2f", it.toMillis() / 1000.0))
                .orElse("over " + PATIENCE.toSeconds());
    }
}
