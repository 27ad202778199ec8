package dev.cistern.events;

import java.time.Duration;

/** Refuses a bad option at once. */
final class Limits {
    private Limits() {}

    static int count(String option, int value, int least, int most) {
        if (value < least || value > most) {
            throw new IllegalArgumentException(
                    option + " must be from " + least + " to " + most + ", but is " + value + ".");
        }
        return value;
    }

    static Duration time(String option, Duration value) {
        if (value.compareTo(Duration.ofMillis(1)) < 0 || value.compareTo(Duration.ofDays(1)) > 0) {
            throw new IllegalArgumentException(option + " must be from a millisecond to a day, but is " + value + ".");
        }
        return value;
    }
}
