package dev.cistern.jdbc.internal.tx;

import java.sql.SQLException;
import java.sql.SQLTransactionRollbackException;
import java.util.concurrent.atomic.AtomicInteger;
import org.jspecify.annotations.Nullable;

/**
 * A transaction, or the part of one that follows a savepoint. It is kept or undone as a whole. Anything inside it can
 * <em>doom</em> it, and then it can no longer be kept. Its owner calls {@link #keep} if all went well, and {@link #end} always.
 */
final class Level {
    static final String GIVEN_UP = "the database gave it up after a statement failed";

    final Transaction transaction;
    final @Nullable Level parent;

    /** Refuses further statements, here and in the levels inside. */
    volatile boolean cancelled;

    /** Where it begins. Null until there is work to undo. Guarded by the transaction's {@link Savepoints}. */
    Savepoints.@Nullable Mark mark;

    /** What a scope's {@code Connection} stands for here. Threads that race make one each, which is harmless. */
    @Nullable
    JoinedConnection ofScope;

    /** A nested call that begins too late to be counted by {@link #keep} finds its connection closed. */
    private final AtomicInteger nestedCalls = new AtomicInteger();

    private volatile boolean ended;
    private volatile boolean undone;
    private volatile @Nullable SQLException doom;
    private boolean kept;

    Level(Transaction transaction, @Nullable Level parent) {
        this.transaction = transaction;
        this.parent = parent;
    }

    /** Opens a level inside this one. It does not block. */
    Level nest() {
        Level outer = open();
        outer.nestedCallBegins();
        transaction.noteLevel();
        return new Level(transaction, outer);
    }

    /** This level, or once it has ended the one that has taken over its work. */
    Level open() {
        Level level = this;
        while (level.ended && level.parent != null) {
            level = level.parent;
        }
        return level;
    }

    boolean hasEnded() {
        return ended;
    }

    boolean isUndone() {
        return undone || (parent != null && parent.isUndone());
    }

    boolean isCancelled() {
        return cancelled || (parent != null && parent.isCancelled());
    }

    boolean isWithin(Level other) {
        return this == other || (parent != null && parent.isWithin(other));
    }

    void nestedCallBegins() {
        nestedCalls.incrementAndGet();
    }

    void nestedCallEnded() {
        nestedCalls.decrementAndGet();
    }

    void doom(String reason, @Nullable Throwable cause) {
        if (doom == null) {
            doom = rolledBack(reason, cause);
        }
    }

    static SQLException rolledBack(String reason, @Nullable Throwable cause) {
        return new SQLTransactionRollbackException(
                "The transaction was rolled back, because " + reason + ".", "40000", cause);
    }

    /** Commits, or makes the work a part of the parent's. If it throws, the work is undone by {@link #end}. */
    void keep() throws SQLException {
        if (isCancelled()) {
            doom("a call inside it was cancelled", null);
        } else {
            transaction.awaitUndoing();
        }
        ended = true;
        if (nestedCalls.get() > 0) {
            doom("a nested transaction had not ended", null);
        }
        if (parent != null && (!transaction.isOpen() || parent.isUndone())) {
            doom("the one around it had ended", null);
        }
        if (doom == null && !transaction.survived()) {
            doom(GIVEN_UP, transaction.lastFailure());
        }
        SQLException reason = doom;
        if (reason != null) {
            throw reason;
        }
        if (parent == null) {
            transaction.commit();
        } else {
            transaction.savepoints().release(this);
        }
        kept = true;
    }

    /** Refuses further work, and undoes a savepoint that was not kept. A transaction is undone as its connection goes back. */
    void end() {
        if (!ended) {
            ended = true;
        }
        if (parent == null) {
            transaction.stopCancelling();
            return;
        }
        if (!kept) {
            undone = true;
            transaction.savepoints().undo(this);
        }
        parent.nestedCallEnded();
    }
}
