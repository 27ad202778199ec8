package dev.cistern.jdbc.internal.settings;

import dev.cistern.jdbc.Isolation;
import java.sql.Connection;

/** JDBC's numbers for the isolation levels. A stricter level has a higher one. */
public final class IsolationLevels {
    private IsolationLevels() {}

    public static int of(Isolation isolation) {
        return switch (isolation) {
            case READ_UNCOMMITTED -> Connection.TRANSACTION_READ_UNCOMMITTED;
            case READ_COMMITTED -> Connection.TRANSACTION_READ_COMMITTED;
            case REPEATABLE_READ -> Connection.TRANSACTION_REPEATABLE_READ;
            case SERIALIZABLE -> Connection.TRANSACTION_SERIALIZABLE;
        };
    }
}
