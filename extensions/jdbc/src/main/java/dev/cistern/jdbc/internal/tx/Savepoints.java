package dev.cistern.jdbc.internal.tx;

import java.sql.SQLException;
import java.sql.SQLFeatureNotSupportedException;
import java.sql.Savepoint;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.locks.ReentrantLock;
import org.jspecify.annotations.Nullable;

/**
 * A transaction's savepoints in the order that the database has them: those of levels, of libraries' transactions, and
 * those that users set themselves. Their owners need not end in that order, and going back to one, or releasing it, destroys
 * all later ones. So a release waits until the later ones are done with, and going back over the work of another level
 * dooms the transaction.
 *
 * <p>One lock guards all of it, and is held across the round trips.
 */
final class Savepoints {
    private enum State {
        SET,
        /** Its owner is done with it. */
        RELEASED,
        /** Destroyed by going back to an earlier one, so none of the work since it is left. */
        UNDONE,
        /** Destroyed by a user's release of an earlier one, so the work since it cannot be undone by itself. */
        LOST
    }

    /** One savepoint. */
    static final class Mark {
        private final Savepoint savepoint;
        private final @Nullable SQLException failureThen;
        private final int hooksThen;

        /** The connection that a user set it through, or null if it is Cistern's. */
        private final @Nullable JoinedConnection setter;

        private volatile State state = State.SET;

        /** Work that is not its level's has followed it. */
        private boolean shared;

        private Mark(Savepoint savepoint, Transaction transaction, @Nullable JoinedConnection setter) {
            this.savepoint = savepoint;
            this.setter = setter;
            failureThen = transaction.lastFailure();
            hooksThen = transaction.hooks().count();
        }

        boolean isUndone() {
            return state == State.UNDONE;
        }
    }

    private final Transaction transaction;
    private final ReentrantLock lock = new ReentrantLock();
    private final List<Mark> stack = new ArrayList<>();

    /** The open levels whose marks have been followed by their own work alone. */
    private final List<Level> exclusive = new ArrayList<>();

    Savepoints(Transaction transaction) {
        this.transaction = transaction;
    }

    /** Sees to it that work which is about to begin can be undone with its level, and with each level around that. */
    void cover(Level level) throws SQLException {
        lock.lock();
        try {
            mark(level);
            for (int i = exclusive.size() - 1; i >= 0; i--) {
                if (!level.isWithin(exclusive.get(i))) {
                    Objects.requireNonNull(exclusive.remove(i).mark).shared = true;
                }
            }
        } finally {
            lock.unlock();
        }
    }

    /** Sets the level's savepoint, and those of the levels around it, where that has not happened. */
    void mark(Level level) throws SQLException {
        lock.lock();
        try {
            if (level.parent != null && (level.mark == null || level.mark.isUndone())) {
                mark(level.parent);
                exclusive.remove(level);
                level.mark = set();
                exclusive.add(level);
            }
        } finally {
            lock.unlock();
        }
    }

    Mark set() throws SQLException {
        lock.lock();
        try {
            return push(transaction.connection().setSavepoint(), null);
        } catch (SQLFeatureNotSupportedException unsupported) {
            throw unsupported;
        } catch (SQLException e) {
            transaction.noteFailure(e);
            throw e;
        } finally {
            lock.unlock();
        }
    }

    void release(Level level) {
        Mark mark = finish(level);
        if (mark != null) {
            release(mark);
        }
    }

    void release(Mark mark) {
        lock.lock();
        try {
            if (mark.state == State.SET) {
                mark.state = State.RELEASED;
            }
            Mark earliest = null;
            while (!stack.isEmpty() && isDoneWith(stack.get(stack.size() - 1))) {
                Mark top = stack.remove(stack.size() - 1);
                earliest = top.setter == null ? top : earliest;
            }
            if (earliest != null) {
                transaction.connection().releaseSavepoint(earliest.savepoint);
            }
        } catch (SQLFeatureNotSupportedException unsupported) {
            // It then lasts until the transaction ends.
        } catch (SQLException e) {
            // The commit finds out whether the transaction has outlived this.
            transaction.noteFailure(e);
        } finally {
            lock.unlock();
        }
    }

    private static boolean isDoneWith(Mark mark) {
        return mark.state != State.SET || (mark.setter != null && mark.setter.isClosed());
    }

    void undo(Level level) {
        Mark mark = finish(level);
        if (mark != null) {
            if (mark.shared) {
                transaction.root.doom("undoing a savepoint also undid work that ran beside it", null);
            }
            undo(mark);
        }
    }

    /** Goes back to the mark and releases it. If that cannot be done, the transaction is doomed. */
    void undo(Mark mark) {
        lock.lock();
        try {
            if (mark.state == State.LOST) {
                transaction.root.doom("a savepoint was released that was still needed", null);
            } else if (mark.state == State.SET && transaction.isOpen()) {
                transaction.connection().rollback(mark.savepoint);
                wentBackTo(stack.lastIndexOf(mark));
                release(mark);
            }
        } catch (SQLException | RuntimeException e) {
            // The first failure may be a deadlock, after which the block is worth a retry.
            transaction.root.doom(
                    "a savepoint could not be rolled back to",
                    Objects.requireNonNullElse(transaction.lastFailure(), e));
        } finally {
            lock.unlock();
        }
    }

    /** Records a savepoint that a user has set. */
    Savepoint noteSet(Savepoint savepoint, JoinedConnection setter) {
        lock.lock();
        try {
            return push(savepoint, setter).savepoint;
        } finally {
            lock.unlock();
        }
    }

    void noteRolledBack(Savepoint savepoint) {
        lock.lock();
        try {
            int index = indexOf(savepoint);
            if (index >= 0) {
                transaction.hooks().keepFirst(stack.get(index).hooksThen);
                wentBackTo(index);
            }
        } finally {
            lock.unlock();
        }
    }

    void noteReleased(Savepoint savepoint) {
        lock.lock();
        try {
            int index = indexOf(savepoint);
            if (index >= 0) {
                destroyFrom(index, State.LOST);
            }
        } finally {
            lock.unlock();
        }
    }

    private @Nullable Mark finish(Level level) {
        lock.lock();
        try {
            exclusive.remove(level);
            return level.mark;
        } finally {
            lock.unlock();
        }
    }

    private Mark push(Savepoint savepoint, @Nullable JoinedConnection setter) {
        Mark mark = new Mark(savepoint, transaction, setter);
        stack.add(mark);
        return mark;
    }

    private int indexOf(Savepoint savepoint) {
        int index = stack.size() - 1;
        while (index >= 0 && stack.get(index).savepoint != savepoint) {
            index--;
        }
        return index;
    }

    private void wentBackTo(int index) {
        destroyFrom(index + 1, State.UNDONE);
        transaction.wentBackTo(stack.get(index).failureThen);
    }

    private void destroyFrom(int index, State state) {
        List<Mark> later = stack.subList(index, stack.size());
        later.forEach(mark -> mark.state = state);
        later.clear();
    }
}
