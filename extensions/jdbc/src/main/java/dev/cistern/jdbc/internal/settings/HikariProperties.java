package dev.cistern.jdbc.internal.settings;

import static dev.cistern.jdbc.internal.settings.PropertyValues.mustBe;
import static dev.cistern.jdbc.internal.settings.PropertyValues.shown;

import dev.cistern.jdbc.Isolation;
import dev.cistern.jdbc.PooledDataSource;
import dev.cistern.jdbc.PooledDataSourceBuilder;
import dev.cistern.jdbc.internal.Log;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Properties;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Function;
import javax.sql.DataSource;
import org.jspecify.annotations.Nullable;

/**
 * Turns HikariCP's properties into a builder. Where HikariCP replaces or ignores a value, so does this, with a warning:
 * such a file is in production somewhere, and must go on behaving as it did.
 */
public final class HikariProperties {
    private static final String DRIVER_PREFIX = "dataSource.";
    private static final Duration NO_LIMIT = Duration.ofDays(100 * 365);
    private static final Duration LEAST_TIMEOUT = Duration.ofMillis(250);
    private static final Duration LEAST_LIFETIME = Duration.ofSeconds(30);
    private static final Duration LEAST_KEEPALIVE = Duration.ofSeconds(30);
    private static final Duration LEAST_IDLE_TIMEOUT = Duration.ofSeconds(10);
    private static final Duration LEAST_LEAK_THRESHOLD = Duration.ofSeconds(2);

    private static final String USE_MICROMETER = "For metrics, see cistern-micrometer.";
    private static final String USE_EVICT_WHEN = "Use the builder's evictWhen.";
    private static final String OWN_THREADS = "The pool has daemon threads of its own.";
    private static final Map<String, String> MEANINGLESS = Map.ofEntries(
            Map.entry("allowPoolSuspension", "The pool cannot be suspended; see retireAll."),
            Map.entry("exceptionOverride", USE_EVICT_WHEN),
            Map.entry("exceptionOverrideClassName", USE_EVICT_WHEN),
            Map.entry("healthCheckProperties", USE_MICROMETER),
            Map.entry("healthCheckRegistry", USE_MICROMETER),
            Map.entry("isolateInternalQueries", "The pool's own queries never leave a transaction open."),
            Map.entry("metricRegistry", USE_MICROMETER),
            Map.entry("metricsTrackerFactory", USE_MICROMETER),
            Map.entry("registerMbeans", USE_MICROMETER),
            Map.entry("scheduledExecutor", OWN_THREADS),
            Map.entry("threadFactory", OWN_THREADS));

    /** Ignoring these would log in as someone else, or somewhere else. */
    private static final Map<String, String> UNSUPPORTED = Map.of(
            "credentials", "Use username and password.",
            "credentialsProvider", "Use the builder's credentials.",
            "credentialsProviderClassName", "Use the builder's credentials.",
            "dataSourceJNDI", "Look the data source up, and pass it to PooledDataSource.builder.");

    /** The builder's words, where no spelling would lead to HikariCP's. */
    private static final Map<String, String> SYNONYMS = Map.of(
            "acquireTimeout", "connectionTimeout",
            "maxSize", "maximumPoolSize",
            "name", "poolName",
            "leakThreshold", "leakDetectionThreshold");

