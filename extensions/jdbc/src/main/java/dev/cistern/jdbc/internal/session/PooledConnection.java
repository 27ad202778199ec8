package dev.cistern.jdbc.internal.session;

import dev.cistern.jdbc.internal.settings.Durations;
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
public final class PooledConnection {
    final ConnectionLifecycle source;
    final Connection connection;
    public final OpenStatements children = new OpenStatements();

    public Vendor vendor = Vendor.OTHER;

    /** Set for PostgreSQL. */
    public @Nullable PostgresDriver postgres;

    /** The values after set-up. A setting that the driver could not tell is absent. */
    public final Map<ResettableProperty, @Nullable Object> defaults = new EnumMap<>(ResettableProperty.class);

    final Set<ResettableProperty> changed = EnumSet.noneOf(ResettableProperty.class);

    /** The borrower has made a call. Until then there is nothing to clean up. */
    boolean used;

    boolean uncommitted;

    /** The borrower has one of the driver's objects, and may have done anything. */
    public boolean exposed;

    /** When it was last known to work, and how many connections its source had lost by then. */
    long provenAt;

    int provenAfterLosses;

    /** To be validated before it is lent again. */
    boolean suspect;

    public volatile boolean broken;

    /** Some thread may be inside the driver, so only {@code abort} is sure not to wait for it. */
    volatile boolean busy;

    volatile boolean destroyed;

    PooledConnection(ConnectionLifecycle source, Connection connection) {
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
    void changedTo(ResettableProperty setting, Object value) {
        if (value.equals(defaults.get(setting))) {
            changed.remove(setting);
        }
    }

    void limitQuery(Statement statement, int seconds) throws SQLException {
        if (vendor == Vendor.H2) {
            changed.add(ResettableProperty.QUERY_TIMEOUT);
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
        for (ResettableProperty setting : changed) {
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
            ResettableProperty.NETWORK_TIMEOUT.write(this, (int) milliseconds);
            changed.add(ResettableProperty.NETWORK_TIMEOUT);
        } catch (SQLException | UnsupportedOperationException | AbstractMethodError unsupported) {
            // The pool still gives the call up, though its thread then stays in the driver.
        }
    }
}
