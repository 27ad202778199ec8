package dev.cistern.jdbc.internal;

import java.util.concurrent.atomic.AtomicBoolean;

/** The data source's own log. What its pool has to say goes to {@code dev.cistern.pool}. */
public final class Log {
    /** A warning about a trap, which would otherwise be repeated on every call. */
    public static final class Once {
        private final AtomicBoolean given = new AtomicBoolean();
        private final String message;

        public Once(String message) {
            this.message = message;
        }

        public boolean isDue() {
            return !given.get();
        }

        public void warn() {
            if (isDue() && given.compareAndSet(false, true)) {
                Log.warn(message);
            }
        }
    }

    private Log() {}

    public static void warn(String message) {
        logger().log(System.Logger.Level.WARNING, message);
    }

    public static void error(String message, Throwable cause) {
        logger().log(System.Logger.Level.ERROR, message, cause);
    }

    private static System.Logger logger() {
        return System.getLogger("dev.cistern.jdbc");
    }
}
