package dev.cistern.jdbc.internal.settings;

import java.time.DateTimeException;
import java.time.Duration;
import java.time.temporal.ChronoUnit;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads a property's value, given as text or as an object. A refusal's message continues the property's name. */
final class PropertyValues {
    private static final int LONGEST_SHOWN = 80;
    private static final int LONGEST_SEARCHED = 1000;
    private static final Pattern TIME = Pattern.compile("([+-]?\\d+)\\s*(ms|s|min|m|h|d|)");
    private static final Map<String, ChronoUnit> UNITS = Map.of(
            "s", ChronoUnit.SECONDS,
            "m", ChronoUnit.MINUTES,
            "min", ChronoUnit.MINUTES,
            "h", ChronoUnit.HOURS,
            "d", ChronoUnit.DAYS);

    private PropertyValues() {}

    static String text(Object value) {
        return value.toString().strip();
    }

    static int integer(Object value) {
        try {
            return Integer.parseInt(text(value));
        } catch (NumberFormatException malformed) {
            throw mustBe("a whole number", value);
        }
    }

    /** Refuses "yes", "on" and "1": HikariCP reads them as false, which is hardly what their writer meant. */
    static boolean flag(Object value) {
        return switch (text(value).toLowerCase(Locale.ROOT)) {
            case "true" -> true;
            case "false", "no", "off", "0" -> false;
            default -> throw mustBe("true or false", value);
        };
    }

    static Duration time(Object value) {
        if (value instanceof Duration duration) {
            return duration;
        }
        Matcher time = TIME.matcher(text(value).toLowerCase(Locale.ROOT));
        if (!time.matches()) {
            throw mustBe("whole milliseconds, or a whole number with ms, s, m, h or d", value);
        }
        try {
            return Duration.of(Long.parseLong(time.group(1)), UNITS.getOrDefault(time.group(2), ChronoUnit.MILLIS));
        } catch (NumberFormatException | ArithmeticException | DateTimeException overflow) {
            throw mustBe("a shorter time", value);
        }
    }

    static IllegalArgumentException mustBe(String expected, Object value) {
        String text = text(value);
        String hint = text.startsWith("\"") || text.startsWith("'") ? " Quotes count as part of a value." : "";
        return new IllegalArgumentException("must be " + expected + ", but is \"" + shown(text) + "\"." + hint);
    }

    /** Makes the user's text fit for one line of a message. */
    static String shown(String text) {
        if (text.length() > LONGEST_SEARCHED) {
            return "<" + text.length() + " characters>";
        }
        String line = Secrets.NONE.mask(text).replaceAll("[\\p{Cc}\\p{Cf}]", "?");
        return line.length() > LONGEST_SHOWN ? line.substring(0, LONGEST_SHOWN) + "..." : line;
    }
}
