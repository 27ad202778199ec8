package dev.cistern.jdbc.internal.connect;

import java.sql.Connection;
import java.sql.SQLException;
import org.jspecify.annotations.Nullable;

/** A driver or a data source, ready to log in. What it throws may tell secrets. */
@FunctionalInterface
interface ConnectionSource {
    /** Logs in. Where a name or password is null, the endpoint's own applies. */
    @Nullable
    Connection open(@Nullable String username, @Nullable String password) throws SQLException;
}
