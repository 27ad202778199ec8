package dev.cistern.jdbc.internal.tx;

import dev.cistern.jdbc.CommitUnknownException;
import dev.cistern.jdbc.internal.session.BorrowedConnection;
import dev.cistern.jdbc.internal.session.ResettableProperty;
import dev.cistern.jdbc.internal.session.SqlErrors;
import dev.cistern.jdbc.internal.session.Vendor;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.SQLFeatureNotSupportedException;
import java.sql.Statement;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * One database transaction, from its borrow to its return. Its users see only {@link JoinedConnection}s, so nothing but
 * {@link #commit} can commit. A block's has its connection from the start. A scope's, or a lazy block's, borrows one on
 * first use.
 */
public final class Transaction {
    /** How a transaction ended. */
    public enum Ending {
        COMMITTED,
        ROLLED_BACK,
        /** The commit was sent, and no answer came. */
        UNKNOWN
    }

    private static final CompletableFuture<?> CONNECTED = CompletableFuture.completedFuture(true);

    final Transactions source;
    final Level root = new Level(this, null);

    /** How many of the pool's connections its caller holds for the transactions that it has set aside. */
    private final int heldBefore;

    private final long beganAt = CallerTransactions.now();
    private final @Nullable LateBorrow lateBorrow;

    /** If it is borrowed late, the future of {@link #connected} publishes it. */
    private @Nullable BorrowedConnection connection;

    // Made on first use, under this object's monitor, since most transactions need none of them.
    private volatile @Nullable Savepoints savepoints;
    private volatile @Nullable Hooks hooks;
    private volatile @Nullable StatementCanceller canceller;

    /** Its connection may be used on threads that are not known to be in it, as by a future's later stages. */
    boolean roams;

    private volatile boolean hasLevels;
    private volatile @Nullable CompletableFuture<?> undoing;
    private volatile @Nullable SQLException lastFailure;

    // Set as it begins, and then only read. Users of a scope's transaction learn of that through its lock.
    private boolean begun;
    private @Nullable Integer isolation;
    private boolean readOnly;
    private final @Nullable ReentrantLock beginning;

    /** Null until the commit is sent. It belongs to the owner. */
    private @Nullable Ending ending;

    Transaction(Transactions source, @Nullable BorrowedConnection connection, int heldBefore) {
        this.source = source;
        this.connection = connection;
        this.heldBefore = heldBefore;
        lateBorrow = connection != null ? null : new LateBorrow(source.pool, borrowed -> this.connection = borrowed);
        beginning = connection != null ? null : new ReentrantLock();
    }

    static SQLException hasEnded() {
        return new SQLException("The transaction that this work belongs to has ended.", "25000");
    }

    /** Whether it holds a connection, and so may have read or written something. */
    public boolean isConnected() {
        return connection != null;
    }

    boolean hasBegun() {
        return begun;
    }

    /** The reading of {@link CallerTransactions#tick} before its first statement. */
    public long beganAt() {
        return beganAt;
    }

    /** The observer that was added under the key, or else a new one. Null if the transaction's end has been announced. */
    public <O extends TransactionObserver> @Nullable O observer(Object key, Class<O> type, Supplier<O> make) {
        return isOpen() ? type.cast(hooks().observer(key, make)) : null;
    }

    boolean isOpen() {
        return !root.hasEnded();
    }

    /** Completes when it has a connection, or fails with the pool's refusal. Callers share it, and must not complete it. */
    CompletableFuture<?> connected() {
        return lateBorrow == null ? CONNECTED : lateBorrow.request();
    }

    /** How many of the pool's connections its caller holds. */
    int held() {
        return heldBefore + (connection == null ? 0 : 1);
    }

    BorrowedConnection connection() {
        return Objects.requireNonNull(connection);
    }

    /** Sets what it will begin with, before any other thread knows of it. */
    void configure(@Nullable Integer level, boolean readOnly) {
        this.isolation = level;
        this.readOnly = readOnly;
    }

    /** Begins it, unless it has begun. */
    void begin() throws SQLException {
        beginAtLeast(Connection.TRANSACTION_NONE);
    }

    private void beginAtLeast(int level) throws SQLException {
        if (beginning != null) {
            beginning.lock();
        }
        try {
            if (!begun) {
                setUp(connection(), level);
                begun = true;
            }
        } finally {
            if (beginning != null) {
                beginning.unlock();
            }
        }
    }

    private void setUp(BorrowedConnection borrowed, int atLeast) throws SQLException {
        Integer usual = (Integer) borrowed.session.defaults.get(ResettableProperty.ISOLATION);
        Integer level = isolation != null ? isolation : usual;
        if (atLeast > (level == null ? Connection.TRANSACTION_NONE : level)) {
            level = atLeast;
        }
        if (level != null && !level.equals(usual)) {
            borrowed.setTransactionIsolation(level);
        }
        isolation = level;
        if (readOnly && borrowed.session.vendor != Vendor.SQLITE) {
            borrowed.setReadOnly(true);
        }
        borrowed.setAutoCommit(false);
    }

    /** Refuses a stricter isolation than it has. If it has not begun, it begins with that one. */
    void require(int level) throws SQLException {
        beginAtLeast(level);
        if (level > (isolation != null ? isolation : connection().getTransactionIsolation())) {
            throw new SQLException(
                    "The transaction has begun with a weaker isolation than is asked for inside it."
                            + " Set the isolation on the outermost transaction.",
                    "25001");
        }
    }

    /**
     * The level that a call on a connection belongs to. That is the calling thread's if it is in this transaction, since
     * a savepoint must also cover what is done inside it through an older connection or statement.
     *
     * @param own where the connection was obtained
     */
    Level levelOfWork(Level own) {
        Level level = own.open();
        if (!hasLevels && !source.perScope && !roams) {
            return level;
        }
        Level here = Place.ofThread().levelOf(source);
        if (here == null || here.transaction != this) {
            CallerTransactions.noteUsedFromOutside(this);
            return level;
        }
        return level.isWithin(here) ? level : here;
    }

    /** Readies it for a statement, and gives the level that this belongs to. */
    Level admitWork(Level own) throws SQLException {
        Level level = levelOfWork(own);
        if (level.isCancelled()) {
            throw new SQLException("The transaction was cancelled.", "HY008");
        }
        if (lateBorrow != null) {
            begin();
        }
        if (hasLevels) {
            awaitUndoing();
            savepoints().cover(level);
        }
        return level;
    }

    void noteLevel() {
        hasLevels = true;
    }

    /** Holds back other work until a cancelled savepoint has been undone, which its canceller does not wait for. */
    synchronized void holdUntil(CompletableFuture<?> undone) {
        CompletableFuture<?> earlier = undoing;
        undoing = earlier == null ? undone : CompletableFuture.allOf(earlier, undone);
    }

    void awaitUndoing() {
        CompletableFuture<?> pending = undoing;
        if (pending != null) {
            pending.join();
        }
    }

    @Nullable
    SQLException lastFailure() {
        return lastFailure;
    }

    void noteFailure(SQLException failure) {
        SQLException earlier = lastFailure;
        // What follows the first failure is mostly its echo.
        if (earlier == null || (SqlErrors.isConflict(failure) && !SqlErrors.isConflict(earlier))) {
            lastFailure = failure;
        }
        if (connection().session.vendor == Vendor.SQLITE && begun && isOpen() && beginsAnew()) {
            root.doom(Level.GIVEN_UP, failure);
        }
    }

    /** SQLite allows a BEGIN only if the transaction is gone. The new one keeps later statements from committing. */
    private boolean beginsAnew() {
        try (Statement statement = connection().target.createStatement()) {
            statement.execute("begin");
            return true;
        } catch (SQLException stillOpen) {
            return false;
        }
    }

    /** Forgets the failures since a savepoint that was rolled back to. A conflict stands: it concerns the whole. */
    void wentBackTo(@Nullable SQLException failureThen) {
        SQLException failure = lastFailure;
        if (failure != null && !SqlErrors.isConflict(failure)) {
            lastFailure = failureThen;
        }
        Hooks all = hooks;
        if (all != null) {
            all.partlyUndone();
        }
    }

    /**
     * Whether it outlived any failure that was caught. PostgreSQL answers the commit of one that did not with a silent
     * rollback, and others go on in a new transaction after a deadlock.
     */
    boolean survived() {
        SQLException caught = lastFailure;
        // A failure in one of the driver's own objects is not seen here.
        if (!begun || (caught == null && !connection().session.exposed)) {
            return true;
        }
        if (caught != null && SqlErrors.isConflict(caught)) {
            return false;
        }
        try {
            connection().setSavepoint();
            return true;
        } catch (SQLException e) {
            return e instanceof SQLFeatureNotSupportedException;
        }
    }

    /** Throws {@link CommitUnknownException} if it may have committed, and anything else only if it has not. */
    void commit() throws SQLException {
        if (!begun) {
            ending = Ending.COMMITTED;
            return;
        }
        BorrowedConnection borrowed = connection();
        if (borrowed.isClosed()) {
            throw Level.rolledBack("its connection was closed", null);
        }
        ending = Ending.UNKNOWN;
        try {
            borrowed.commit();
            ending = Ending.COMMITTED;
        } catch (SQLException | RuntimeException e) {
            if (e instanceof SQLException refusal && !borrowed.isClosed() && !SqlErrors.leavesCommitUnknown(refusal)) {
                ending = Ending.ROLLED_BACK;
                throw refusal;
            }
            borrowed.session.broken = true;
            throw e instanceof CommitUnknownException unknown
                    ? unknown
                    : new CommitUnknownException(
                            "The commit was sent and no answer came, so the transaction may or may not have committed.",
                            e);
        }
    }

    boolean wasCommitSent() {
        return ending != null;
    }

    /** Takes the connection away from whatever is waiting for it. The database rolls back. It does not block. */
    void abort() {
        if (connection != null) {
            connection.abort(Runnable::run);
        }
        StatementCanceller cancelling = canceller;
        if (cancelling != null) {
            cancelling.abandon();
        }
    }

    /** Sees to it that no request to cancel reaches the connection's next borrower. The root must have ended. */
    void stopCancelling() {
        StatementCanceller cancelling = canceller;
        if (cancelling != null) {
            cancelling.awaitRequest();
        }
    }

    /** Fails those who wait for its connection, and all who ask later. */
    void stopConnecting(SQLException reason) {
        if (lateBorrow != null) {
            lateBorrow.end(() -> reason);
        }
    }

    /**
     * Returns the connection, which rolls back whatever was not committed.
     *
     * @param timed is ended only after the round trips, so that it can still cut them short
     */
    void giveBack(@Nullable Watch timed) {
        if (lateBorrow != null) {
            lateBorrow.end(Transaction::hasEnded);
        }
        if (timed != null) {
            if (connection != null) {
                connection.clean();
            }
            timed.end();
        }
        if (connection != null) {
            connection.close();
        }
    }

    /** Tells the observers, and runs the hooks unless the block is to be run again. */
    void announceEnd(boolean retried) {
        Hooks all = hooks;
        if (all != null) {
            Ending how = Objects.requireNonNullElse(ending, Ending.ROLLED_BACK);
            all.tellObservers(how);
            if (!retried) {
                all.runHooks(how);
            }
        }
    }

    Savepoints savepoints() {
        Savepoints made = savepoints;
        if (made != null) {
            return made;
        }
        synchronized (this) {
            savepoints = Objects.requireNonNullElseGet(savepoints, () -> new Savepoints(this));
            return savepoints;
        }
    }

    synchronized Hooks hooks() {
        hooks = Objects.requireNonNullElseGet(hooks, () -> new Hooks(source));
        return hooks;
    }

    synchronized StatementCanceller canceller() {
        canceller = Objects.requireNonNullElseGet(canceller, () -> new StatementCanceller(this));
        return canceller;
    }
}
