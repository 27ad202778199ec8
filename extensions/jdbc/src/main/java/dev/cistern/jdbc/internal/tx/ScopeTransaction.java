package dev.cistern.jdbc.internal.tx;

import dev.cistern.pool.internal.support.WorkScope;
import java.sql.SQLException;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** A scope's own transaction, or its savepoint in the one around it. */
final class ScopeTransaction implements WorkScope.Participant {
    final Level level;

    private final @Nullable Deadline deadline;
    private final @Nullable Watch watch;

    ScopeTransaction(Transactions source, @Nullable Level enclosing) {
        level = enclosing == null ? new Transaction(source, null, 0).root : enclosing.nest();
        deadline = enclosing == null ? Deadline.after(source.pool.settings.scopeTimeout()) : null;
        watch = deadline == null ? null : new Watch(level);
        if (watch != null && deadline != null) {
            watch.onStop(() -> level.transaction.stopConnecting(deadline.exceeded(null)));
            watch.expireAt(deadline);
        }
    }

    @Override
    public void end(@Nullable Throwable failure, boolean inUse) throws SQLException {
        try {
            boolean late = watch != null && watch.finish();
            if (failure == null && late) {
                throw Objects.requireNonNull(deadline).exceeded(null);
            } else if (failure == null) {
                level.keep();
            }
        } finally {
            if (inUse) {
                level.transaction.abort();
            }
            level.end();
            if (level.parent == null) {
                level.transaction.giveBack(watch);
                level.transaction.announceEnd(false);
            }
        }
    }
}
