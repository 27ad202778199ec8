package dev.cistern.jdbc;

import java.sql.SQLException;
import org.jspecify.annotations.Nullable;

/**
 * A commit was sent and its answer never came, so the transaction may or may not have committed. Every other exception
 * from a transaction means that it did not. Look in the database before you repeat the work. Its SQLState is 08007.
 */
public final class CommitUnknownException extends SQLException {
    private static final long serialVersionUID = 1L;

    /** Makes one with what the driver threw in place of an answer, if anything. */
    public CommitUnknownException(String message, @Nullable Throwable cause) {
        super(message, "08007", cause);
    }
}
