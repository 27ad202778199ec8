package dev.cistern.jdbc.internal.tx;

import dev.cistern.jdbc.internal.session.BorrowedConnection;
import dev.cistern.jdbc.internal.session.ConnectionPool;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Borrows the connection of a scope's transaction when it is first needed. All who need it share one request. */
final class LateBorrow {
    private final ConnectionPool pool;
    private final Consumer<BorrowedConnection> receiver;

    // Guarded by this.
    private @Nullable CompletableFuture<Boolean> latest;
    private boolean ended;

    LateBorrow(ConnectionPool pool, Consumer<BorrowedConnection> receiver) {
        this.pool = pool;
        this.receiver = receiver;
    }

    /** Completes when the receiver has the connection, or fails with the pool's refusal. The next call then asks again. */
    CompletableFuture<?> request() {
        CompletableFuture<Boolean> received = new CompletableFuture<>();
        synchronized (this) {
            if (ended) {
                return CompletableFuture.failedFuture(Transaction.hasEnded());
            }
            if (latest != null && !latest.isCompletedExceptionally()) {
                return latest;
            }
            latest = received;
        }
        CompletableFuture<BorrowedConnection> borrowed =
                pool.borrowAsync(null, null, connection -> connection, refusal -> refusal);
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
    void end() {
        CompletableFuture<Boolean> pending;
        synchronized (this) {
            ended = true;
            pending = latest;
        }
        if (pending != null && !pending.isDone()) {
            pending.completeExceptionally(Transaction.hasEnded());
        }
    }
}
