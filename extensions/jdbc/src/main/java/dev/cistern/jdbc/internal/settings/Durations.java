package dev.cistern.jdbc.internal.settings;

import java.time.Duration;
import java.util.Locale;

/** Turns the builder's times into those of drivers and messages. */
public final class Durations {
    /** The most that a driver can turn into milliseconds. */
    public static final int MOST_SECONDS = Integer.MAX_VALUE / 1000;

    private Durations() {}

    /** Drivers count in whole seconds, and take 0 for no limit. The time must be positive. */
    static Duration roundedUp(Duration time) {
        return Duration.ofSeconds(Math.min(time.minusNanos(1).toSeconds(), Integer.MAX_VALUE) + 1);
    }

    /** As {@link #roundedUp}, as the argument of a JDBC call. */
    public static int wholeSeconds(Duration time) {
        return (int) Math.min(roundedUp(time).toSeconds(), MOST_SECONDS);
    }

    public static String describe(Duration time) {
        return time.toString().substring("PT".length()).toLowerCase(Locale.ROOT);
    }
}
