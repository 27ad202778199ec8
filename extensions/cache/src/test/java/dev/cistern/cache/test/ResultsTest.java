package dev.cistern.cache.test;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.annotation.JsonTypeInfo;
import dev.cistern.cache.Cache;
import dev.cistern.cache.CacheFault;
import dev.cistern.cache.Memo;
import dev.cistern.container.Key;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.net.URI;
import java.time.DayOfWeek;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.MonthDay;
import java.time.OffsetDateTime;
import java.time.OffsetTime;
import java.time.Period;
import java.time.Year;
import java.time.YearMonth;
import java.time.ZoneOffset;
import java.time.ZonedDateTime;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Currency;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import java.util.TreeSet;
import java.util.UUID;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class ResultsTest {
    static class Bean {
        String name;

        public boolean isEmpty() {
            return name == null;
        }
    }

    static class Subclass extends Bean {}

    static class Wider extends Bean {
        int age;
    }

    static class Unmakeable {
        final int sum;

        Unmakeable(int a, int b) {
            sum = a + b;
        }
    }

    @JsonTypeInfo(use = JsonTypeInfo.Id.CLASS)
    static class Tagged {}

    record Tree<T>(T value, List<Tree<T>> children) {
        public boolean isLeaf() {
            return children.isEmpty();
        }
    }

    private final ScriptedStore store = new ScriptedStore(false);
    private final List<CacheFault> faults = new ArrayList<>();
    private final Cache cache = Cache.builder(store).onFault(faults::add).build();

    private <T> void checkComesBack(Key<T> type, T value) {
        Memo<T> memo = cache.memo(type.toString(), type);
        memo.get(() -> value, cache.stats().misses());
        assertThat(memo.get(() -> null, cache.stats().misses() - 1))
                .usingRecursiveComparison()
                .isEqualTo(value);
    }

    static Stream<Object> values() {
        return Stream.of(
                1L,
                'c',
                -0.0,
                Double.NaN,
                0.1f,
                "" + (char) 0xd800,
                new BigDecimal("1.500"),
                new BigDecimal("1E+3"),
                BigInteger.TEN.pow(2000),
                new UUID(1, 2),
                URI.create("a:b#c"),
                Locale.CANADA_FRENCH,
                Currency.getInstance("EUR"),
                Instant.ofEpochSecond(1, 2),
                Duration.ofNanos(-1),
                Period.of(1, 2, 3),
                LocalDate.EPOCH,
                LocalTime.NOON,
                LocalDateTime.MIN,
                OffsetTime.MAX,
                OffsetDateTime.parse("2020-01-01T00:00+02:00"),
                ZonedDateTime.parse("2020-10-25T02:30+01:00[Europe/Paris]"),
                ZoneOffset.UTC,
                Year.of(2020),
                YearMonth.of(2020, 1),
                MonthDay.of(2, 29),
                OptionalInt.empty(),
                DayOfWeek.MONDAY,
                new byte[] {1},
                new long[][] {{1}});
    }

    @ParameterizedTest
    @MethodSource("values")
    @SuppressWarnings("unchecked")
    void theValuesOfTheJdkComeBackEqualAndServeAsKeys(Object value) {
        Memo<Object> memo = cache.memo("value", (Class<Object>) value.getClass());
        memo.get(() -> value, value, 0);
        assertThat(memo.get(() -> null, value, 0)).isEqualTo(value);
    }

    @Test
    void collectionsRecordsAndBeansComeBackByTheirDeclaredTypes() {
        checkComesBack(new Key<Tree<Long>>() {}, new Tree<>(1L, List.of(new Tree<>(2L, List.of()))));
        checkComesBack(new Key<Map<Long, Set<String>>>() {}, Map.of(1L, Set.of("a", "b", "c")));
        checkComesBack(new Key<Optional<String>>() {}, Optional.empty());
        checkComesBack(new Key<Optional<String>>() {}, null);
        checkComesBack(new Key<Set<Bean>>() {}, new HashSet<>(List.of(new Bean(), new Bean())));
    }

    @Test
    void aTypeThatCannotBeDecodedIsRefusedBeforeAnyCall() {
        assertThatThrownBy(() -> cache.memo("f", new Key<Tree<Object>>() {}))
                .hasMessage(
                        "The results of f cannot be stored: result.children[].value is declared as java.lang.Object, which does not"
                                + " say what class to read back.");
        assertThatThrownBy(() -> cache.memo("f", CharSequence.class))
                .hasMessageContaining("declared as java.lang.CharSequence");
        assertThatThrownBy(() -> cache.memo("f", Thread.class)).hasMessageContaining("no stored form");
        assertThatThrownBy(() -> cache.memo("f", Unmakeable.class)).hasMessageContaining("cannot be constructed");
        assertThatThrownBy(() -> cache.memo("f", Tagged.class)).hasMessageContaining("@JsonTypeInfo");
        assertThatThrownBy(() -> cache.memo("f", new Key<Map<Wider, String>>() {}))
                .hasMessageContaining("Key deserializer");
    }

    @Test
    void aResultThatWouldChangeIsRefusedWithoutBeingQuoted() {
        Wider wider = new Wider();
        wider.name = "secret";
        List<Tree<String>> cycle = new ArrayList<>();
        cycle.add(new Tree<>("secret", cycle));

        assertThatThrownBy(() -> cache.memo("a", new Key<List<Bean>>() {}).get(() -> List.of(new Subclass())))
                .isInstanceOf(IllegalStateException.class)
                .hasMessageContaining("result[] is a " + Subclass.class.getName());
        assertThatThrownBy(() -> cache.memo("b", Bean.class).get(() -> wider))
                .hasMessageStartingWith("A result of b cannot be stored")
                .hasMessageNotContaining("secret")
                .hasNoCause();
        assertThatThrownBy(
                        () -> cache.memo("c", new Key<Collection<String>>() {}).get(() -> Set.of("a")))
                .hasMessageContaining("would come back as a java.util.ArrayList");
        assertThatThrownBy(() -> cache.memo("d", new Key<Set<String>>() {})
                        .get(() -> new TreeSet<>(String.CASE_INSENSITIVE_ORDER)))
                .hasMessageContaining("comparator");
        assertThatThrownBy(
                        () -> cache.memo("e", new Key<List<Tree<String>>>() {}).get(() -> cycle))
                .hasMessageContaining("contain itself");
        assertThat(store.entries).isEmpty();
    }

    @Test
    void aFieldMoreOrLessIsAReportedMiss() {
        Wider wider = new Wider();
        cache.memo("f", Bean.class).get(Bean::new);

        assertThat(Cache.builder(store)
                        .onFault(faults::add)
                        .build()
                        .memo("f", Wider.class)
                        .get(() -> wider))
                .isSameAs(wider);
        assertThat(cache.memo("f", Bean.class).get(() -> null)).isNull();

        assertThat(faults).hasSize(2).allMatch(fault -> fault.message().contains("the result type has changed"));
    }

    @Test
    void aResultPastTheLimitIsReturnedAndReportedButNotStored() {
        String huge = "a".repeat(15 << 20);

        assertThat(cache.memo("f", String.class).get(() -> huge)).isSameAs(huge);

        assertThat(store.entries).isEmpty();
        assertThat(faults).extracting(CacheFault::kind).containsExactly(CacheFault.Kind.TOO_LARGE);
    }
}
