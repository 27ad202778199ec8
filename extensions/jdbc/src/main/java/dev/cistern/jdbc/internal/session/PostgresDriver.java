package dev.cistern.jdbc.internal.session;

import java.lang.reflect.Field;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.List;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;

/** What cancelling needs from PostgreSQL's driver beyond JDBC. It uses reflection, since the driver is the user's choice. */
public final class PostgresDriver {
    private final Connection connection;
    private final @Nullable Callable<?> transactionState;

    PostgresDriver(Connection connection) {
        this.connection = connection;
        transactionState = findTransactionState();
    }

    public boolean tellsState() {
        return transactionState != null;
    }

    /** Whether the server is known to have opened a transaction. Any thread may ask, also while a statement runs. */
    public boolean isInTransaction() {
        try {
            return transactionState != null
                    && List.of("OPEN", "FAILED").contains(String.valueOf(transactionState.call()));
        } catch (Exception unknown) {
            return false;
        }
    }

    /**
     * Asks the server to stop what it is doing, and returns false if a wrapper hides the way to do that. {@code
     * Statement.cancel} does worse: it passes on one request for each execution, even if that one came too early, and the
     * statement's thread waits for it, on a silent network for ten seconds after the connection was aborted.
     */
    public boolean cancel() {
        try {
            call("org.postgresql.PGConnection", "cancelQuery");
            return true;
        } catch (ReflectiveOperationException | SQLException | RuntimeException anotherDriver) {
            return false;
        }
    }

    /** The field, because in some versions its getter waits for the running statement. */
    private @Nullable Callable<?> findTransactionState() {
        try {
            Object executor = call("org.postgresql.core.BaseConnection", "getQueryExecutor");
            Field state = load("org.postgresql.core.QueryExecutorBase").getDeclaredField("transactionState");
            state.setAccessible(true);
            return state.get(executor) instanceof Enum<?> ? () -> state.get(executor) : null;
        } catch (ReflectiveOperationException | SQLException | RuntimeException anotherDriver) {
            return null;
        }
    }

    private Object call(String api, String method) throws ReflectiveOperationException, SQLException {
        Class<?> type = load(api);
        return type.getMethod(method).invoke(connection.unwrap(type));
    }

    private Class<?> load(String name) throws ClassNotFoundException {
        return Class.forName(name, false, connection.getClass().getClassLoader());
    }
}
