package dev.cistern.services;

import org.jspecify.annotations.Nullable;

/** This package's log. */
final class Log {
    private static final System.Logger LOG = System.getLogger("dev.cistern.services");

    private Log() {}

    static void warn(String message, @Nullable Throwable cause) {
        LOG.log(System.Logger.Level.WARNING, message, cause);
    }
}
