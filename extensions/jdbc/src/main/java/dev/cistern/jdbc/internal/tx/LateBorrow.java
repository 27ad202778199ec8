package dev.cistern.jdbc.internal.tx;

import dev.cistern.jdbc.internal.session.BorrowedConnection;
import dev.cistern.jdbc.internal.session.ConnectionPool;
import java.sql.SQLException;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Borrows the connection of a scope's transaction when it is first needed. All who need it share one request. */
final class LateBorrow {
    private final ConnectionPool pool;
    private final Consumer<BorrowedConnection> receiver;

    // Guarded by this.
    private @Nullable CompletableFuture<Boolean> latest;
    private @Nullable Supplier<SQLException> refusal;

    LateBorrow(ConnectionPool pool, Consumer<BorrowedConnection> receiver) {
        this.pool = pool;
        this.receiver = receiver;
    }

    /** Completes when the receiver has the connection, or fails with the pool's refusal. The next call then asks again. */
    CompletableFuture<?> request() {
        CompletableFuture<Boolean> received = new CompletableFuture<>();
        synchronized (this) {
            if (refusal != null) {
                return CompletableFuture.failedFuture(refusal.get());
            }
            if (latest != null && !latest.isCompletedExceptionally()) {
                return latest;
            }
            latest = received;
        }
        CompletableFuture<BorrowedConnection> borrowed =
                pool.borrowAsync(null, null, connection -> connection, failure -> failure);
        received.whenComplete((done, failure) -> borrowed.cancel(false));
        borrowed.whenComplete((connection, failure) -> {
            if (failure != null) {
                received.completeExceptionally(failure);
                return;
            }
            receiver.accept(connection);
            if (!received.complete(true)) {
                connection.closeAsync();
            }
        });
        return received;
    }

    /** Leaves the queue. A connection that the receiver does not have when this returns is given back here. */
    void end(Supplier<SQLException> reason) {
        CompletableFuture<Boolean> pending;
        synchronized (this) {
            refusal = reason;
            pending = latest;
        }
        if (pending != null && !pending.isDone()) {
            pending.completeExceptionally(reason.get());
        }
    }
}
