package dev.cistern.jdbc.internal.tx;

import dev.cistern.jdbc.CommitUnknownException;
import dev.cistern.jdbc.Isolation;
import dev.cistern.jdbc.internal.session.SqlErrors;
import dev.cistern.jdbc.internal.settings.IsolationLevels;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.concurrent.CancellationException;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * One run of a call's block. A runner calls {@link #begin}, runs the user's code with {@link #frame} on its thread, calls
 * {@link #complete} if that returned, and {@link #end} in any case. All three may block.
 */
final class Block {
    final Frame frame;
    final Level level;

    private final Call call;

    /** False if it has joined a level that another owns. */
    private final boolean owner;

    private @Nullable Watch watch;
    private @Nullable JoinedConnection connection;

    /** Why a block that returned is rolled back. */
    private @Nullable Throwable rejection;

    Block(Call call, Level level, boolean owner) {
        this.call = call;
        this.level = level;
        this.owner = owner;
        frame = new Frame(call.source, level, call.effectiveDeadline, call.place);
    }

    boolean isOutermost() {
        return owner && level.parent == null;
    }

    boolean isSavepoint() {
        return owner && level.parent != null;
    }

    /** What stops it from outside. A runner that needs one must ask before {@link #begin}. */
    Watch watch() {
        if (watch == null) {
            watch = new Watch(level);
        }
        return watch;
    }

    Connection begin() throws SQLException {
        Transaction transaction = level.transaction;
        call.retriedAttempt = null;
        if (call.deadline != null) {
            watch().expireAt(call.deadline);
            refuseIfLate();
        }
        Isolation isolation = call.rules.isolation();
        if (isOutermost()) {
            transaction.configure(isolation == null ? null : IsolationLevels.of(isolation), call.rules.readOnly());
        }
        if (call.rules.lazy()) {
            return new ScopeConnection(call.source, null).proxy();
        }
        if (isOutermost()) {
            transaction.begin();
        } else {
            join(transaction, isolation);
        }
        if (watch != null) {
            StatementCanceller.prepare(transaction);
        }
        connection = new JoinedConnection(level);
        return connection;
    }

    private void join(Transaction transaction, @Nullable Isolation isolation) throws SQLException {
        if (!transaction.isOpen()) {
            throw Transaction.hasEnded();
        }
        if (isolation != null) {
            transaction.require(IsolationLevels.of(isolation));
        }
        transaction.begin();
        if (!level.isCancelled()) {
            transaction.awaitUndoing();
        }
        if (owner) {
            // Now and not at the first statement, since what is done through the driver's own objects is not seen.
            transaction.savepoints().mark(level);
        }
    }

    /** Commits or keeps the work, unless the options reject the result. */
    void complete(@Nullable Object result) throws SQLException {
        if (watch != null && watch.finish()) {
            throw new SQLException("The transaction was cancelled.", "HY008");
        }
        refuseIfLate();
        Predicate<@Nullable Object> rollbackIf = call.rules.rollbackIf();
        Throwable failed = Rules.failureIn(result);
        if (rollbackIf != null && rollbackIf.test(result)) {
            rejection = failed != null ? failed : new SQLException("The block's result matched rollbackIf.");
            return;
        }
        if (connection != null && !isOutermost()) {
            connection.close();
        }
        if (owner) {
            level.keep();
        }
        if (failed != null && !call.rules.readOnly()) {
            call.source.warnings.failedResult.warn();
        }
    }

    /**
     * Undoes what was not kept, gives up the connection and runs the hooks. {@link Call#takePause} then tells whether
     * the block is to be run again.
     *
     * @param thrown what any of the earlier steps threw
     * @return what to throw to the caller, if anything
     */
    @Nullable
    Throwable end(@Nullable Throwable thrown) {
        frame.over = true;
        if (watch != null) {
            watch.finish();
        }
        Throwable failure = thrown == null ? null : reported(thrown);
        Throwable reason = failure != null ? failure : rejection;
        if (isOutermost()) {
            endTransaction(reason != null && call.retriesAfter(reason));
        } else {
            endNested(reason);
        }
        return failure;
    }

    private void endTransaction(boolean retried) {
        Transaction transaction = level.transaction;
        level.end();
        transaction.giveBack(call.deadline == null ? null : watch);
        transaction.announceEnd(retried);
        call.retriedAttempt = retried ? transaction : null;
    }

    private void endNested(@Nullable Throwable failure) {
        if (failure != null && connection != null) {
            try {
                connection.close();
            } catch (SQLException | RuntimeException e) {
                failure.addSuppressed(e);
            }
        }
        if (owner) {
            level.end();
        } else {
            if (failure != null) {
                level.open().doom("a nested transaction failed", failure);
            }
            level.nestedCallEnded();
        }
        if (watch != null) {
            watch.end();
        }
    }

    /** In place of all three steps, for a caller who has gone before the block could begin. It does not block. */
    void abandon() {
        if (isOutermost()) {
            level.transaction.connection().closeAsync();
        } else {
            endNested(null);
        }
    }

    private void refuseIfLate() throws SQLException {
        if (call.deadline != null && call.deadline.hasPassed()) {
            throw call.deadline.exceeded(null);
        }
    }

    /** What stopping the block made it throw is reported as the timeout. The answer to a commit stands as it is. */
    private Throwable reported(Throwable thrown) {
        Deadline deadline = call.deadline;
        if (deadline == null
                || !deadline.hasPassed()
                || Deadline.isExceeded(thrown)
                || thrown instanceof CommitUnknownException
                || level.transaction.wasCommitSent()) {
            return thrown;
        }
        return thrown instanceof CancellationException || SqlErrors.any(thrown, any -> true)
                ? deadline.exceeded(thrown)
                : thrown;
    }
}