    /** Each value is taken out as it is read, so that the unknown ones remain. */
    private final Map<String, Object> unread = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);

    private final Map<String, Object> driverProperties = new LinkedHashMap<>();
    private final Set<String> known = new TreeSet<>();
    private final List<String> warnings = new ArrayList<>();
    private final SettingsReport problems;
    private final String place;
    private final Function<String, PooledDataSourceBuilder> ofClass;

    private HikariProperties(String place, Function<String, PooledDataSourceBuilder> ofClass) {
        this.ofClass = ofClass;
        this.place = place;
        this.problems = new SettingsReport(place);
    }

    /** Gives a builder. {@code ofClass} begins one on a class name, which the public API has no way to do. */
    public static PooledDataSourceBuilder read(
            Properties properties, String place, Function<String, PooledDataSourceBuilder> ofClass) {
        return new HikariProperties(place, ofClass).toBuilder(properties);
    }

    private PooledDataSourceBuilder toBuilder(Properties properties) {
        flatten(properties).forEach(this::file);
        PooledDataSourceBuilder builder = readSource();
        readSession(builder);
        readSizes(builder);
        readTimeouts(builder);
        readAges(builder);
        readStart(builder);
        MEANINGLESS.forEach((name, advice) ->
                take(name, value -> value).ifPresent(value -> warnings.add(name + " has no effect here. " + advice)));
        UNSUPPORTED.forEach(
                (name, advice) -> text(name).ifPresent(value -> problems.add(name + " is not supported. " + advice)));
        unread.forEach(this::reportUnknown);
        problems.throwIfAny();
        warnings.stream().sorted().forEach(warning -> Log.warn("In " + place + ", " + warning));
        return builder;
    }

    /** Includes the defaults, which iteration misses, and the values that are not text, which getProperty misses. */
    private static Map<String, Object> flatten(Map<?, ?> map) {
        Map<String, Object> all = new TreeMap<>();
        if (map instanceof Properties properties) {
            properties.stringPropertyNames().forEach(name -> all.put(name, properties.getProperty(name)));
        }
        map.forEach((name, value) -> all.put(name.toString(), value));
        return all;
    }

    private void file(String name, Object value) {
        if (name.regionMatches(true, 0, DRIVER_PREFIX, 0, DRIVER_PREFIX.length())
                && name.length() > DRIVER_PREFIX.length()) {
            addDriverProperty(name.substring(DRIVER_PREFIX.length()), value);
        } else {
            Object earlier = unread.put(name, value);
            if (earlier != null && !earlier.equals(value)) {
                problems.add(shown(name) + " is given twice, in different case and with different values.");
            }
        }
    }

    private void addDriverProperty(String name, Object value) {
        if (value instanceof String text) {
            driverProperties.put(name, Secrets.isSecretName(name) ? secret(DRIVER_PREFIX + name, text) : text.strip());
        } else {
            driverProperties.put(name, value);
        }
    }

    private String secret(String name, Object value) {
        String secret = value instanceof char[] letters ? new String(letters) : value.toString();
        if (!secret.equals(secret.stripTrailing())) {
            warnings.add(shown(name) + " ends in white space, which counts as part of it.");
        }
        return secret;
    }

    private PooledDataSourceBuilder readSource() {
        take("dataSourceProperties", value -> as(Map.class, value))
                .ifPresent(more -> flatten(more).forEach(this::addDriverProperty));
        Optional<DataSource> given = take("dataSource", value -> as(DataSource.class, value));
        Optional<String> className = text("dataSourceClassName");
        Optional<String> url = text("jdbcUrl");
        Optional<String> driver = text("driverClassName");
        PooledDataSourceBuilder builder;
        if (given.isPresent()) {
            builder = PooledDataSource.builder(given.get());
            if (className.or(() -> url).or(() -> driver).isPresent() || !driverProperties.isEmpty()) {
                warnings.add("dataSource is used as it is, and other settings of where to connect are ignored.");
            }
            driverProperties.clear();
        } else if (className.isPresent()) {
            builder = ofClass.apply(className.get());
            url.ifPresent(ignored -> warnings.add("jdbcUrl is ignored, as dataSourceClassName is set."));
            driver.ifPresent(ignored -> problems.add("Set driverClassName or dataSourceClassName, not both."));
        } else {
            if (url.isEmpty()) {
                problems.add("jdbcUrl is missing. Set it, or dataSourceClassName.");
            }
            builder = PooledDataSource.builder(url.orElse("missing"));
            driver.ifPresent(builder::driverClassName);
        }
        driverProperties.forEach(builder::property);
        readLogin(builder, given.isEmpty() && className.isEmpty());
        return builder;
    }

    private void readLogin(PooledDataSourceBuilder builder, boolean byUrl) {
        Optional<String> username = take("username", PropertyValues::text);
        username.ifPresent(builder::username);
        take("password", value -> secret("password", value)).ifPresent(password -> {
            if (username.isPresent() || (byUrl && !driverProperties.containsKey("password"))) {
                builder.password(password);
            } else {
                warnings.add("password is ignored, as username is not set.");
            }
        });
    }

    private void readSession(PooledDataSourceBuilder builder) {
        text("poolName").ifPresent(builder::name);
        take("autoCommit", PropertyValues::flag).ifPresent(builder::autoCommit);
        take("readOnly", PropertyValues::flag).ifPresent(builder::readOnly);
        take("transactionIsolation", this::isolation).ifPresent(builder::isolation);
        text("catalog").ifPresent(builder::catalog);
        text("schema").ifPresent(builder::schema);
        text("connectionInitSql").ifPresent(builder::initSql);
        text("connectionTestQuery").ifPresent(builder::testQuery);
    }

    private @Nullable Isolation isolation(Object value) {
        String name = PropertyValues.text(value).toUpperCase(Locale.ROOT).replaceFirst("^TRANSACTION_", "");
        for (Isolation isolation : Isolation.values()) {
            if (name.equals(isolation.name()) || name.equals(Integer.toString(IsolationLevels.of(isolation)))) {
                return isolation;
            }
        }
        if (name.equals("NONE") || name.equals("0")) {
            warnings.add("transactionIsolation cannot be set to none, so the driver's applies.");
        } else if (name.equals("SQL_SERVER_SNAPSHOT_ISOLATION_LEVEL") || name.equals("4096")) {
            throw new IllegalArgumentException("has no snapshot level here. Set that with connectionInitSql.");
        } else if (!name.isEmpty()) {
            throw mustBe(
                    "TRANSACTION_READ_UNCOMMITTED, TRANSACTION_READ_COMMITTED, TRANSACTION_REPEATABLE_READ"
                            + " or TRANSACTION_SERIALIZABLE",
                    value);
        }
        return null;
    }

    private void readSizes(PooledDataSourceBuilder builder) {
        Optional<Integer> given = take("maximumPoolSize", value -> atLeast(1, value));
        given.ifPresent(builder::maxSize);
        int maxSize = given.orElse(PoolOptions.DEFAULT_MAX_SIZE);
        take("minimumIdle", value -> atLeast(0, value)).ifPresent(minIdle -> {
            if (minIdle > maxSize) {
                warnings.add("minimumIdle exceeds maximumPoolSize, so it is " + maxSize + ", as in HikariCP.");
            }
            builder.minIdle(Math.min(minIdle, maxSize));
        });
    }

    private void readTimeouts(PooledDataSourceBuilder builder) {
        take("connectionTimeout", value -> PropertyValues.time(value).isZero() ? NO_LIMIT : timeout(value))
                .ifPresent(builder::acquireTimeout);
        take("validationTimeout", HikariProperties::timeout).ifPresent(builder::validationTimeout);
    }

    private void readAges(PooledDataSourceBuilder builder) {
        Optional<Duration> given = age("maxLifetime", LEAST_LIFETIME, PoolOptions.DEFAULT_MAX_LIFETIME);
        given.ifPresent(builder::maxLifetime);
        Duration lifetime = given.orElse(PoolOptions.DEFAULT_MAX_LIFETIME);
        age("idleTimeout", LEAST_IDLE_TIMEOUT, PoolOptions.DEFAULT_IDLE_TIMEOUT)
                .map(timeout -> offIfOutlived("idleTimeout", timeout, lifetime))
                .ifPresent(builder::idleTimeout);
        age("keepaliveTime", LEAST_KEEPALIVE, Duration.ZERO)
                .map(interval -> offIfOutlived("keepaliveTime", interval, lifetime))
                .ifPresent(builder::keepalive);
        age("leakDetectionThreshold", LEAST_LEAK_THRESHOLD, Duration.ZERO).ifPresent(builder::leakThreshold);
    }

    private Optional<Duration> age(String name, Duration least, Duration replacement) {
        return take(name, PropertyValues::time).map(time -> {
            if (time.isZero() || time.compareTo(least) >= 0) {
                return time;
            }
            warnings.add(name + " is under " + least.toSeconds() + " s, so it is "
                    + (replacement.isZero() ? "off" : replacement.toMinutes() + " min")
                    + ", as in HikariCP. A bare number is milliseconds. The builder takes shorter times.");
            return replacement;
        });
    }

    private Duration offIfOutlived(String name, Duration time, Duration lifetime) {
        if (!PoolOptions.outlives(time, lifetime)) {
            return time;
        }
        warnings.add(name + " is not shorter than maxLifetime, so it is off, as in HikariCP.");
        return Duration.ZERO;
    }

    private void readStart(PooledDataSourceBuilder builder) {
        take("initializationFailTimeout", PropertyValues::time).ifPresent(timeout -> {
            if (timeout.isNegative()) {
                builder.skipStartCheck();
            } else if (timeout.isZero()) {
                builder.startWithoutDatabase();
            } else {
                builder.awaitDatabase(timeout);
            }
        });
    }

    private void reportUnknown(String name, Object value) {
        String hint =
                SYNONYMS.containsKey(name) ? " Did you mean " + SYNONYMS.get(name) + "?" : Spelling.hint(name, known);
        if (value.toString().isBlank() || value.toString().equals("=")) {
            // Not quoted: a password that slipped onto a line of its own reads as a name without a value.
            problems.add("A line has an unknown name and no value." + hint);
        } else if (hint.isEmpty()) {
            problems.add(shown(name) + " is not a setting. If it is for the driver, write "
                    + shown(DRIVER_PREFIX + name) + ".");
        } else {
            problems.add(shown(name) + " is not a setting." + hint);
        }
    }

    /** Empty text counts as not set. */
    private Optional<String> text(String name) {
        return take(name, PropertyValues::text).filter(text -> !text.isEmpty());
    }

    private <T> Optional<T> take(String name, Function<Object, @Nullable T> reader) {
        known.add(name);
        try {
            return Optional.ofNullable(unread.remove(name)).map(reader);
        } catch (IllegalArgumentException refused) {
            problems.add(name + " " + refused.getMessage());
            return Optional.empty();
        }
    }

    private static int atLeast(int least, Object value) {
        int number = PropertyValues.integer(value);
        if (number < least) {
            throw mustBe("at least " + least, value);
        }
        return number;
    }

    private static Duration timeout(Object value) {
        Duration time = PropertyValues.time(value);
        if (time.isNegative() || time.isZero()) {
            throw mustBe("positive", value);
        }
        // A small bare number is seconds by mistake, and HikariCP refuses it too.
        if (time.compareTo(LEAST_TIMEOUT) < 0 && PropertyValues.text(value).matches("\\d+")) {
            throw mustBe("at least 250 milliseconds, or have a unit as in 30s", value);
        }
        return time;
    }

    private static <T> T as(Class<T> type, Object value) {
        if (!type.isInstance(value)) {
            throw new IllegalArgumentException("must be a " + type.getName() + " object.");
        }
        return type.cast(value);
    }
}
