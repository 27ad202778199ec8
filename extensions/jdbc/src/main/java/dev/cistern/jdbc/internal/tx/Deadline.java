package dev.cistern.jdbc.internal.tx;

import dev.cistern.jdbc.internal.settings.Durations;
import java.sql.SQLTimeoutException;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/**
 * When a call's timeout runs out.
 *
 * @param at a reading of {@link System#nanoTime}
 */
record Deadline(long at, Duration timeout) {
    /** ODBC's state for a timeout, with a subclass that H2's lock timeout does not have. */
    private static final String STATE = "HYT02";

    /** Longer ones would overflow. */
    private static final Duration LONGEST = Duration.ofDays(36_500);

    static @Nullable Deadline after(@Nullable Duration timeout) {
        return timeout == null
                ? null
                : new Deadline(
                        System.nanoTime() + (timeout.compareTo(LONGEST) < 0 ? timeout : LONGEST).toNanos(), timeout);
    }

    static @Nullable Deadline earlier(@Nullable Deadline one, @Nullable Deadline other) {
        return one == null || (other != null && other.at - one.at < 0) ? other : one;
    }

    /** Whether the failure is one from {@link #exceeded}. */
    static boolean isExceeded(Throwable failure) {
        return failure instanceof SQLTimeoutException timeout && STATE.equals(timeout.getSQLState());
    }

    long nanosLeft() {
        return at - System.nanoTime();
    }

    boolean hasPassed() {
        return nanosLeft() <= 0;
    }

    SQLTimeoutException exceeded(@Nullable Throwable cause) {
        return exceeded(cause, "");
    }

    SQLTimeoutException exceeded(@Nullable Throwable cause, String remark) {
        return new SQLTimeoutException(
                "The transaction did not end within its timeout of " + Durations.describe(timeout)
                        + ", and nothing of it was committed." + remark,
                STATE,
                cause);
    }
}
