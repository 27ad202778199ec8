package dev.cistern.cache.contract;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;

import dev.cistern.cache.CacheStore;
import dev.cistern.cache.CacheStore.Address;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.concurrent.Callable;
import java.util.concurrent.CyclicBarrier;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** What every store owes. The MongoDB module compiles this folder too, so it may need only JUnit and AssertJ. */
public abstract class CacheStoreContract {
    protected static final Instant NOW = Instant.parse("2030-01-01T00:00:00Z");
    protected static final Address APPLE = at("shop", "price", 1);
    protected static final Address PEAR = at("shop", "price", 2);

    protected CacheStore store;

    /** A store on a place that has never been used. */
    protected abstract CacheStore open() throws Exception;

    /** Frees what {@link #open} needed, once the store is closed. */
    protected void cleanUp() throws Exception {}

    @BeforeEach
    final void openStore() throws Exception {
        store = open();
    }

    @AfterEach
    final void closeStore() throws Exception {
        store.close();
        cleanUp();
    }

    @Test
    void anEntryIsFoundOnlyAtItsOwnAddress() throws Exception {
        assertThat(store.read(APPLE, NOW)).isNull();
        store.write(APPLE, bytes("red"), null);

        assertThat(store.read(APPLE, NOW)).isEqualTo(bytes("red"));
        assertThat(store.read(PEAR, NOW)).isNull();
        assertThat(store.read(at("bank", "price", 1), NOW)).isNull();
        assertThat(store.read(at("shop", "stock", 1), NOW)).isNull();
    }

    @Test
    void entriesOfAnyBytesAndLengthComeBackUnchanged() throws Exception {
        for (int length : new int[] {0, 1, 1 << 20}) {
            byte[] entry = new byte[length];
            new Random(length).nextBytes(entry);
            store.write(APPLE, entry, null);

            assertThat(store.read(APPLE, NOW)).isEqualTo(entry);
        }
    }

    @Test
    void changingAnArrayAfterwardsDoesNotChangeTheEntry() throws Exception {
        byte[] entry = bytes("red");
        store.write(APPLE, entry, null);
        entry[0] = 0;
        store.read(APPLE, NOW)[1] = 0;

        assertThat(store.read(APPLE, NOW)).isEqualTo(bytes("red"));
    }

    @Test
    void aWriteReplacesTheEntryAndItsExpiry() throws Exception {
        store.write(APPLE, bytes("red"), NOW);
        store.write(APPLE, bytes("green"), null);
        assertThat(store.read(APPLE, NOW)).isEqualTo(bytes("green"));

        store.write(APPLE, bytes("brown"), NOW);
        assertThat(store.read(APPLE, NOW)).isNull();
    }

    @Test
    void anEntryIsGoneFromTheInstantOfItsExpiryByTheCallersClock() throws Exception {
        for (Instant expiry : List.of(NOW, Instant.EPOCH)) {
            store.write(APPLE, bytes("red"), expiry);

            assertThat(store.read(APPLE, expiry.minusMillis(1))).isEqualTo(bytes("red"));
            assertThat(store.read(APPLE, expiry)).isNull();
        }
    }

    @Test
    void theEndsOfTimeAreExpiriesLikeAnyOther() throws Exception {
        store.write(APPLE, bytes("red"), Instant.MAX);
        store.write(PEAR, bytes("green"), Instant.MIN);

        assertThat(store.read(APPLE, NOW)).isEqualTo(bytes("red"));
        assertThat(store.read(PEAR, NOW)).isNull();
    }

    @Test
    void removingTakesOneEntryAndMayBeRepeated() throws Exception {
        store.remove(APPLE);
        store.write(APPLE, bytes("red"), null);
        store.write(PEAR, bytes("green"), null);
        store.remove(APPLE);
        store.remove(APPLE);

        assertThat(store.read(APPLE, NOW)).isNull();
        assertThat(store.read(PEAR, NOW)).isEqualTo(bytes("green"));
    }

    @Test
    void removingAFunctionSparesOtherFunctionsAndNamespaces() throws Exception {
        store.removeAll("shop", "price");
        List<Address> spared = List.of(at("bank", "price", 1), at("shop", "prices", 1));
        for (Address address : List.of(APPLE, PEAR, spared.get(0), spared.get(1))) {
            store.write(address, bytes("kept"), null);
        }
        store.removeAll("shop", "price");

        assertThat(store.read(APPLE, NOW)).isNull();
        assertThat(store.read(PEAR, NOW)).isNull();
        for (Address address : spared) {
            assertThat(store.read(address, NOW)).isEqualTo(bytes("kept"));
        }
    }

    @Test
    void removingWhatExpiredSparesTheRest() throws Exception {
        Address lasting = at("shop", "price", 3);
        store.removeExpired(NOW);
        store.write(APPLE, bytes("red"), NOW);
        store.write(PEAR, bytes("green"), NOW.plusMillis(1));
        store.write(lasting, bytes("salt"), null);
        store.removeExpired(NOW);

        assertThat(store.read(APPLE, Instant.EPOCH)).isNull();
        assertThat(store.read(PEAR, NOW)).isEqualTo(bytes("green"));
        assertThat(store.read(lasting, NOW)).isEqualTo(bytes("salt"));
    }

    @Test
    void namesStayTextAndAreComparedExactly() throws Exception {
        List<String> names = List.of(
                "%",
                "_",
                ".*",
                "a",
                "A",
                "a ",
                "",
                "1",
                "01",
                "\u00e9",
                "e\u0301",
                "o'clock\"; --",
                "$hash",
                "a\\",
                "a\nb",
                "\uD83C\uDF4E".repeat(200));
        for (String name : names) {
            store.write(at(name, "f", 1), bytes(name), null);
            store.write(at("n", name, 1), bytes(name), null);
        }

        for (String name : names) {
            assertThat(store.read(at(name, "f", 1), NOW)).isEqualTo(bytes(name));
            assertThat(store.read(at("n", name, 1), NOW)).isEqualTo(bytes(name));
            store.removeAll(name, "f");
            store.removeAll("n", name);
            assertThat(store.read(at(name, "f", 1), NOW)).isNull();
            assertThat(store.read(at("n", name, 1), NOW)).isNull();
        }
    }

    @Test
    void writersThatRaceFromTheFirstCallOnLeaveWholeEntries() throws Exception {
        int writers = 4;
        CyclicBarrier start = new CyclicBarrier(writers);
        List<Callable<Void>> tasks = new ArrayList<>();
        for (int writer = 0; writer < writers; writer++) {
            byte[] entry = new byte[4096];
            Arrays.fill(entry, (byte) writer);
            tasks.add(() -> {
                start.await();
                for (int key = 0; key < 20; key++) {
                    store.write(at("shop", "price", key), entry, null);
                    byte[] found = store.read(at("shop", "price", key), NOW);
                    assertThat(found).hasSameSizeAs(entry).containsOnly(found[0]);
                }
                return null;
            });
        }

        ExecutorService threads = Executors.newFixedThreadPool(writers);
        try {
            for (Future<Void> result : threads.invokeAll(tasks)) {
                result.get();
            }
        } finally {
            threads.shutdownNow();
        }
    }

    @Test
    void closingTwiceIsHarmless() throws Exception {
        store.write(APPLE, bytes("red"), null);
        store.close();

        assertThatCode(store::close).doesNotThrowAnyException();
    }

    protected static Address at(String namespace, String function, int key) {
        return new Address(namespace, function, "%064x".formatted(key));
    }

    protected static byte[] bytes(String text) {
        return text.getBytes(UTF_8);
    }
}
