package dev.cistern.jdbc.internal.session;

import dev.cistern.jdbc.Isolation;
import dev.cistern.jdbc.internal.connect.Connector;
import dev.cistern.pool.Check;
import dev.cistern.pool.Hook;
import dev.cistern.pool.PoolBuilder;
import java.sql.Connection;
import java.sql.SQLException;
import java.time.Duration;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * What a {@link PooledDataSourceBuilder} has checked and collected.
 *
 * @param poolOptions applies every option of the pool, and no hook
 */
public record JdbcSettings(
        String name,
        Connector connector,
        Consumer<PoolBuilder<?>> poolOptions,
        Duration acquireTimeout,
        Duration validationTimeout,
        boolean autoCommit,
        boolean readOnly,
        @Nullable Isolation isolation,
        @Nullable String catalog,
        @Nullable String schema,
        @Nullable String initSql,
        @Nullable String testQuery,
        @Nullable Check<Connection> validate,
        @Nullable Hook<Connection> reset,
        Predicate<SQLException> evictWhen,
        Start start,
        boolean transactionPerScope,
        @Nullable Duration scopeTimeout) {

    /** What building does about the first connection. */
    public enum Start {
        /** Fails without it. */
        REQUIRE,
        /** Tries once, and goes on if the database is unreachable. */
        TRY,
        /** Does not wait for it. */
        SKIP
    }
}
