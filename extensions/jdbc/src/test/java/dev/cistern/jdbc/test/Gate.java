package dev.cistern.jdbc.test;

import java.sql.Connection;
import java.sql.SQLException;
import java.util.concurrent.atomic.AtomicInteger;

/** Holds statements or commits inside PostgreSQL, on an advisory lock, until it is opened. */
public final class Gate implements AutoCloseable {
    private static final AtomicInteger LOCKS = new AtomicInteger(1_000);

    private final int lock = LOCKS.incrementAndGet();
    private final Connection holder = Postgres.shared().connect();

    public Gate() throws SQLException {
        Sql.run(holder, "select pg_advisory_lock(" + lock + ")");
    }

    /** A statement that waits here. */
    public String statement() {
        return "select pg_advisory_xact_lock_shared(" + lock + ")";
    }

    /** Makes the commit of each insert into the table wait here. */
    public void holdCommits(String table) throws SQLException {
        Sql.run(
                holder,
                "create function hold" + lock + "() returns trigger language plpgsql as 'begin "
                        + statement().replace("select", "perform") + "; return null; end'");
        Sql.run(
                holder,
                "create constraint trigger hold after insert on " + table
                        + " initially deferred for each row execute function hold" + lock + "()");
    }

    public void awaitWaiters(int count) throws SQLException {
        String waiters = "select count(*) from pg_locks where objid = " + lock + " and not granted";
        while (Integer.parseInt(Sql.one(holder, waiters)) != count) {
            Thread.onSpinWait();
        }
    }

    public void killWaiters() throws SQLException {
        Sql.run(holder, "select pg_terminate_backend(pid) from pg_locks where objid = " + lock + " and not granted");
    }

    public void open() throws SQLException {
        Sql.run(holder, "select pg_advisory_unlock_all()");
    }

    @Override
    public void close() throws SQLException {
        holder.close();
    }
}
