package dev.cistern.jdbc.internal;

/** The data source's own log. What its pool has to say goes to {@code dev.cistern.pool}. */
public final class Log {
    private Log() {}

    public static void warn(String message) {
        System.getLogger("dev.cistern.jdbc").log(System.Logger.Level.WARNING, message);
    }
}
