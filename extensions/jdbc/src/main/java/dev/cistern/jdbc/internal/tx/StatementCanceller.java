package dev.cistern.jdbc.internal.tx;

import dev.cistern.jdbc.internal.session.PooledConnection;
import dev.cistern.jdbc.internal.session.PostgresDriver;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.HashSet;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.Condition;
import java.util.concurrent.locks.ReentrantLock;

/**
 * Stops a transaction's running statement from another thread. It repeats its request for as long as any {@link Watch}
 * asks, because a database ignores one that comes just before the statement. A request hits whatever is running, so whoever
 * wants the connection afterwards waits for the one in flight.
 */
final class StatementCanceller {
    private static final long REPEAT_MILLIS = 50;
    private static final String OPEN_BUT_FAILED = "25P02";

    private final Transaction transaction;
    private final ReentrantLock lock = new ReentrantLock();
    private final Condition answered = lock.newCondition();

    // Guarded by the lock.
    private final Set<Watch> askers = new HashSet<>();
    private boolean repeating;
    private boolean inFlight;
    private boolean abandoned;

    private volatile boolean openOnServer;

    StatementCanceller(Transaction transaction) {
        this.transaction = transaction;
    }

    /** Must precede {@link #start}. If PostgreSQL's driver cannot tell when BEGIN is over, a harmless statement ends it. */
    static void prepare(Transaction transaction) throws SQLException {
        PostgresDriver postgres = transaction.connection().session.postgres;
        if (postgres == null || postgres.tellsState() || transaction.canceller().openOnServer) {
            return;
        }
        try (Statement statement = transaction.connection().createStatement()) {
            statement.execute("show transaction_isolation");
        } catch (SQLException e) {
            if (!OPEN_BUT_FAILED.equals(e.getSQLState())) {
                throw e;
            }
        }
        transaction.canceller().openOnServer = true;
    }

    /** It does not block. */
    void start(Watch asker) {
        lock.lock();
        try {
            askers.add(asker);
            if (!repeating) {
                repeating = true;
                transaction.source.threads.execute(this::request);
            }
        } finally {
            lock.unlock();
        }
    }

    void stop(Watch asker) {
        lock.lock();
        try {
            askers.remove(asker);
            awaitRequest();
        } finally {
            lock.unlock();
        }
    }

    void awaitRequest() {
        lock.lock();
        try {
            while (inFlight && !abandoned) {
                answered.awaitUninterruptibly();
            }
        } finally {
            lock.unlock();
        }
    }

    /** The connection is aborted, so a request that hangs on a silent network can hit nothing and is not waited for. */
    void abandon() {
        lock.lock();
        try {
            abandoned = true;
            answered.signalAll();
        } finally {
            lock.unlock();
        }
    }

    private void request() {
        lock.lock();
        try {
            repeating = !askers.isEmpty() && !abandoned && transaction.isOpen();
            inFlight = repeating;
            if (!repeating) {
                return;
            }
        } finally {
            lock.unlock();
        }
        try {
            if (transaction.hasBegun()) {
                send(transaction.connection().session);
            }
        } finally {
            lock.lock();
            try {
                inFlight = false;
                answered.signalAll();
            } finally {
                lock.unlock();
            }
            transaction.source.threads.schedule(this::request, TimeUnit.MILLISECONDS.toNanos(REPEAT_MILLIS));
        }
    }

    private void send(PooledConnection session) {
        PostgresDriver postgres = session.postgres;
        if (postgres != null && !openOnServer && !postgres.isInTransaction()) {
            // Its driver sends BEGIN just ahead of the first statement, which commits by itself if a cancel
            // hits that BEGIN.
            return;
        }
        if ((session.exposed || !session.children.isEmpty()) && (postgres == null || !postgres.cancel())) {
            session.children.cancel();
        }
    }
}
