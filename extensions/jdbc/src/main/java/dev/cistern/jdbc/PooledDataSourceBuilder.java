package dev.cistern.jdbc;

import static java.util.Objects.requireNonNull;

import dev.cistern.container.Bindings;
import dev.cistern.jdbc.internal.connect.ConnectOptions;
import dev.cistern.jdbc.internal.session.JdbcSettings;
import dev.cistern.jdbc.internal.session.StartCheck;
import dev.cistern.jdbc.internal.settings.DefaultName;
import dev.cistern.jdbc.internal.settings.Durations;
import dev.cistern.jdbc.internal.settings.HikariProperties;
import dev.cistern.jdbc.internal.settings.PoolOptions;
import dev.cistern.jdbc.internal.settings.PropertiesFile;
import dev.cistern.jdbc.internal.settings.SettingsReport;
import dev.cistern.pool.Check;
import dev.cistern.pool.Hook;
import dev.cistern.pool.PoolException;
import dev.cistern.pool.PoolListener;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.SQLException;
import java.time.Duration;
import java.util.Properties;
import java.util.function.Predicate;
import java.util.function.Supplier;
import javax.sql.DataSource;
import org.jspecify.annotations.Nullable;

/**
 * The options of a {@link PooledDataSource}, with HikariCP's defaults. A bad value is refused at once with an {@link
 * IllegalArgumentException}, and options that contradict each other by {@link #build}. Setting an option again replaces
 * it. Nothing connects before {@link #build}. A builder is not thread-safe.
 */
public final class PooledDataSourceBuilder {
    private static final int LONGEST_URL = 32_768;

    private final ConnectOptions connect;
    private final PoolOptions pool = new PoolOptions();
    private boolean autoCommit = true;
    private boolean readOnly;
    private boolean transactionPerScope;
    private @Nullable Duration scopeTimeout;
    private @Nullable Isolation isolation;
    private @Nullable String catalog;
    private @Nullable String schema;
    private @Nullable String initSql;
    private @Nullable String testQuery;
    private @Nullable Check<Connection> validate;
    private @Nullable Hook<Connection> reset;
    private Predicate<SQLException> evictWhen = PooledDataSource::isConnectionLost;
    private JdbcSettings.Start start = JdbcSettings.Start.REQUIRE;
    private Duration patience = Duration.ZERO;

    private PooledDataSourceBuilder(ConnectOptions.Target target) {
        this.connect = new ConnectOptions(target);
    }

    static PooledDataSourceBuilder of(String url) {
        if (text("url", url).length() > LONGEST_URL) {
            throw new IllegalArgumentException("The URL is longer than the limit of " + LONGEST_URL + " characters.");
        }
        return new PooledDataSourceBuilder(new ConnectOptions.Url(url.strip()));
    }

    static PooledDataSourceBuilder of(DataSource source) {
        return new PooledDataSourceBuilder(new ConnectOptions.Given(requireNonNull(source, "source")));
    }

    static PooledDataSourceBuilder of(Properties properties) {
        return HikariProperties.read(
                requireNonNull(properties, "properties"),
                "the data source's properties",
                PooledDataSourceBuilder::ofClass);
    }

    static PooledDataSourceBuilder of(Path file) {
        return HikariProperties.read(
                PropertiesFile.read(requireNonNull(file, "file")), file.toString(), PooledDataSourceBuilder::ofClass);
    }

    private static PooledDataSourceBuilder ofClass(String dataSourceClassName) {
        return new PooledDataSourceBuilder(new ConnectOptions.OfClass(dataSourceClassName));
    }

    /** Sets the user to log in as. */
    public PooledDataSourceBuilder username(String username) {
        connect.username = requireNonNull(username, "username");
        return this;
    }

    /** Sets the password, which no message, log or {@code toString} of the data source shows. */
    public PooledDataSourceBuilder password(String password) {
        connect.password = requireNonNull(password, "password");
        return this;
    }

    /**
     * Asks for credentials before each new connection, instead of {@link #username} and {@link #password}. The supplier
     * may block, and may be called on several threads at once. If it throws, that attempt to connect fails. Open
     * connections stay until they expire or {@link PooledDataSource#retireAll} is called.
     */
    public PooledDataSourceBuilder credentials(Supplier<Credentials> credentials) {
        connect.rotation = requireNonNull(credentials, "credentials");
        return this;
    }

    /** Names the driver's class. By default the driver is the first on the class path that accepts the URL. */
    public PooledDataSourceBuilder driverClassName(String className) {
        connect.driverClassName = text("driverClassName", className).strip();
        return this;
    }

    /** Passes a property to the driver: numbers and booleans as text, anything else as it is. */
    public PooledDataSourceBuilder property(String name, Object value) {
        connect.properties.put(text("name", name), requireNonNull(value, name));
        return this;
    }

    /**
     * Names the pool in messages, metrics and the names of its threads. The default is the name of its {@linkplain
     * DataSourceBindings binding}, or else {@code jdbc}.
     */
    public PooledDataSourceBuilder name(String name) {
        pool.name = text("name", name);
        return this;
    }

