package dev.cistern.jdbc.internal.connect;

import dev.cistern.jdbc.Credentials;
import dev.cistern.jdbc.internal.settings.Secrets;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Opens connections with the credentials of the moment, and keeps secrets out of its exceptions and its text. */
public final class Connector {
    private final ConnectionSource endpoint;
    private final String description;
    private final @Nullable String username;
    private final @Nullable String password;
    private final @Nullable Supplier<Credentials> rotation;
    private final Secrets fixedSecrets;

    /** With the newest password of the rotation. An attempt hides its own, whatever has come since. */
    private volatile Secrets latestSecrets;

    Connector(
            ConnectionSource endpoint,
            String description,
            Secrets secrets,
            @Nullable String username,
            @Nullable String password,
            @Nullable Supplier<Credentials> rotation) {
        this.endpoint = endpoint;
        this.username = username;
        this.password = password;
        this.rotation = rotation;
        this.fixedSecrets = secrets.and(password);
        this.latestSecrets = fixedSecrets;
        this.description = fixedSecrets.mask(description);
    }

    public Connection connect() throws SQLException {
        if (rotation == null) {
            return open(username, password, fixedSecrets);
        }
        Credentials current = ask(rotation);
        Secrets secrets = fixedSecrets.and(current.password());
        latestSecrets = secrets;
        return open(current.username(), current.password(), secrets);
    }

    /** The failure, or a copy of it without the secrets that this connector knows. */
    public SQLException masked(SQLException failure) {
        return MaskedFailures.masked(failure, latestSecrets);
    }

    @Override
    public String toString() {
        return description;
    }

    private Credentials ask(Supplier<Credentials> supplier) throws SQLException {
        Credentials current;
        try {
            current = supplier.get();
        } catch (Exception failure) { // Kotlin throws checked exceptions too.
            throw masked(new SQLException("The credentials supplier failed: " + failure, failure));
        }
        if (current == null) {
            throw new SQLException("The credentials supplier returned null.");
        }
        return current;
    }

    private Connection open(@Nullable String user, @Nullable String secret, Secrets secrets) throws SQLException {
        Connection connection;
        try {
            connection = endpoint.open(user, secret);
        } catch (SQLException failure) {
            throw MaskedFailures.masked(failure, secrets);
        } catch (Exception failure) {
            throw MaskedFailures.masked(new SQLException("The driver failed: " + failure, failure), secrets);
        }
        if (connection == null) {
            throw new SQLException("The driver gave no connection to " + description + ".");
        }
        return connection;
    }
}
