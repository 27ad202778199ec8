package dev.cistern.jdbc.internal.connect;

import dev.cistern.jdbc.internal.settings.ClassLoading;
import dev.cistern.jdbc.internal.settings.Secrets;
import java.sql.Connection;
import java.sql.Driver;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.ServiceConfigurationError;
import java.util.ServiceLoader;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Connects to a URL through its driver. */
final class DriverSource implements ConnectionSource {
    private final Driver driver;
    private final String url;
    private final Map<String, Object> properties;

    private DriverSource(Driver driver, String url, Map<String, Object> properties) {
        this.driver = driver;
        this.url = url;
        this.properties = properties;
    }

    static ConnectionSource of(
            String url, @Nullable String driverClassName, Map<String, Object> properties, Duration connectLimit) {
        // Drivers are asked about the masked URL, because PostgreSQL's logs a malformed one as a warning.
        String masked = Secrets.NONE.mask(url);
        Driver driver = driverClassName == null ? find(masked) : named(driverClassName, masked);
        ConnectTimeouts timeouts = new ConnectTimeouts(url, properties.keySet(), connectLimit, name -> true);
        Map<String, Object> all = new HashMap<>(timeouts.properties());
        // Drivers read with getProperty, which overlooks all but strings.
        properties.forEach((name, value) ->
                all.put(name, value instanceof Number || value instanceof Boolean ? value.toString() : value));
        return timeouts.liftedAfter(new DriverSource(driver, url, all));
    }

    @Override
    public @Nullable Connection open(@Nullable String username, @Nullable String password) throws SQLException {
        Properties login = new Properties();
        login.putAll(properties);
        if (username != null) {
            login.put("user", username);
        }
        if (password != null) {
            login.put("password", password);
        }
        return driver.connect(url, login);
    }

    private static Driver named(String className, String url) {
        Driver driver = DriverManager.drivers()
                .filter(registered -> registered.getClass().getName().equals(className))
                .findFirst()
                .orElseGet(() -> ClassLoading.instantiate("driverClassName", className, Driver.class));
        if (!accepts(driver, url)) {
            throw new IllegalArgumentException("The driver " + className + " does not accept the URL " + url);
        }
        return driver;
    }

    private static Driver find(String url) {
        List<Driver> drivers = new ArrayList<>(DriverManager.drivers().toList());
        return drivers.stream()
                .filter(driver -> accepts(driver, url))
                .findFirst()
                .or(() -> unregistered(drivers).stream()
                        .filter(driver -> accepts(driver, url))
                        .findFirst())
                .orElseThrow(() -> new IllegalArgumentException(noDriver(url, drivers)));
    }

    private static List<Driver> unregistered(List<Driver> registered) {
        List<Driver> found = new ArrayList<>();
        for (ClassLoader loader : ClassLoading.loaders()) {
            try {
                ServiceLoader.load(Driver.class, loader).stream()
                        .filter(offer -> registered.stream().noneMatch(offer.type()::isInstance))
                        .forEach(offer -> found.add(offer.get()));
            } catch (ServiceConfigurationError broken) {
                throw new IllegalArgumentException("A JDBC driver could not be loaded: " + broken.getMessage(), broken);
            }
        }
        return found;
    }

    private static boolean accepts(Driver driver, String url) {
        try {
            return driver.acceptsURL(url);
        } catch (SQLException | RuntimeException malformed) {
            return false;
        }
    }

    private static String noDriver(String url, List<Driver> drivers) {
        String advice = url.startsWith("jdbc:")
                ? "Check the URL, and that its driver's jar is on the class path."
                : "A JDBC URL starts with jdbc:, as in jdbc:postgresql://host:5432/database.";
        String present = drivers.stream()
                .map(driver -> driver.getClass().getName())
                .sorted()
                .collect(Collectors.joining(", "));
        return "No driver accepts the URL " + url + "\n" + advice + " Drivers found: "
                + (present.isEmpty() ? "none" : present) + ".";
    }
}
