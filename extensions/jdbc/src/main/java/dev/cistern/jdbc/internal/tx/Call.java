package dev.cistern.jdbc.internal.tx;

import dev.cistern.jdbc.CommitUnknownException;
import dev.cistern.jdbc.Propagation;
import dev.cistern.jdbc.internal.session.BorrowedConnection;
import dev.cistern.jdbc.internal.session.PoolErrors;
import dev.cistern.jdbc.internal.session.SqlErrors;
import java.sql.SQLException;
import java.sql.SQLTransientConnectionException;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.concurrent.ThreadLocalRandom;
import org.jspecify.annotations.Nullable;

/** One call of a transaction method, over all its attempts. One thread uses it at a time. */
final class Call {
    final Transactions source;
    final Rules rules;
    final Place place;

    /** What it takes part in, or null if it has a transaction of its own. */
    final @Nullable Level enclosing;

    /** The one that it must watch itself. That of a transaction which it takes part in is watched there. */
    final @Nullable Deadline deadline;

    /** The earliest of its own and those around it. */
    final @Nullable Deadline effectiveDeadline;

    /** What its caller is in, if that is set aside for a separate transaction. */
    private final @Nullable Transaction setAside;

    /** The last attempt, for as long as the one that should follow it has not begun. */
    @Nullable
    Transaction retriedAttempt;

    private int retried;
    private long pauseMillis = -1;

    Call(Transactions source, Rules rules, Place place) {
        this.source = source;
        this.rules = rules;
        this.place = place;
        Level current = source.levelForBlock(place);
        boolean separate = current != null && rules.propagation() == Propagation.SEPARATE;
        enclosing = separate ? null : current;
        setAside = current != null && separate ? current.transaction : null;
        Frame around = place.frameOf(source);
        Deadline own = Deadline.after(rules.timeout());
        effectiveDeadline = Deadline.earlier(own, around == null ? null : around.deadline);
        deadline = enclosing == null ? effectiveDeadline : own;
    }

    /** Waits until a block can begin, and gives the connection that it has borrowed for that, if any. */
    @Nullable
    BorrowedConnection connect() throws SQLException {
        if (rules.lazy()) {
            return null;
        }
        if (enclosing != null) {
            source.await(connectAsync(null));
            return null;
        }
        refuseIfHopeless();
        try {
            return source.pool.borrow(waitLimit());
        } catch (SQLException refusal) {
            throw explained(refusal);
        }
    }

    /** As {@link #connect}, holding no thread. Cancelling the future ends the wait. */
    CompletableFuture<@Nullable BorrowedConnection> connectAsync(@Nullable Object borrower) {
        if (enclosing == null) {
            try {
                refuseIfHopeless();
            } catch (SQLException refusal) {
                return CompletableFuture.failedFuture(refusal);
            }
            return source.pool.borrowAsync(waitLimit(), borrower, connection -> connection, this::explained);
        }
        CompletableFuture<@Nullable BorrowedConnection> ready =
                Transactions.whenConnected(enclosing.transaction, () -> null, PoolErrors::asSql);
        Deadline limit = deadline;
        if (limit != null && !ready.isDone()) {
            Runnable stopTimer =
                    source.threads.schedule(() -> ready.completeExceptionally(limit.exceeded(null)), limit.nanosLeft());
            ready.whenComplete((none, failure) -> stopTimer.run());
        }
        return ready;
    }

    /** The next run of the block, on what {@link #connect} gave. It does not block. */
    Block block(@Nullable BorrowedConnection connection) {
        if (enclosing == null) {
            return new Block(this, new Transaction(source, connection, held()).root, true);
        }
        if (rules.propagation() == Propagation.SAVEPOINT) {
            return new Block(this, enclosing.nest(), true);
        }
        enclosing.nestedCallBegins();
        return new Block(this, enclosing, false);
    }

    /** Decides whether an attempt that failed in this way is repeated. Only the outermost call repeats. */
    boolean retriesAfter(Throwable failure) {
        if (enclosing != null
                || retried >= rules.retries()
                || !SqlErrors.isConflict(failure)
                || Deadline.isExceeded(failure)
                || failure instanceof CommitUnknownException) {
            return false;
        }
        // Random, so that the same transactions do not meet again.
        long pause = ThreadLocalRandom.current().nextLong(4L << Math.min(retried++, 6));
        pauseMillis = deadline == null ? pause : Math.min(pause, Math.max(0, deadline.nanosLeft() / 1_000_000));
        return true;
    }

    /** The milliseconds to wait before the next attempt, or -1 if the last one was final. */
    long takePause() {
        long pause = pauseMillis;
        pauseMillis = -1;
        return pause;
    }

    /** Says that no attempt will follow. If one was meant to, the last was final after all, and its hooks are due. */
    void end(Executor mayBlock) {
        Transaction last = retriedAttempt;
        retriedAttempt = null;
        if (last != null) {
            mayBlock.execute(() -> last.hooks().runHooks(Transaction.Ending.ROLLED_BACK));
        }
    }

    private int held() {
        return setAside == null ? 0 : setAside.held();
    }

    private @Nullable Duration waitLimit() {
        if (deadline == null) {
            return null;
        }
        Duration left = Duration.ofNanos(Math.max(1, deadline.nanosLeft()));
        return left.compareTo(source.pool.settings.acquireTimeout()) < 0 ? left : null;
    }

    private void refuseIfHopeless() throws SQLException {
        if (setAside != null && held() >= source.pool.pool.maxSize()) {
            throw new SQLTransientConnectionException(
                    "Pool \"" + source.pool.settings.name() + "\" has no connection to lend: its maxSize is "
                            + source.pool.pool.maxSize() + "." + heldByCaller(),
                    "08001");
        }
    }

    private SQLException explained(Throwable refusal) {
        SQLException failure = PoolErrors.asSql(refusal);
        if (!(failure instanceof SQLTransientConnectionException)) {
            return failure;
        }
        if (held() > 0) {
            failure = new SQLTransientConnectionException(
                    failure.getMessage() + heldByCaller(), failure.getSQLState(), failure.getCause());
        }
        return deadline != null && deadline.hasPassed()
                ? deadline.exceeded(failure, held() > 0 ? heldByCaller() : "")
                : failure;
    }

    private String heldByCaller() {
        return "\nA SEPARATE transaction needs a connection of its own, and its caller already holds "
                + (held() == 1 ? "one" : held())
                + ". Use SAVEPOINT or afterCommit, or let fewer such calls run at once than the pool has connections.";
    }
}
