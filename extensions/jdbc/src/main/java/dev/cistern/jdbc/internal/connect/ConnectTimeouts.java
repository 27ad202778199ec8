package dev.cistern.jdbc.internal.connect;

import java.sql.Connection;
import java.sql.SQLException;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.function.Predicate;
import java.util.regex.Pattern;

/**
 * The properties that make a well-known driver give up on a silent server. A thread that reads from a socket cannot be
 * interrupted, so without them it would stay for good.
 *
 * <p>In PostgreSQL's and MySQL's drivers {@code connectTimeout} does not cover the login; only {@code socketTimeout}
 * does, and it is lifted once the connection stands. PostgreSQL's {@code loginTimeout} is of no use: it frees the caller
 * by leaving a thread of its own behind.
 */
final class ConnectTimeouts {
    private static final String SOCKET_TIMEOUT = "socketTimeout";
    private static final Duration NO_LIMIT = Duration.ofHours(12);
    private static final long UNCAPPED = Long.MAX_VALUE;

    private static final String POSTGRESQL = "jdbc:postgresql:.*|org\\.postgresql\\..*";
    private static final String MYSQL = "jdbc:mysql[:+].*|com\\.mysql\\..*";
    // With several hosts the driver opens sockets later, on which the timeout could not be lifted.
    private static final String MYSQL_ONE_HOST = "jdbc:mysql://[^,/]*(/.*)?|com\\.mysql\\..*";
    private static final String SQL_SERVER = "jdbc:sqlserver:.*|com\\.microsoft\\.sqlserver\\..*";
    private static final String ORACLE = "jdbc:oracle:.*";

    private static final List<Limit> LIMITS = List.of(
            new Limit(POSTGRESQL, "connectTimeout", TimeUnit.SECONDS, 10),
            new Limit(POSTGRESQL, SOCKET_TIMEOUT, TimeUnit.SECONDS, UNCAPPED),
            new Limit(MYSQL, "connectTimeout", TimeUnit.MILLISECONDS, UNCAPPED),
            new Limit(MYSQL_ONE_HOST, SOCKET_TIMEOUT, TimeUnit.MILLISECONDS, UNCAPPED),
            new Limit("jdbc:mariadb:.*", "connectTimeout", TimeUnit.MILLISECONDS, 30),
            new Limit(SQL_SERVER, "loginTimeout", TimeUnit.SECONDS, UNCAPPED),
            new Limit(ORACLE, "oracle.net.CONNECT_TIMEOUT", TimeUnit.MILLISECONDS, UNCAPPED),
            new Limit(ORACLE, "oracle.jdbc.loginTimeout", TimeUnit.SECONDS, UNCAPPED));

    private final Map<String, String> properties = new HashMap<>();

    /**
     * Chooses the properties that the user has not set.
     *
     * @param target a URL, or the name of a data source class
     * @param limit whole seconds
     * @param supported whether the target takes a property
     */
    ConnectTimeouts(String target, Set<String> userProperties, Duration limit, Predicate<String> supported) {
        for (Limit known : LIMITS) {
            String name = known.property();
            if (limit.compareTo(NO_LIMIT) < 0
                    && target.matches("(?is)" + known.targets())
                    && supported.test(name)
                    && !isSet(name, target, userProperties)) {
                long seconds = Math.min(limit.toSeconds(), known.driverDefaultSeconds());
                properties.put(name, Long.toString(known.unit().convert(seconds, TimeUnit.SECONDS)));
            }
        }
    }

    Map<String, String> properties() {
        return properties;
    }

    /** Has the endpoint lift the socket timeout, if that is one of ours, so that it cannot cut a long query short. */
    ConnectionSource liftedAfter(ConnectionSource endpoint) {
        if (!properties.containsKey(SOCKET_TIMEOUT)) {
            return endpoint;
        }
        return (username, password) -> {
            Connection connection = endpoint.open(username, password);
            if (connection != null) {
                lift(connection);
            }
            return connection;
        };
    }

    private static void lift(Connection connection) throws SQLException {
        try {
            connection.setNetworkTimeout(Runnable::run, 0);
        } catch (SQLException | RuntimeException failure) {
            try (connection) {
                throw failure;
            }
        }
    }

    private static boolean isSet(String name, String url, Set<String> userProperties) {
        return userProperties.stream().anyMatch(name::equalsIgnoreCase)
                || Pattern.compile("(?i)\\b" + Pattern.quote(name) + "\\s*=")
                        .matcher(url)
                        .find()
                || (name.startsWith("oracle.") && System.getProperty(name) != null);
    }

    /** A driver's own default is never raised: it is how long the driver waits before it tries its next host. */
    private record Limit(String targets, String property, TimeUnit unit, long driverDefaultSeconds) {}
}
