package dev.cistern.jdbc.internal.connect;

import dev.cistern.jdbc.Credentials;
import dev.cistern.jdbc.internal.settings.Secrets;
import dev.cistern.jdbc.internal.settings.SettingsReport;
import dev.cistern.jdbc.internal.settings.VendorBean;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import javax.sql.DataSource;
import org.jspecify.annotations.Nullable;

/** A builder's options for where to connect, and as whom. */
public final class ConnectOptions {
    private static final Pattern PASSWORD_IN_URL = Pattern.compile("(?i)[?&;:,(]password=");

    public final Map<String, Object> properties = new LinkedHashMap<>();

    public @Nullable String driverClassName;

    public @Nullable String username;

    public @Nullable String password;

    public @Nullable Supplier<Credentials> rotation;

    private final Target target;

    public ConnectOptions(Target target) {
        this.target = target;
    }

    public void check(SettingsReport problems) {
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

    public Connector toConnector(Duration connectLimit) {
        Secrets secrets = Secrets.NONE.andThoseIn(properties);
        if (target instanceof Url url) {
            ConnectionSource endpoint = DriverSource.of(url.text(), driverClassName, properties, connectLimit);
            return login(endpoint, url.text(), secrets.andThoseIn(url.text()));
        }
        if (target instanceof OfClass type) {
            return login(DataSourceSource.ofClass(type.name(), properties, connectLimit), type.name(), secrets);
        }
        DataSource source = ((Given) target).source();
        return login(new DataSourceSource(source), source.getClass().getName(), VendorBean.secretsOf(source));
    }

    private Connector login(ConnectionSource endpoint, String description, Secrets secrets) {
        return new Connector(endpoint, description, secrets, username, password, rotation);
    }

    public sealed interface Target {}

    public record Url(String text) implements Target {}

    public record OfClass(String name) implements Target {}

    public record Given(DataSource source) implements Target {}
}
