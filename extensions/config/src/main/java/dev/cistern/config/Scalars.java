package dev.cistern.config;

import java.io.File;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.net.MalformedURLException;
import java.net.URI;
import java.net.URL;
import java.nio.charset.Charset;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.OffsetDateTime;
import java.time.Period;
import java.time.ZoneId;
import java.time.ZonedDateTime;
import java.time.temporal.ChronoUnit;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.UUID;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The types that one piece of text converts to. */
final class Scalars {
    /** @param expected completes "must be …" */
    record Scalar(String expected, Function<String, ?> parse) {}

    private static final int LONGEST_NUMBER = 1000;
    private static final Pattern DECIMAL = Pattern.compile("[+-]?(\\d+\\.?\\d*|\\.\\d+)([eE][+-]?\\d{1,4})?");
    private static final Pattern TIME_PART = Pattern.compile("\\G(\\d+(?:\\.\\d+)?) *([a-zµ]+) *");
    private static final Map<String, ChronoUnit> UNITS = Map.of(
            "ns|nanos|nanoseconds?", ChronoUnit.NANOS,
            "us|µs|micros|microseconds?", ChronoUnit.MICROS,
            "ms|millis|milliseconds?", ChronoUnit.MILLIS,
            "s|secs?|seconds?", ChronoUnit.SECONDS,
            "m|mins?|minutes?", ChronoUnit.MINUTES,
            "h|hours?", ChronoUnit.HOURS,
            "d|days?", ChronoUnit.DAYS);

    private final Map<Class<?>, Scalar> byType = new HashMap<>();

    Scalars(Map<Class<?>, Function<String, ?>> own) {
        byType.put(String.class, new Scalar("text", text -> text));
        byType.put(
                Character.class,
                new Scalar(
                        "one character",
                        text -> require(text.length() == 1, text).charAt(0)));
        add(Boolean.class, "true or false", Scalars::bool);
        add(Byte.class, whole(Byte.SIZE), Byte::valueOf);
        add(Short.class, whole(Short.SIZE), Short::valueOf);
        add(Integer.class, whole(Integer.SIZE), Integer::valueOf);
        add(Long.class, whole(Long.SIZE), Long::valueOf);
        add(BigInteger.class, "a whole number", text -> new BigInteger(brief(text)));
        add(BigDecimal.class, "a number such as 1.5", Scalars::decimal);
        add(Double.class, "a number such as 1.5", text -> finite(decimal(text).doubleValue()));
        add(Float.class, "a number such as 1.5", text -> finite(decimal(text).floatValue()));
        add(Duration.class, "a duration with its unit, such as 30s, 1h30m or PT30S", Scalars::duration);
        add(Period.class, "a period such as P1M", Period::parse);
        add(ByteSize.class, "a size in whole bytes, such as 512, 10MB or 10MiB", text -> ByteSize.parse(brief(text)));
        add(Path.class, "a path", Scalars::path);
        add(URI.class, "a URI", text -> URI.create(require(!text.isEmpty(), text)));
        add(File.class, "a path", text -> path(text).toFile());
        add(URL.class, "a URL such as https://example.org", Scalars::url);
        add(Charset.class, "a character set such as UTF-8", Charset::forName);
        add(
                Locale.class,
                "a language tag such as fr-CA",
                text -> new Locale.Builder()
                        .setLanguageTag(require(!text.isEmpty(), text).replace('_', '-'))
                        .build());
        add(UUID.class, "a UUID", text -> UUID.fromString(require(text.length() == 36, text)));
        add(LocalDate.class, "a date such as 2030-12-31", LocalDate::parse);
        add(LocalTime.class, "a time such as 23:59", LocalTime::parse);
        add(LocalDateTime.class, "a date and time such as 2030-12-31T23:59", text -> LocalDateTime.parse(iso(text)));
        String moment = "a date and time with its offset, such as 2030-12-31T23:59:00Z";
        add(OffsetDateTime.class, moment, text -> OffsetDateTime.parse(iso(text)));
        add(ZonedDateTime.class, moment, text -> ZonedDateTime.parse(iso(text)));
        add(Instant.class, moment, text -> OffsetDateTime.parse(iso(text)).toInstant());
        add(ZoneId.class, "a time zone such as Europe/Paris", ZoneId::of);
        own.forEach((type, parse) -> byType.put(type, new Scalar("a valid " + type.getSimpleName(), parse)));
    }

