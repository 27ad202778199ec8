package dev.cistern.jdbc.internal.tx;

import dev.cistern.jdbc.SqlFunction;
import dev.cistern.jdbc.internal.session.BorrowedConnection;
import dev.cistern.jdbc.internal.session.ConnectionPool;
import java.sql.Connection;
import java.sql.SQLException;
import org.jspecify.annotations.Nullable;

/** Knows each thread's transaction on one data source, and runs those of blocking callers. */
public final class Transactions {
    /** A coroutine sets it on whichever thread runs it. */
    @SuppressWarnings("ThreadLocalUsage") // One for each data source.
    final ThreadLocal<@Nullable Transaction> ofThread = new ThreadLocal<>();

    final ConnectionPool source;

    /** Keeps the thread-local off the path of those who use no transactions. */
    private volatile boolean inUse;

    public Transactions(ConnectionPool source) {
        this.source = source;
    }

    public @Nullable Transaction current() {
        Transaction transaction = inUse ? ofThread.get() : null;
        return transaction != null && transaction.isOpen() ? transaction : null;
    }

    Transaction start(BorrowedConnection connection) {
        if (!inUse) {
            inUse = true;
        }
        return new Transaction(connection);
    }

    public <R extends @Nullable Object, E extends Exception> R run(Rules options, SqlFunction<R, E> block)
            throws SQLException, E {
        Transaction outer = current();
        if (outer != null) {
            return runNested(outer, options, block);
        }
        for (int retried = 0; ; retried++) {
            try {
                return attempt(source.borrow(), options, block);
            } catch (Exception failure) {
                long pause = options.pauseBeforeRetry(failure, retried);
                if (pause < 0 || !sleep(pause)) {
                    throw failure;
                }
            }
        }
    }

    <R extends @Nullable Object, E extends Exception> R attempt(
            BorrowedConnection connection, Rules options, SqlFunction<R, E> block) throws SQLException, E {
        Transaction transaction = start(connection);
        ofThread.set(transaction);
        try {
            R result = block.apply(transaction.begin(options));
            transaction.commit();
            return result;
        } finally {
            // Before the return, which may run another borrower's continuation on this thread.
            ofThread.remove();
            transaction.end();
        }
    }

    private static <R extends @Nullable Object, E extends Exception> R runNested(
            Transaction outer, Rules options, SqlFunction<R, E> block) throws SQLException, E {
        Throwable failure = null;
        outer.nestedCallBegins();
        try (Connection joined = outer.join(options)) {
            return block.apply(joined);
        } catch (Throwable thrown) {
            failure = thrown;
            throw thrown;
        } finally {
            outer.nestedCallEnded(failure);
        }
    }

    private static boolean sleep(long milliseconds) {
        try {
            Thread.sleep(milliseconds);
            return true;
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            return false;
        }
    }
}
