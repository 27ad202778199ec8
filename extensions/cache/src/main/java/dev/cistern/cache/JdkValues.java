package dev.cistern.cache;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.net.URI;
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
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.ZonedDateTime;
import java.util.Arrays;
import java.util.Currency;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import java.util.OptionalLong;
import java.util.UUID;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The JDK's value classes that keys and results may hold, each with the parts that make its key. */
final class JdkValues {
    /** A class, or for {@link ZoneId} a family of them. */
    record Form<T>(Class<T> type, Function<T, List<?>> parts) {
        List<?> partsOf(Object value) {
            return parts.apply(type.cast(value));
        }
    }

    private static final List<Class<?>> SCALARS = List.of(
            Boolean.class,
            Byte.class,
            Short.class,
            Character.class,
            Integer.class,
            Long.class,
            Float.class,
            Double.class,
            String.class);

    private static final Map<Class<?>, Form<?>> FORMS = Stream.<Form<?>>of(
                    new Form<>(BigInteger.class, v -> List.of(v.toByteArray())),
                    new Form<>(BigDecimal.class, v -> List.of(v.unscaledValue(), v.scale())),
                    new Form<>(UUID.class, v -> List.of(v.getMostSignificantBits(), v.getLeastSignificantBits())),
                    new Form<>(
                            URI.class,
                            v -> Arrays.asList(v.getScheme(), v.getRawSchemeSpecificPart(), v.getRawFragment())),
                    new Form<>(
                            Locale.class,
                            v -> List.of(v.getLanguage(), v.getCountry(), v.getVariant(), v.toLanguageTag())),
                    new Form<>(Currency.class, v -> List.of(v.getCurrencyCode())),
                    new Form<>(Instant.class, v -> List.of(v.getEpochSecond(), v.getNano())),
                    new Form<>(Duration.class, v -> List.of(v.getSeconds(), v.getNano())),
                    new Form<>(Period.class, v -> List.of(v.getYears(), v.getMonths(), v.getDays())),
                    new Form<>(LocalDate.class, v -> List.of(v.toEpochDay())),
                    new Form<>(LocalTime.class, v -> List.of(v.toNanoOfDay())),
                    new Form<>(LocalDateTime.class, v -> List.of(v.toLocalDate(), v.toLocalTime())),
                    new Form<>(OffsetTime.class, v -> List.of(v.toLocalTime(), v.getOffset())),
                    new Form<>(OffsetDateTime.class, v -> List.of(v.toLocalDateTime(), v.getOffset())),
                    new Form<>(ZonedDateTime.class, v -> List.of(v.toLocalDateTime(), v.getOffset(), v.getZone())),
                    new Form<>(ZoneOffset.class, v -> List.of(v.getTotalSeconds())),
                    new Form<>(ZoneId.class, v -> List.of(v.getId())),
                    new Form<>(Year.class, v -> List.of(v.getValue())),
                    new Form<>(YearMonth.class, v -> List.of(v.getYear(), v.getMonthValue())),
                    new Form<>(MonthDay.class, v -> List.of(v.getMonthValue(), v.getDayOfMonth())),
                    new Form<>(Optional.class, v -> ((Optional<?>) v).stream().toList()),
                    new Form<>(OptionalInt.class, v -> v.stream().boxed().toList()),
                    new Form<>(OptionalLong.class, v -> v.stream().boxed().toList()),
                    new Form<>(OptionalDouble.class, v -> v.stream().boxed().toList()))
            .collect(Collectors.toUnmodifiableMap(Form::type, form -> form));

    private JdkValues() {}

    static @Nullable Form<?> formOf(Class<?> type) {
        Form<?> form = FORMS.get(type);
        return form == null && ZoneId.class.isAssignableFrom(type) ? FORMS.get(ZoneId.class) : form;
    }

    static boolean includes(Class<?> type) {
        return type.isPrimitive() || SCALARS.contains(type) || formOf(type) != null;
    }

    static boolean includesSubtypeOf(Class<?> type) {
        return Stream.concat(SCALARS.stream(), FORMS.keySet().stream()).anyMatch(type::isAssignableFrom);
    }
}
