package dev.cistern.jdbc;

import java.sql.Connection;

/** The isolation levels of {@link Connection}, from the weakest to the strictest. */
public enum Isolation {
    /** May read what others have not committed. */
    READ_UNCOMMITTED,
    /** Reads only what has been committed. */
    READ_COMMITTED,
    /** A row reads the same each time. */
    REPEATABLE_READ,
    /** Behaves as if transactions ran one after another. */
    SERIALIZABLE
}
