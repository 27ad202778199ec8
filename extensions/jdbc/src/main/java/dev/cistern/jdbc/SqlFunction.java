package dev.cistern.jdbc;

import java.sql.Connection;
import java.sql.SQLException;
import org.jspecify.annotations.Nullable;

/**
 * The block of a transaction that has a result.
 *
 * @param <R> its result
 * @param <E> what it throws besides {@link SQLException}
 */
@FunctionalInterface
public interface SqlFunction<R extends @Nullable Object, E extends Exception> {
    /**
     * Does the work. The connection need not be closed. It is good until this returns, or in {@link
     * PooledDataSource#inTransactionAsync} until the stage ends.
     */
    R apply(Connection connection) throws SQLException, E;
}
