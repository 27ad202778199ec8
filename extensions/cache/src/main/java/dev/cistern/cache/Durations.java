package dev.cistern.cache;

import java.time.Duration;
import java.time.format.DateTimeParseException;
import java.util.Locale;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads and checks lengths of time. */
final class Durations {
    private static final Duration MAX_EXPIRY = Duration.ofDays(36_500);
    private static final Pattern SHORT_FORM = Pattern.compile("(\\d{1,12}) ?(ms|s|m|h|d)");

    private Durations() {}

    static Duration check(String what, Duration duration, Duration max) {
        if (Objects.requireNonNull(duration, what).compareTo(Duration.ofMillis(1)) < 0 || duration.compareTo(max) > 0) {
            throw new IllegalArgumentException(
                    "The " + what + " must be from 1 ms to " + max.toDays() + " d, but is " + duration + ".");
        }
        return duration;
    }

    static Duration expiry(Duration expiry) {
        return check("expiry", expiry, MAX_EXPIRY);
    }

    static Duration expiry(String text) {
        Matcher form = SHORT_FORM.matcher(text.strip().toLowerCase(Locale.ROOT));
        if (form.matches()) {
            long amount = Long.parseLong(form.group(1));
            return expiry(
                    switch (form.group(2)) {
                        case "ms" -> Duration.ofMillis(amount);
                        case "s" -> Duration.ofSeconds(amount);
                        case "m" -> Duration.ofMinutes(amount);
                        case "h" -> Duration.ofHours(amount);
                        default -> Duration.ofDays(amount);
                    });
        }
        try {
            return expiry(Duration.parse(text.strip()));
        } catch (DateTimeParseException e) {
            throw new IllegalArgumentException(
                    "The expiry \"" + text + "\" is no length of time. Write it as 500ms, 30s, 10m, 2h, 7d or PT1H30M.",
                    e);
        }
    }
}
