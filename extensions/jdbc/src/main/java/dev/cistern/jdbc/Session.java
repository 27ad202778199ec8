package dev.cistern.jdbc;

import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.Duration;
import java.util.EnumMap;
import java.util.EnumSet;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * The pool's item: one of the driver's connections, and what has been done to it. The plain fields belong to whoever
 * holds the lease.
 */
final class Session {
    final Sessions source;
    final Connection connection;
    final OpenChildren children = new OpenChildren();

    Vendor vendor = Vendor.OTHER;

    /** Set for PostgreSQL. */
    @Nullable
    PostgresDriver postgres;

    /** The values after set-up. A setting that the driver could not tell is absent. */
    final Map<Setting, @Nullable Object> defaults = new EnumMap<>(Setting.class);

    final Set<Setting> changed = EnumSet.noneOf(Setting.class);

    /** The borrower has made a call. Until then there is nothing to clean up. */
    boolean used;

    boolean uncommitted;

    /** The borrower has one of the driver's objects, and may have done anything. */
    boolean exposed;

    /** When it was last known to work, and how many connections its source had lost by then. */
    long provenAt;

    int provenAfterLosses;

    /** To be validated before it is lent again. */
    boolean suspect;

    volatile boolean broken;

    /** Some thread may be inside the driver, so only {@code abort} is sure not to wait for it. */
    volatile boolean busy;

    volatile boolean destroyed;

    Session(Sessions source, Connection connection) {
        this.source = source;
        this.connection = connection;
    }

    /** Put off until the first call, so that lending runs no driver code on a thread that must not block. */
    void beginRequest() throws SQLException {
        used = true;
        busy = true;
        try {
            connection.beginRequest();
        } catch (SQLException e) {
            broken = true;
            throw e;
        }
    }

    /** Saves a round trip where a library puts a setting back itself. */
    void changedTo(Setting setting, Object value) {
        if (value.equals(defaults.get(setting))) {
            changed.remove(setting);
        }
    }

    void limitQuery(Statement statement, int seconds) throws SQLException {
        if (vendor == Vendor.H2) {
            changed.add(Setting.QUERY_TIMEOUT);
        }
        statement.setQueryTimeout(seconds);
    }

    void noteFailure(SQLException failure) {
        if (!broken && source.evicts(failure)) {
            broken = true;
        }
    }

    /** Leaves the connection as set-up did. */
    void clean(boolean autoCommit) throws SQLException {
        children.close(null);
        boolean auto = connection.getAutoCommit();
        if (!auto && (uncommitted || exposed)) {
            connection.rollback();
        }
        if (!changed.isEmpty()) {
            if (!auto) {
                // Restoring may run SQL, which the next borrower's rollback would otherwise undo.
                connection.setAutoCommit(true);
                auto = true;
            }
            restore();
        }
        if (auto != autoCommit) {
            connection.setAutoCommit(autoCommit);
        }
        uncommitted = false;
        exposed = false;
    }

    private void restore() throws SQLException {
        for (Setting setting : changed) {
            if (!defaults.containsKey(setting)) {
                throw new SQLException("The " + setting + " cannot be restored, since the driver does not tell it.");
            }
            setting.write(this, defaults.get(setting));
        }
        changed.clear();
    }

    /** Bounds the pool's own calls on a socket that may be dead, if the driver can. */
    void limitWaits(Duration limit) {
        try {
            long milliseconds = limit.toSeconds() < Durations.MOST_SECONDS ? Math.max(1, limit.toMillis()) : 0;
            Setting.NETWORK_TIMEOUT.write(this, (int) milliseconds);
            changed.add(Setting.NETWORK_TIMEOUT);
        } catch (SQLException | UnsupportedOperationException | AbstractMethodError unsupported) {
            // The pool still gives the call up, though its thread then stays in the driver.
        }
    }
}
