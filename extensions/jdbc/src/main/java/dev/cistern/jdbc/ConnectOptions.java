package dev.cistern.jdbc;

import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import javax.sql.DataSource;
import org.jspecify.annotations.Nullable;

/** A builder's options for where to connect, and as whom. */
final class ConnectOptions {
    private static final Pattern PASSWORD_IN_URL = Pattern.compile("(?i)[?&;:,(]password=");

    final Map<String, Object> properties = new LinkedHashMap<>();

    @Nullable
    String driverClassName;

    @Nullable
    String username;

    @Nullable
    String password;

    @Nullable
    Supplier<Credentials> rotation;

    private final Target target;

    ConnectOptions(Target target) {
        this.target = target;
    }

    void check(Problems problems) {
        if (rotation != null && (username != null || password != null)) {
            problems.add("credentials takes the place of username and password. Set one or the other.");
        }
        if (target instanceof Url url) {
            if (rotation != null && PASSWORD_IN_URL.matcher(url.text()).find()) {
                problems.add("The URL has a password, which the driver may prefer to credentials. Take it out.");
            }
            return;
        }
        if (driverClassName != null) {
            problems.add("driverClassName needs a URL, but this pool connects through a DataSource.");
        }
        if (password != null && username == null) {
            problems.add("password needs a username, as a DataSource takes both or neither.");
        }
        if (target instanceof Given && !properties.isEmpty()) {
            problems.add("property cannot reach into an existing DataSource. Set " + properties.keySet() + " on it.");
        }
    }

    Connector toConnector(Duration connectLimit) {
        Secrets secrets = Secrets.NONE.andThoseIn(properties);
        if (target instanceof Url url) {
            Endpoint endpoint = DriverEndpoint.of(url.text(), driverClassName, properties, connectLimit);
            return login(endpoint, url.text(), secrets.andThoseIn(url.text()));
        }
        if (target instanceof OfClass type) {
            return login(DataSourceEndpoint.ofClass(type.name(), properties, connectLimit), type.name(), secrets);
        }
        DataSource source = ((Given) target).source();
        return login(new DataSourceEndpoint(source), source.getClass().getName(), Bean.secretsOf(source));
    }

    private Connector login(Endpoint endpoint, String description, Secrets secrets) {
        return new Connector(endpoint, description, secrets, username, password, rotation);
    }

    sealed interface Target {}

    record Url(String text) implements Target {}

    record OfClass(String name) implements Target {}

    record Given(DataSource source) implements Target {}
}
