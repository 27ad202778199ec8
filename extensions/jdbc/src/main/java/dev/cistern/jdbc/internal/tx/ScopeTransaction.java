package dev.cistern.jdbc.internal.tx;

import dev.cistern.pool.internal.support.WorkScope;
import java.sql.SQLException;
import org.jspecify.annotations.Nullable;

/** A scope's own transaction, or its savepoint in the one around it. */
final class ScopeTransaction implements WorkScope.Participant {
    final Level level;

    ScopeTransaction(Transactions source, @Nullable Level enclosing) {
        level = enclosing == null ? new Transaction(source, null, 0).root : enclosing.nest();
    }

    @Override
    public void end(@Nullable Throwable failure, boolean inUse) throws SQLException {
        try {
            if (failure == null) {
                level.keep();
            }
        } finally {
            if (inUse) {
                level.transaction.abort();
            }
            level.end();
            if (level.parent == null) {
                level.transaction.giveBack();
                level.transaction.announceEnd(false);
            }
        }
    }
}