    /** Limits the connections. The default is 10, or {@code minIdle} if that is more. */
    public PooledDataSourceBuilder maxSize(int maxSize) {
        pool.maxSize = atLeast(1, "maxSize", maxSize);
        return this;
    }

    /** Keeps this many connections ready, as far as {@code maxSize} allows. The default is {@code maxSize}. */
    public PooledDataSourceBuilder minIdle(int minIdle) {
        pool.minIdle = atLeast(0, "minIdle", minIdle);
        return this;
    }

    /** Refuses a caller at once if this many already wait for a connection to come back. The default is no limit. */
    public PooledDataSourceBuilder maxWaiters(int maxWaiters) {
        pool.maxWaiters = atLeast(0, "maxWaiters", maxWaiters);
        return this;
    }

    /**
     * Limits a caller's wait for queueing, connecting and validation together. Rounded up to seconds, it also limits
     * each attempt to connect. The default is 30 s.
     */
    public PooledDataSourceBuilder acquireTimeout(Duration timeout) {
        pool.acquireTimeout = positive("acquireTimeout", timeout);
        return this;
    }

    /**
     * Gives up validating, resetting or closing a connection after this long, and drops the connection. The default is
     * 5 s, or {@code acquireTimeout} rounded up to seconds if that is less.
     */
    public PooledDataSourceBuilder validationTimeout(Duration timeout) {
        pool.validationTimeout = positive("validationTimeout", timeout);
        return this;
    }

    /** Closes connections beyond {@code minIdle} once unused for this long. Zero is off; the default is 10 min. */
    public PooledDataSourceBuilder idleTimeout(Duration timeout) {
        pool.idleTimeout = notNegative("idleTimeout", timeout);
        return this;
    }

    /**
     * Replaces a connection at this age, less up to a quarter at random, or when it comes back if it is in use then.
     * Zero is off; the default is 30 min.
     */
    public PooledDataSourceBuilder maxLifetime(Duration lifetime) {
        pool.maxLifetime = notNegative("maxLifetime", lifetime);
        return this;
    }

    /** Validates a connection whenever it has been idle for about this long. Zero is off; the default is 2 min. */
    public PooledDataSourceBuilder keepalive(Duration interval) {
        pool.keepalive = notNegative("keepalive", interval);
        return this;
    }

    /** Logs a connection that is held for this long, with the borrower's stack. Zero, the default, is off. */
    public PooledDataSourceBuilder leakThreshold(Duration threshold) {
        pool.leakThreshold = notNegative("leakThreshold", threshold);
        return this;
    }

    /** Limits how long closing waits for borrowed connections before it closes them. May be zero; the default is 5 s. */
    public PooledDataSourceBuilder closeTimeout(Duration timeout) {
        pool.closeTimeout = notNegative("closeTimeout", timeout);
        return this;
    }

    /** Adds a listener that hears of the first connections too. {@link PoolListener} gives its duties. */
    public PooledDataSourceBuilder listener(PoolListener listener) {
        pool.listeners.add(requireNonNull(listener, "listener"));
        return this;
    }

    /** Sets the auto-commit mode that connections are lent in. The default is true. */
    public PooledDataSourceBuilder autoCommit(boolean autoCommit) {
        this.autoCommit = autoCommit;
        return this;
    }

    /**
     * Gives each scope of a container one transaction, which begins on first use and commits if the scope succeeds. The
     * scope's {@code Connection}, {@code getConnection} and transaction blocks all take part in it, on one connection.
     * A nested scope is a savepoint in it. In Ktor, a call's transaction commits before the response is sent.
     *
     * <p>The data source knows the scope by the calling thread or coroutine, as {@code inScope} and {@code withScope}
     * mark it. Of a scope from {@code openScope}, only the {@code Connection}, factories and hooks take part.
     */
    public PooledDataSourceBuilder transactionPerScope() {
        transactionPerScope = true;
        scopeTimeout = null;
        return this;
    }

    /**
     * As {@link #transactionPerScope()}, with a limit from each scope's first use of the data source to the end of its
     * commit. It works as {@link TransactionOptions#timeout} does, but does not cancel the scope's coroutines.
     */
    public PooledDataSourceBuilder transactionPerScope(Duration timeout) {
        transactionPerScope().scopeTimeout = positive("timeout", timeout);
        return this;
    }

    /** Lends connections read-only. The default is false. */
    public PooledDataSourceBuilder readOnly(boolean readOnly) {
        this.readOnly = readOnly;
        return this;
    }

    /** Sets the isolation level that connections are lent with. The default is the driver's. */
    public PooledDataSourceBuilder isolation(Isolation isolation) {
        this.isolation = requireNonNull(isolation, "isolation");
        return this;
    }

    /** Sets the catalog that connections are lent with. The default is the driver's. */
    public PooledDataSourceBuilder catalog(String catalog) {
        this.catalog = text("catalog", catalog);
        return this;
    }

