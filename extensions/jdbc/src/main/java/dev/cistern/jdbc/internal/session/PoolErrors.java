package dev.cistern.jdbc.internal.session;

import dev.cistern.pool.PoolClosedException;
import dev.cistern.pool.PoolException;
import dev.cistern.pool.PoolTimeoutException;
import java.sql.SQLException;
import java.sql.SQLNonTransientConnectionException;
import java.sql.SQLTransientConnectionException;
import java.util.regex.Pattern;

/** Words the pool's refusals for callers who asked for a connection. */
public final class PoolErrors {
    /** The pool's own uses of the word, as against any in its name or a driver's message. */
    private static final Pattern ITEM = Pattern.compile("(?<=\" ha[ds] no )item(?= to lend )"
            + "|(?<=\" could not create its first )item"
            + "|(?<=\n  )item(?= \\d+ has been held)");

    private PoolErrors() {}

    /** For a caller of JDBC. */
    public static SQLException asSql(Throwable refusal) {
        if (refusal instanceof SQLException sql) {
            return sql;
        }
        Throwable reworded = reworded(refusal);
        String message = reworded.getMessage();
        Throwable cause = reworded.getCause();
        if (reworded instanceof PoolClosedException) {
            return new SQLNonTransientConnectionException(message, "08003", reworded);
        }
        if (cause == null) {
            return new SQLTransientConnectionException(message, "08001", reworded);
        }
        String state = cause instanceof SQLException sql ? sql.getSQLState() : "08001";
        if (reworded instanceof PoolTimeoutException || (state != null && state.startsWith("08"))) {
            return new SQLTransientConnectionException(message, state, cause);
        }
        return new SQLException(message, state, cause);
    }

    /** Keeps the class and the cause, and speaks of connections. */
    public static Throwable reworded(Throwable refusal) {
        if (!(refusal instanceof PoolException) || refusal instanceof PoolClosedException) {
            return refusal;
        }
        String message = ITEM.matcher(String.valueOf(refusal.getMessage())).replaceAll("connection");
        return refusal instanceof PoolTimeoutException
                ? new PoolTimeoutException(message, refusal.getCause())
                : new PoolException(message, refusal.getCause());
    }

    static PoolClosedException closedWhileLending() {
        return new PoolClosedException("The data source was closed as it lent a connection.");
    }

    /** Sets the thread's flag again. */
    public static SQLException interrupted(InterruptedException interrupt) {
        Thread.currentThread().interrupt();
        return new SQLException("Interrupted while waiting for a connection.", "HY008", interrupt);
    }
}
