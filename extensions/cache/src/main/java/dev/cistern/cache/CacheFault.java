package dev.cistern.cache;

import java.util.concurrent.TimeoutException;
import org.jspecify.annotations.Nullable;

/**
 * Something that kept the cache from doing its work. The function has run or will run regardless.
 *
 * @param function the function's name in the store
 * @param message holds no argument and no value
 * @param cause what the store threw, or a {@link TimeoutException}; null for the other kinds
 */
public record CacheFault(
        Kind kind,
        String function,
        String message,
        @Nullable Throwable cause) {
    /** What went wrong. */
    public enum Kind {
        /** The store failed or did not answer in time. */
        STORE,
        /** An entry is corrupt, or does not fit the result type. It is replaced. */
        UNREADABLE,
        /** A result is too large to be stored. */
        TOO_LARGE
    }
}
