package dev.cistern.jdbc;

/** The data source's own log. What its pool has to say goes to {@code dev.cistern.pool}. */
final class Log {
    private Log() {}

    static void warn(String message) {
        System.getLogger("dev.cistern.jdbc").log(System.Logger.Level.WARNING, message);
    }
}
