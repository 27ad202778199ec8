package dev.cistern.cache;

import java.util.concurrent.TimeoutException;
import org.jspecify.annotations.Nullable;

/** Something that kept the cache from doing its work. The function has run or will run regardless. It is immutable. */
public final class CacheFault {
    /** What went wrong. Later releases may add kinds. */
    public enum Kind {
        /** The store failed or did not answer in time. */
        STORE,
        /** An entry is corrupt, or does not fit the result type. It is replaced. */
        UNREADABLE,
        /** A result is too large to be stored. */
        TOO_LARGE
    }

    private final Kind kind;
    private final String function;
    private final String message;
    private final @Nullable Throwable cause;

    CacheFault(Kind kind, String function, String message, @Nullable Throwable cause) {
        this.kind = kind;
        this.function = function;
        this.message = message;
        this.cause = cause;
    }

    /** What went wrong. */
    public Kind kind() {
        return kind;
    }

    /** The function's name in the store. */
    public String function() {
        return function;
    }

    /** A sentence for people, which holds no argument and no result. Its wording may change. */
    public String message() {
        return message;
    }

    /** For {@link Kind#STORE}, what the store threw or a {@link TimeoutException}. Null for the other kinds. */
    public @Nullable Throwable cause() {
        return cause;
    }

    /** The message. */
    @Override
    public String toString() {
        return message;
    }
}
