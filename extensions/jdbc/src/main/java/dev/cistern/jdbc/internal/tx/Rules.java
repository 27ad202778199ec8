package dev.cistern.jdbc.internal.tx;

import dev.cistern.jdbc.Isolation;
import dev.cistern.jdbc.Propagation;
import dev.cistern.jdbc.internal.settings.Durations;
import java.time.Duration;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * The content of a transaction's options.
 *
 * @param rollbackIf picks the results that are rolled back although the block returned
 * @param lazy whether a blocking call borrows only once its block uses the database
 */
public record Rules(
        @Nullable Isolation isolation,
        boolean readOnly,
        int retries,
        Propagation propagation,
        @Nullable Duration timeout,
        @Nullable Predicate<@Nullable Object> rollbackIf,
        boolean lazy) {
    public Rules {
        if (retries < 0) {
            throw new IllegalArgumentException("retries must be at least 0, but is " + retries + ".");
        }
        if (timeout != null && (timeout.isNegative() || timeout.isZero())) {
            throw new IllegalArgumentException("timeout must be positive, but is " + Durations.describe(timeout) + ".");
        }
    }

    public Rules with(@Nullable Isolation isolation, boolean readOnly, int retries) {
        return new Rules(isolation, readOnly, retries, propagation, timeout, rollbackIf, lazy);
    }

    public Rules with(
            Propagation propagation, @Nullable Duration timeout, @Nullable Predicate<@Nullable Object> rollbackIf) {
        return new Rules(isolation, readOnly, retries, propagation, timeout, rollbackIf, lazy);
    }

    public Rules lazily() {
        return new Rules(isolation, readOnly, retries, propagation, timeout, rollbackIf, true);
    }

    /** The exception in a failed Kotlin {@code Result}, or null for any other value. It loads nothing of Kotlin's. */
    public static @Nullable Throwable failureIn(@Nullable Object result) {
        String type = result == null ? "" : result.getClass().getName();
        return type.equals("kotlin.Result") || type.equals("kotlin.Result$Failure")
                ? KotlinResults.failureOf(result)
                : null;
    }
}
