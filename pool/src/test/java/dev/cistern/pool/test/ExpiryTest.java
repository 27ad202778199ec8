package dev.cistern.pool.test;

import static org.assertj.core.api.Assertions.assertThat;

import dev.cistern.pool.Lease;
import dev.cistern.pool.Pool;
import dev.cistern.pool.PoolStats;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class ExpiryTest extends PoolFixture {
    @Test
    void idleItemsTimeOutDownToMinIdle() throws Exception {
        Pool<Item> pool = open(immediate().maxSize(3).minIdle(1).idleTimeout(SHORT));
        List<Lease<Item>> leases = List.of(pool.acquire(), pool.acquire(), pool.acquire());
        long start = System.nanoTime();
        leases.forEach(Lease::close);
        until(() -> pool.stats().size() == 1);
        assertThat(Duration.ofNanos(System.nanoTime() - start)).isGreaterThanOrEqualTo(SHORT);
        assertThat(made).hasSize(3);
    }

    @Test
    void aLightLoadLetsTheOtherItemsTimeOut() throws Exception {
        Pool<Item> pool = open(immediate().idleTimeout(SHORT));
        List.of(pool.acquire(), pool.acquire(), pool.acquire()).forEach(Lease::close);
        until(() -> {
            pool.acquireAsync().join().close();
            return pool.stats().size() == 1;
        });
    }

    @Test
    void anOldItemIsDestroyedWhenIdleButNeverWhileLeased() throws Exception {
        Pool<Item> pool = open(immediate().maxLifetime(SHORT));
        Lease<Item> older = pool.acquire();
        await(borrowOnce(pool).closed);
        Item item = older.get();
        assertThat(item.closes).hasValue(0);
        older.close();
        await(item.closed);
    }

    @Test
    void jitterCutsSomeLifetimesShortAndNotOthers() throws Exception {
        // Some 1% of the items get less than a third of a second, and two thirds get more than the test may wait.
        Pool<Item> pool = open(
                immediate().maxSize(2000).maxLifetime(Duration.ofSeconds(30)).lifetimeJitter(0.999));
        Stream.generate(() -> pool.acquireAsync().join()).limit(2000).toList().forEach(Lease::close);
        until(() -> pool.stats().size() < 2000);
        assertThat(pool.stats().size()).isGreaterThan(1000);
    }

    @Test
    void keepaliveTestsIdleItemsWhateverTheConditionAndReplacesTheUnfit() {
        AtomicInteger tests = new AtomicInteger();
        open(immediate()
                .maxSize(1)
                .minIdle(1)
                .keepalive(Duration.ofMillis(5))
                .validate(item -> tests.incrementAndGet() != 3)
                .validateWhen(item -> false));
        until(() -> tests.get() >= 6);
        assertThat(made).hasSize(2).first().satisfies(item -> await(item.closed));
    }

    @Test
    void keepaliveSparesLeasedItemsAndDoesNotPutOffTheIdleTimeout() throws Exception {
        AtomicInteger tests = new AtomicInteger();
        Pool<Item> pool = open(immediate()
                .idleTimeout(Duration.ofMillis(400))
                .keepalive(Duration.ofMillis(5))
                .validate(item -> tests.addAndGet(item.id == 1 ? 1_000_000 : 1) > 0));
        pool.acquire();
        await(borrowOnce(pool).closed);
        assertThat(tests).hasValueBetween(1, 400 / 5);
    }

    /** A test cannot set the machine's clock, so this one shows that no class of the pool refers to it. */
    @Test
    void deadlinesCannotFollowTheWallClock() throws Exception {
        Path classes = Path.of(Pool.class.getResource("Pool.class").toURI()).getParent();
        StringBuilder code = new StringBuilder();
        try (Stream<Path> files = Files.walk(classes)) {
            for (Path file : files.filter(Files::isRegularFile).toList()) {
                code.append(Files.readString(file, StandardCharsets.ISO_8859_1));
            }
        }
        assertThat(code)
                .contains("nanoTime")
                .doesNotContain("currentTimeMillis", "parkUntil", "time/Instant", "time/Clock", "util/Date");
    }

    @Test
    void minIdleIsRefilledAfterABorrow() throws Exception {
        Pool<Item> pool = open(immediate().minIdle(2));
        pool.acquire();
        until(() -> pool.stats().equals(new PoolStats(3, 2, 1, 0, 0)));
    }

    @Test
    void minIdleReplacesExpiredItemsUnprompted() {
        open(blocking().minIdle(1).maxSize(1).maxLifetime(Duration.ofMillis(5)));
        until(() -> made.size() >= 3);
    }
}