    @Nullable
    Scalar of(Class<?> type) {
        Scalar known = byType.get(type);
        if (known == null && type.isEnum()) {
            Map<String, Object> constants = new LinkedHashMap<>();
            Arrays.stream(type.getEnumConstants())
                    .forEach(constant -> constants.put(((Enum<?>) constant).name(), constant));
            return oneOf(constants);
        }
        if (known == null && type.getName().equals(KotlinClass.DURATION)) {
            Scalar java = Objects.requireNonNull(byType.get(Duration.class));
            return new Scalar(java.expected(), java.parse().andThen(time -> KotlinDurations.boxed((Duration) time)));
        }
        return known;
    }

    /** Matches a name exactly, or else as keys are matched. */
    static Scalar oneOf(Map<String, ?> choices) {
        return new Scalar(
                "one of " + String.join(", ", choices.keySet()),
                text -> choices.entrySet().stream()
                        .filter(choice -> Names.plain(choice.getKey()).equals(Names.plain(text.strip())))
                        .min(Comparator.comparing(choice -> !choice.getKey().equals(text.strip())))
                        .orElseThrow()
                        .getValue());
    }

    private void add(Class<?> type, String expected, Function<String, ?> parse) {
        byType.put(type, new Scalar(expected, text -> parse.apply(text.strip())));
    }

    private static String whole(int bits) {
        return "a whole number of at most " + bits + " bits";
    }

    private static boolean bool(String text) {
        return require(text.matches("(?i)true|yes|on|1|false|no|off|0"), text).matches("(?i)true|yes|on|1");
    }

    private static Path path(String text) {
        return Path.of(require(!text.isEmpty(), text));
    }

    private static URL url(String text) {
        try {
            return URI.create(text).toURL();
        } catch (MalformedURLException malformed) {
            throw new IllegalArgumentException(malformed);
        }
    }

    private static BigDecimal decimal(String text) {
        return new BigDecimal(require(DECIMAL.matcher(brief(text)).matches(), text));
    }

    private static Number finite(Number number) {
        return require(Double.isFinite(number.doubleValue()), number);
    }

    private static Duration duration(String written) {
        String text = brief(written).toLowerCase(Locale.ROOT);
        if (text.matches("[+-]?p.*")) {
            return Duration.parse(text);
        }
        if (text.equals("0")) {
            return Duration.ZERO;
        }
        String parts = text.replaceFirst("^-", "");
        Matcher part = TIME_PART.matcher(parts);
        BigDecimal nanos = BigDecimal.ZERO;
        int end = 0;
        while (part.find()) {
            ChronoUnit unit = UNITS.entrySet().stream()
                    .filter(entry -> part.group(2).matches(entry.getKey()))
                    .findAny()
                    .orElseThrow()
                    .getValue();
            nanos = nanos.add(new BigDecimal(part.group(1))
                    .multiply(BigDecimal.valueOf(unit.getDuration().toNanos())));
            end = part.end();
        }
        Duration time = Duration.ofNanos(
                require(end > 0 && end == parts.length(), nanos).longValueExact());
        return text.startsWith("-") ? time.negated() : time;
    }

    /** YAML and TOML allow a space for the T. */
    private static String iso(String text) {
        return text.replaceFirst(" ", "T");
    }

    /** Parsing a number takes quadratic time. */
    private static String brief(String text) {
        return require(text.length() <= LONGEST_NUMBER, text);
    }

    private static <T> T require(boolean condition, T value) {
        if (!condition) {
            throw new IllegalArgumentException();
        }
        return value;
    }
}
