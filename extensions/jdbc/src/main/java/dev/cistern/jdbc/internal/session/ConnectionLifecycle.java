package dev.cistern.jdbc.internal.session;

import dev.cistern.jdbc.internal.settings.Durations;
import dev.cistern.jdbc.internal.settings.IsolationLevels;
import dev.cistern.pool.Hook;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.Duration;
import java.util.EnumSet;
import java.util.concurrent.atomic.AtomicInteger;

/** The factory and hooks of a data source's pool. */
final class ConnectionLifecycle {
    /** A connection that worked this recently is lent without a test. */
    private static final long TRUSTED_NANOS = Duration.ofMillis(500).toNanos();

    final JdbcSettings settings;

    /** One lost connection casts doubt on all, since the usual cause is the server or the network. */
    private final AtomicInteger losses = new AtomicInteger();

    ConnectionLifecycle(JdbcSettings settings) {
        this.settings = settings;
    }

    PooledConnection open() throws SQLException {
        int lost = losses.get();
        PooledConnection session =
                new PooledConnection(this, settings.connector().connect());
        try {
            setUp(session);
        } catch (SQLException e) {
            discard(session, e);
            throw settings.connector().masked(e);
        } catch (RuntimeException | Error e) {
            discard(session, e);
            throw e;
        }
        session.provenAt = System.nanoTime();
        session.provenAfterLosses = lost;
        return session;
    }

    private void setUp(PooledConnection session) throws SQLException {
        Connection connection = session.connection;
        record(session, ResettableProperty.NETWORK_TIMEOUT);
        if (session.defaults.containsKey(ResettableProperty.NETWORK_TIMEOUT)) {
            session.limitWaits(settings.acquireTimeout());
        }
        session.vendor = Vendor.of(connection);
        session.postgres = session.vendor == Vendor.POSTGRESQL ? new PostgresDriver(connection) : null;
        if (!connection.getAutoCommit()) {
            connection.setAutoCommit(true);
        }
        configure(connection);
        if (settings.initSql() != null) {
            execute(session, settings.initSql(), 0);
        }
        if (settings.testQuery() != null) {
            // A mistake in it would otherwise only show as connections that never last.
            execute(session, settings.testQuery(), 0);
        }
        for (ResettableProperty setting : EnumSet.complementOf(EnumSet.of(ResettableProperty.NETWORK_TIMEOUT))) {
            record(session, setting);
        }
        session.clean(settings.autoCommit());
    }

    private void configure(Connection connection) throws SQLException {
        if (settings.readOnly()) {
            connection.setReadOnly(true);
        }
        if (settings.isolation() != null) {
            connection.setTransactionIsolation(IsolationLevels.of(settings.isolation()));
        }
        if (settings.catalog() != null) {
            connection.setCatalog(settings.catalog());
        }
        if (settings.schema() != null) {
            connection.setSchema(settings.schema());
        }
    }

    private static void record(PooledConnection session, ResettableProperty setting) throws SQLException {
        try {
            session.defaults.put(setting, setting.read(session));
        } catch (SQLException e) {
            if (SqlErrors.isConnectionLost(e)) {
                throw e;
            }
        } catch (UnsupportedOperationException | AbstractMethodError unsupported) {
            // A borrower who changes it anyway costs the connection.
        }
    }

    boolean needsValidation(PooledConnection session) {
        return session.suspect
                || session.provenAfterLosses != losses.get()
                || System.nanoTime() - session.provenAt > TRUSTED_NANOS;
    }

    boolean validate(PooledConnection session) throws Exception {
        int lost = losses.get();
        session.busy = true;
        try {
            if (!responds(session)) {
                losses.incrementAndGet();
                return false;
            }
            session.uncommitted = settings.testQuery() != null || settings.validate() != null;
            if (settings.validate() != null && !settings.validate().test(session.connection)) {
                return false;
            }
            session.clean(settings.autoCommit());
        } catch (SQLException e) {
            losses.incrementAndGet();
            throw settings.connector().masked(e);
        } finally {
            session.busy = false;
        }
        session.suspect = false;
        session.provenAt = System.nanoTime();
        session.provenAfterLosses = lost;
        return true;
    }

    private boolean responds(PooledConnection session) throws SQLException {
        int seconds = Durations.wholeSeconds(settings.validationTimeout());
        if (settings.testQuery() == null) {
            return session.connection.isValid(seconds);
        }
        execute(session, settings.testQuery(), seconds);
        return true;
    }

    boolean needsReset(PooledConnection session) {
        return session.used;
    }

    void reset(PooledConnection session) throws Exception {
        session.busy = true;
        try {
            session.clean(settings.autoCommit());
            if (settings.reset() != null) {
                runReturnHook(settings.reset(), session);
            }
            session.connection.clearWarnings();
            session.used = false;
            session.connection.endRequest();
            session.provenAt = System.nanoTime();
        } catch (SQLException e) {
            session.noteFailure(e);
            throw settings.connector().masked(e);
        } finally {
            session.busy = false;
        }
    }

    /** In auto-commit, so that what it does lasts. It may wipe the session, so the configured settings follow it. */
    private void runReturnHook(Hook<Connection> hook, PooledConnection session) throws Exception {
        if (!settings.autoCommit()) {
            session.connection.setAutoCommit(true);
        }
        hook.accept(session.connection);
        configure(session.connection);
        if (!settings.autoCommit()) {
            session.connection.setAutoCommit(false);
        }
    }

    /** The pool skips the reset of an item that it destroys, and may destroy one that is in use. */
    void destroy(PooledConnection session) throws SQLException {
        session.destroyed = true;
        Connection connection = session.connection;
        try {
            if (session.busy) {
                abort(session);
            }
            if (!connection.isClosed() && !connection.getAutoCommit()) {
                // Some drivers commit on close.
                session.limitWaits(settings.validationTimeout());
                connection.rollback();
            }
        } catch (SQLException | RuntimeException gone) {
            abort(session);
        }
        try {
            connection.close();
        } catch (SQLException e) {
            throw settings.connector().masked(e);
        }
    }

    private static void abort(PooledConnection session) {
        try {
            session.connection.abort(Runnable::run);
        } catch (SQLException | RuntimeException | AbstractMethodError unsupported) {
            // Closing follows in any case.
        }
    }

    private void discard(PooledConnection session, Throwable primary) {
        try {
            destroy(session);
        } catch (SQLException | RuntimeException e) {
            primary.addSuppressed(e);
        }
    }

    /** Applies the eviction rule. A rule that throws counts as a match. */
    boolean evicts(SQLException failure) {
        boolean evict = true;
        try {
            evict = settings.evictWhen().test(failure);
        } catch (RuntimeException e) {
            failure.addSuppressed(e);
        }
        if (evict) {
            losses.incrementAndGet();
        }
        return evict;
    }

    private static void execute(PooledConnection session, String sql, int timeoutSeconds) throws SQLException {
        try (Statement statement = session.connection.createStatement()) {
            if (timeoutSeconds > 0) {
                session.limitQuery(statement, timeoutSeconds);
            }
            statement.execute(sql);
        }
    }

    @Override
    public String toString() {
        return "pool \"" + settings.name() + "\"";
    }
}
