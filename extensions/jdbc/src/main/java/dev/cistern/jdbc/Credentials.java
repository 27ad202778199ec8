package dev.cistern.jdbc;

import dev.cistern.jdbc.internal.settings.Secrets;
import java.util.Objects;

/**
 * What one new connection logs in with. {@link #toString} hides the password.
 *
 * @param username the database user
 * @param password the password or token, which may be empty
 */
public record Credentials(String username, String password) {
    /** Refuses null. */
    public Credentials {
        Objects.requireNonNull(username, "username");
        Objects.requireNonNull(password, "password");
    }

    @Override
    public String toString() {
        return "Credentials[username=" + username + ", password=" + Secrets.MASK + "]";
    }
}
