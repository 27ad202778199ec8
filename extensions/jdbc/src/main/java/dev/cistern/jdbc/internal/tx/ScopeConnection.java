package dev.cistern.jdbc.internal.tx;

import dev.cistern.jdbc.internal.session.BorrowedConnection;
import dev.cistern.pool.Lease;
import dev.cistern.pool.internal.support.WorkScope;
import java.lang.reflect.InvocationHandler;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.lang.reflect.Proxy;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * A scope's {@code Connection} under {@code transactionPerScope}. Each call goes to the transaction that its caller is in,
 * since an object keeps it across savepoints, separate transactions and the commit before a Ktor response. Where there is
 * none, it borrows an ordinary connection, and keeps that until it is closed.
 */
final class ScopeConnection implements InvocationHandler {
    private final Transactions source;
    private final @Nullable WorkScope scope;
    private final ReentrantLock borrowing = new ReentrantLock();
    private volatile @Nullable BorrowedConnection ordinary;
    private volatile boolean closed;

    ScopeConnection(Transactions source, @Nullable WorkScope scope) {
        this.source = source;
        this.scope = scope;
    }

    Connection proxy() {
        return (Connection)
                Proxy.newProxyInstance(Connection.class.getClassLoader(), new Class<?>[] {Connection.class}, this);
    }

    /** The transaction's connection stays with the transaction, which ends after the scope's leases. */
    Lease<Connection> asLease() {
        Connection proxy = proxy();
        return new Lease<>() {
            @Override
            public Connection get() {
                return proxy;
            }

            @Override
            public void invalidate() {
                end(connection -> connection.abort(Runnable::run));
            }

            @Override
            public void close() {
                end(BorrowedConnection::close);
            }

            @Override
            public CompletableFuture<Void> closeAsync() {
                closed = true;
                BorrowedConnection borrowed = ordinary;
                return borrowed == null ? CompletableFuture.completedFuture(null) : borrowed.closeAsync();
            }
        };
    }

    @Override
    public @Nullable Object invoke(Object proxy, Method method, @Nullable Object @Nullable [] arguments)
            throws Throwable {
        return switch (method.getName()) {
            case "equals" -> proxy == Objects.requireNonNull(arguments)[0];
            case "hashCode" -> System.identityHashCode(proxy);
            case "toString" -> "a scope's connection of pool \"" + source.pool.settings.name() + "\"";
            case "isClosed" -> closed;
            case "isValid" -> !closed && Objects.equals(forward(method, arguments), true);
            case "close" -> {
                end(BorrowedConnection::close);
                yield null;
            }
            default -> forward(method, arguments);
        };
    }

    private @Nullable Object forward(Method method, @Nullable Object @Nullable [] arguments) throws Throwable {
        try {
            return method.invoke(target(), arguments);
        } catch (InvocationTargetException e) {
            throw Objects.requireNonNull(e.getCause());
        }
    }

    private Connection target() throws SQLException {
        refuseIfClosed();
        Place place = Place.ofThread();
        Level level = (isElsewhere(place.scope()) ? new Place(place.frame(), scope) : place).levelOf(source);
        if (level == null && place.frameOf(source) != null) {
            throw new SQLException(
                    "A scope's Connection cannot be used in a hook, which runs after its transaction. Use the DataSource.",
                    "25000");
        }
        if (level == null) {
            return ordinary();
        }
        level.transaction.source.await(level.transaction.connected());
        if (level.ofScope == null) {
            level.ofScope = new JoinedConnection(level);
        }
        return level.ofScope;
    }

    /**
     * Whether it belongs to its own scope although the thread is not in that. A thread in the block of an unrelated scope
     * has it from an object that the two share, and uses it for its own work.
     */
    private boolean isElsewhere(@Nullable WorkScope ofThread) {
        if (scope == null || !scope.isOpen() || WorkScope.isWithin(ofThread, scope)) {
            return false;
        }
        return ofThread == null || !scope.runsBlock() || WorkScope.isWithin(scope, ofThread);
    }

    private Connection ordinary() throws SQLException {
        borrowing.lock();
        try {
            BorrowedConnection borrowed = ordinary;
            if (borrowed == null) {
                borrowed = source.pool.borrow(null);
                ordinary = borrowed;
                if (closed) {
                    borrowed.close();
                }
            }
            return borrowed;
        } finally {
            borrowing.unlock();
        }
    }

    private void refuseIfClosed() throws SQLException {
        if (closed) {
            throw new SQLException("The connection is closed.", "08003");
        }
    }

    private void end(Consumer<BorrowedConnection> giveBack) {
        closed = true;
        BorrowedConnection borrowed = ordinary;
        if (borrowed != null) {
            giveBack.accept(borrowed);
        }
    }
}
