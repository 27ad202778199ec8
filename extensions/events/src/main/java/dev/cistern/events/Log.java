package dev.cistern.events;

import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** This package's log. */
final class Log {
    private static final System.Logger LOG = System.getLogger("dev.cistern.events");

    private Log() {}

    static void info(String message) {
        LOG.log(System.Logger.Level.INFO, message);
    }

    static void warn(String message, @Nullable Throwable cause) {
        LOG.log(System.Logger.Level.WARNING, message, cause);
    }

    static void error(String message, @Nullable Throwable cause) {
        LOG.log(System.Logger.Level.ERROR, message, cause);
    }

    /** A transport's failure, in one line. */
    static String reason(Throwable failure) {
        return Names.printable(Objects.requireNonNullElse(
                failure.getMessage(), failure.getClass().getSimpleName()));
    }
}
