package dev.cistern.services;

import dev.cistern.pool.Pool;
import dev.cistern.pool.PoolControl;
import dev.cistern.pool.PoolStats;
import java.sql.Connection;
import javax.sql.DataSource;

/** Tests one thing that a component needs. It may block, is interrupted when its time is up, and never runs twice at once. */
@FunctionalInterface
public interface HealthCheck {
    /** An exception counts as an error, which names its class alone. */
    Health check() throws Exception;

    /** Borrows an item, which validates it as usual. With all items leased, it warns and does not queue. */
    static HealthCheck of(Pool<?> pool) {
        return () -> unlessExhausted(pool, () -> {
            pool.acquire().close();
            return Health.OK;
        });
    }

    /** Borrows and validates a connection. If it is a Cistern pool with all connections leased, it warns and does not queue. */
    static HealthCheck of(DataSource source) {
        HealthCheck validate = () -> {
            try (Connection connection = source.getConnection()) {
                return connection.isValid(5)
                        ? Health.OK
                        : new Health(Health.Status.ERROR, "A connection is not valid.");
            }
        };
        return source instanceof PoolControl pool ? () -> unlessExhausted(pool, validate) : validate;
    }

    private static Health unlessExhausted(PoolControl pool, HealthCheck check) throws Exception {
        PoolStats stats = pool.stats();
        return stats.leased() < pool.maxSize()
                ? check.check()
                : new Health(
                        Health.Status.WARNING,
                        "All " + stats.leased() + " are leased, and " + stats.waiting() + " callers wait.");
    }
}
