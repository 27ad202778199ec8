package dev.cistern.cache.test;

import static java.util.Map.entry;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.cistern.cache.Cache;
import dev.cistern.cache.CacheFault;
import dev.cistern.cache.CacheStats;
import dev.cistern.cache.Memo;
import dev.cistern.container.Key;
import java.io.IOException;
import java.io.InputStream;
import java.math.BigDecimal;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.time.DayOfWeek;
import java.time.Instant;
import java.time.ZonedDateTime;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Properties;
import java.util.Set;
import java.util.TreeMap;
import java.util.UUID;
import java.util.concurrent.atomic.AtomicReference;
import java.util.zip.CRC32;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class FormatTest {
    record Price(String item, long cents) {}

    private final ScriptedStore store = new ScriptedStore(false);
    private final List<CacheFault> faults = new ArrayList<>();
    private final Cache cache = Cache.builder(store).onFault(faults::add).build();

    private static Properties fixtures(String name) throws IOException {
        Properties fixtures = new Properties();
        try (InputStream in = FormatTest.class.getResourceAsStream("/fixtures/" + name + ".properties")) {
            fixtures.load(in);
        }
        return fixtures;
    }

    private String hash(Object... arguments) {
        cache.memo("price", String.class).version("2").get(() -> "", arguments);
        return store.lastRead.hash();
    }

    @Test
    void keysHaveTheHashesOfTheFixtures() throws IOException {
        Map<Object, Object> hashes = Map.ofEntries(
                entry("none", hash()),
                entry("null", hash((Object) null)),
                entry("int", hash(1)),
                entry("long", hash(1L)),
                entry("double", hash(1.0)),
                entry("small", hash(true, (byte) -1, (short) 2, 'c', -0f)),
                entry("text", hash("1", "é🍎" + (char) 0xd800, "x".repeat(1000))),
                entry("decimal", hash(new BigDecimal("1.50"))),
                entry("enum", hash(DayOfWeek.MONDAY)),
                entry("uuid", hash(new UUID(1, -2))),
                entry(
                        "time",
                        hash(Instant.ofEpochSecond(5, 6), ZonedDateTime.parse("1970-01-02T01:00+01:00[Europe/Paris]"))),
                entry("optional", hash(Optional.empty(), Optional.of(1))),
                entry("arrays", hash(new byte[] {1, 2}, new int[] {1}, new String[] {null})),
                entry("list", hash(List.of(2, 1))),
                entry("set", hash(Set.of("a", "b", Set.of(1)))),
                entry("map", hash(Map.of("a", 1, "b", List.of()))),
                entry("record", hash(new Price("apple", 120))));

        assertThat(hashes).isEqualTo(fixtures("keys"));
    }

    @Test
    void typesAndBoundariesMatterButTheOrderOfSetsAndMapsDoesNot() {
        assertThat(List.of(
                        hash(1),
                        hash(1L),
                        hash(1.0),
                        hash("1"),
                        hash('1'),
                        hash(List.of(1)),
                        hash(Set.of(1)),
                        hash("ab", "c"),
                        hash("a", "bc"),
                        hash("?"),
                        hash("" + (char) 0xd800),
                        hash("" + (char) 0xd801),
                        hash(Map.of(1, 2, 3, 4)),
                        hash(Map.of(1, 4, 3, 2)),
                        hash(new BigDecimal("1.0")),
                        hash(BigDecimal.ONE)))
                .doesNotHaveDuplicates();
        TreeMap<Integer, Integer> map = new TreeMap<>(Map.of(1, 2, 3, 4));
        assertThat(hash(map, map.keySet())).isEqualTo(hash(map.descendingMap(), map.descendingKeySet()));
    }

    @Test
    void unstableArgumentsAreRefusedEachByPlaceAndNeverByValue() {
        record Order(List<Object> notes) {}
        List<Object> cycle = new ArrayList<>();
        cycle.add(cycle);
        List<Object> wide = List.of();
        for (int i = 0; i < 40; i++) {
            wide = List.of(wide, wide);
        }
        Object[] arguments = {new Order(List.of(new AtomicReference<>("secret"))), "fine", cycle, wide};

        assertThatThrownBy(() -> hash(arguments))
                .isInstanceOf(IllegalArgumentException.class)
                .hasMessage(
                        "price has arguments with no stable encoding: argument 1.notes[] is a java.util.concurrent.atomic.AtomicReference;"
                                + " argument 3 contains itself or is nested deeper than 64; argument 4 holds more than 1000000 values."
                                + " Pass plain values, collections, records or data classes.");
    }

    @Test
    void theEntriesOfTheFixturesAreReadAndWrittenAlike() throws IOException {
        checkFixture("record", Key.of(Price.class), new Price("apple", 120));
        checkFixture("null", Key.of(String.class), null);
        checkFixture(
                "map",
                new Key<Map<String, List<Optional<DayOfWeek>>>>() {},
                Map.of("a", List.of(Optional.of(DayOfWeek.MONDAY), Optional.empty())));
        checkFixture("compressed", Key.of(String.class), "ab".repeat(10_000));
        assertThat(cache.stats()).isEqualTo(new CacheStats(4, 4, 0));
    }

    private <T> void checkFixture(String name, Key<T> type, T value) throws IOException {
        byte[] fixture = HexFormat.of().parseHex(fixtures("entries").getProperty(name));
        Memo<T> memo = cache.memo(name, type);
        memo.get(() -> value);

        byte[] written = store.entries.put(store.lastRead, fixture);

        // Compressors may differ in their output.
        assertThat(written).startsWith(Arrays.copyOf(fixture, name.equals("compressed") ? 12 : fixture.length));
        assertThat(memo.get(() -> value)).isEqualTo(value);
    }

    @Test
    void compressionBeginsPastSixteenKibibytes() {
        Memo<String> text = cache.memo("text", String.class);
        text.get(() -> "a".repeat(16_382), 1);
        assertThat(store.entries.get(store.lastRead)).hasSize(16_400);
        text.get(() -> "a".repeat(16_383), 2);
        assertThat(store.entries.get(store.lastRead)).hasSizeLessThan(200);
    }

    @Test
    void everyDamagedOrMisplacedEntryIsAReportedMissAndIsReplaced() {
        Memo<String> memo = cache.memo("text", String.class);
        memo.get(() -> "secret", "other");
        List<byte[]> damaged = new ArrayList<>(List.of(store.entries.get(store.lastRead)));
        memo.get(() -> "secret");
        byte[] sound = store.entries.get(store.lastRead);
        for (int i = 0; i < sound.length; i++) {
            byte[] flipped = sound.clone();
            flipped[i] ^= 2;
            damaged.addAll(List.of(flipped, Arrays.copyOf(sound, i)));
        }

        for (byte[] entry : damaged) {
            store.entries.put(store.lastRead, entry);
            assertThat(memo.get(() -> "fresh")).isEqualTo("fresh");
        }

        assertThat(memo.get(() -> "unused")).isEqualTo("fresh");
        assertThat(faults).hasSameSizeAs(damaged).allMatch(fault -> fault.kind() == CacheFault.Kind.UNREADABLE);
        assertThat(faults.toString()).contains("format version 3", "checksum").doesNotContain("secret");
    }

    @ParameterizedTest
    @ValueSource(ints = {-1, 10, Integer.MAX_VALUE})
    void anEntryIsNotInflatedPastItsStatedLengthOrTheLimit(int stated) {
        Memo<String> memo = cache.memo("text", String.class);
        memo.get(() -> "a".repeat(100_000));
        ByteBuffer entry = ByteBuffer.wrap(store.entries.get(store.lastRead)).putInt(8, stated);
        CRC32 crc = new CRC32();
        crc.update(store.lastRead.hash().getBytes(StandardCharsets.US_ASCII));
        crc.update(entry.slice(0, entry.limit() - 4));
        entry.putInt(entry.limit() - 4, (int) crc.getValue());

        assertThat(memo.get(() -> "fresh")).isEqualTo("fresh");
        assertThat(faults.get(0).message()).contains(stated == 10 ? "length is wrong" : "over 15 MiB");
    }
}
