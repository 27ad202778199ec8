package dev.cistern.cache;

import java.time.Instant;
import org.jspecify.annotations.Nullable;

/** What a flight has to tell those who wait for it. */
sealed interface Outcome {
    /** The receiver now leads the flight. */
    record Lead() implements Outcome {}

    /** A result, of which each receiver decodes a copy. */
    @SuppressWarnings("ArrayRecordComponent") // Never compared or changed.
    record Encoded(byte[] entry, @Nullable Instant expiry) implements Outcome {}

    /** A result that is too large to encode. */
    record Shared(@Nullable Object value) implements Outcome {}

    /** What the function threw. */
    record Failed(Throwable failure) implements Outcome {}
}