    /** Sets the schema that connections are lent with. The default is the driver's. */
    public PooledDataSourceBuilder schema(String schema) {
        this.schema = text("schema", schema);
        return this;
    }

    /** Runs a statement on each new connection. If it fails, so does that attempt to connect. */
    public PooledDataSourceBuilder initSql(String sql) {
        initSql = text("initSql", sql);
        return this;
    }

    /** Validates with a query instead of {@link Connection#isValid}, for a driver in which that does not work. */
    public PooledDataSourceBuilder testQuery(String sql) {
        testQuery = text("testQuery", sql);
        return this;
    }

    /**
     * Adds a rule to validation, such as that the server has not become a read-only replica. A connection that fails it
     * is closed. The rule runs on the pool's threads and may block. It must not close or keep the connection.
     */
    public PooledDataSourceBuilder validate(Check<Connection> rule) {
        validate = requireNonNull(rule, "rule");
        return this;
    }

    /**
     * Cleans a returned connection of what the pool cannot see, such as state set by SQL, unless its borrower made no
     * call. It runs in auto-commit, on the thread that closes the connection or one of the pool's. It may block, and
     * must not close or keep the connection. If it throws, the connection is closed.
     */
    public PooledDataSourceBuilder reset(Hook<Connection> hook) {
        reset = requireNonNull(hook, "hook");
        return this;
    }

    /**
     * Says after which exceptions a connection is not lent again. The rule runs on the borrower's thread, and replaces
     * the default, {@link PooledDataSource#isConnectionLost}.
     */
    public PooledDataSourceBuilder evictWhen(Predicate<SQLException> rule) {
        evictWhen = requireNonNull(rule, "rule");
        return this;
    }

    /**
     * Has {@link #build} try again for this long while the database is unreachable, instead of failing after one
     * attempt. A wrong password still fails at once. Of this, {@link #startWithoutDatabase} and
     * {@link #skipStartCheck}, the last one set applies.
     */
    public PooledDataSourceBuilder awaitDatabase(Duration timeout) {
        return start(JdbcSettings.Start.REQUIRE, notNegative("awaitDatabase", timeout));
    }

    /** Has {@link #build} try once, and succeed if the database is unreachable. A wrong password still fails it. */
    public PooledDataSourceBuilder startWithoutDatabase() {
        return start(JdbcSettings.Start.TRY, Duration.ZERO);
    }

    /** Has {@link #build} wait for no connection, so that even a wrong password shows only on first use. */
    public PooledDataSourceBuilder skipStartCheck() {
        return start(JdbcSettings.Start.SKIP, Duration.ZERO);
    }

    /**
     * Makes a new data source, which the caller must close. By default it blocks until it has one connection.
     *
     * @throws IllegalArgumentException if options contradict each other, or no driver accepts the URL
     * @throws PoolException if the first connection fails; its cause is the driver's exception, without secrets. Also
     *     if the thread is interrupted, whose flag is then set again. Either way nothing is left to close.
     */
    public PooledDataSource build() {
        String name = pool.name != null ? pool.name : DefaultName.current();
        SettingsReport problems = new SettingsReport("the options of pool \"" + name + "\"");
        connect.check(problems);
        pool.check(problems);
        problems.throwIfAny();
        pool.warnIfNothingCanIdle(name);
        JdbcSettings settings = new JdbcSettings(
                name,
                connect.toConnector(pool.connectLimit()),
                builder -> pool.applyTo(builder, name),
                pool.acquireTimeout,
                pool.effectiveValidationTimeout(),
                autoCommit,
                readOnly,
                isolation,
                catalog,
                schema,
                initSql,
                testQuery,
                validate,
                reset,
                evictWhen,
                start,
                transactionPerScope,
                scopeTimeout);
        return StartCheck.patiently(() -> new PooledDataSource(settings), patience);
    }

    /**
     * Declares the data source in a container, which builds it with the options as they are then, and closes it. Only
     * this method needs {@code cistern-container} on the class path.
     */
    public Bindings toBindings() {
        return DataSourceBindings.of(this::build);
    }

    private PooledDataSourceBuilder start(JdbcSettings.Start start, Duration patience) {
        this.start = start;
        this.patience = patience;
        return this;
    }

    private static String text(String option, String value) {
        if (requireNonNull(value, option).isBlank()) {
            throw new IllegalArgumentException(option + " must not be blank.");
        }
        return value;
    }

    private static int atLeast(int least, String option, int value) {
        if (value < least) {
            throw new IllegalArgumentException(option + " must be at least " + least + ", but is " + value + ".");
        }
        return value;
    }

    private static Duration positive(String option, Duration value) {
        if (requireNonNull(value, option).isNegative() || value.isZero()) {
            throw new IllegalArgumentException(option + " must be positive, but is " + Durations.describe(value) + ".");
        }
        return value;
    }

    private static Duration notNegative(String option, Duration value) {
        if (requireNonNull(value, option).isNegative()) {
            throw new IllegalArgumentException(
                    option + " must not be negative, but is " + Durations.describe(value) + ".");
        }
        return value;
    }
}
