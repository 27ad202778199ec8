package dev.cistern.jdbc.internal.tx;

import dev.cistern.jdbc.Isolation;
import dev.cistern.jdbc.internal.session.SqlErrors;
import java.util.concurrent.ThreadLocalRandom;
import org.jspecify.annotations.Nullable;

/** The content of a transaction's options. */
public record Rules(@Nullable Isolation isolation, boolean readOnly, int retries) {
    public Rules {
        if (retries < 0) {
            throw new IllegalArgumentException("retries must be at least 0, but is " + retries + ".");
        }
    }

    /** The milliseconds to pause after the given number of earlier retries, or -1 if the failure is final. */
    long pauseBeforeRetry(Throwable failure, int retried) {
        if (retried >= retries || !SqlErrors.isConflict(failure)) {
            return -1;
        }
        // Random, so that the same transactions do not meet again.
        return ThreadLocalRandom.current().nextLong(4L << Math.min(retried, 6));
    }
}
