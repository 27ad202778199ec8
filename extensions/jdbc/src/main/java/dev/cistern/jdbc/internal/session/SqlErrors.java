package dev.cistern.jdbc.internal.session;

import dev.cistern.pool.PoolException;
import java.io.IOException;
import java.sql.SQLException;
import java.sql.SQLNonTransientConnectionException;
import java.sql.SQLRecoverableException;
import java.sql.SQLTimeoutException;
import java.util.ArrayDeque;
import java.util.Collections;
import java.util.Deque;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.TimeoutException;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** Tells what an exception means. */
public final class SqlErrors {
    private static final Set<String> LOST = Set.of("57P01", "57P02", "57P03", "01002", "JZ0C0", "JZ0C1");
    private static final Set<String> CONFLICTS = Set.of("40001", "40P01");
    private static final String COMPLETION_UNKNOWN = "40003";

    private SqlErrors() {}

    public static boolean isConnectionLost(SQLException failure) {
        return !(failure instanceof SQLTimeoutException) && any(failure, SqlErrors::saysLost);
    }

    private static boolean saysLost(SQLException failure) {
        String state = stateOf(failure);
        return failure instanceof SQLRecoverableException
                || failure instanceof SQLNonTransientConnectionException
                || state.startsWith("08")
                || LOST.contains(state);
    }

    /** Whether a commit that failed in this way may have happened. The database's own refusal says that it did not. */
    public static boolean leavesCommitUnknown(SQLException failure) {
        return any(
                failure,
                e -> saysLost(e)
                        || e instanceof SQLTimeoutException
                        || e.getCause() instanceof IOException
                        || COMPLETION_UNKNOWN.equals(e.getSQLState()));
    }

    /** Whether a failure to connect may pass by itself, as a wrong password would not. */
    static boolean isUnreachable(@Nullable Throwable cause) {
        if (cause instanceof SQLException sql) {
            // 08004 is a server that answered, and refused.
            return !"08004".equals(sql.getSQLState()) && (sql instanceof SQLTimeoutException || isConnectionLost(sql));
        }
        return cause instanceof PoolException || cause instanceof TimeoutException;
    }

    /** A serialization failure or a deadlock, however a library has wrapped it. */
    public static boolean isConflict(Throwable failure) {
        return any(failure, e -> CONFLICTS.contains(stateOf(e)));
    }

    /** Looks through causes and next exceptions, which may form a ring. */
    public static boolean any(Throwable failure, Predicate<SQLException> test) {
        Set<Throwable> seen = Collections.newSetFromMap(new IdentityHashMap<>());
        Deque<Throwable> pending = new ArrayDeque<>(List.of(failure));
        while (!pending.isEmpty()) {
            Throwable next = pending.pop();
            if (!seen.add(next)) {
                continue;
            }
            if (next instanceof SQLException sql) {
                if (test.test(sql)) {
                    return true;
                }
                Optional.ofNullable(sql.getNextException()).ifPresent(pending::push);
            }
            Optional.ofNullable(next.getCause()).ifPresent(pending::push);
        }
        return false;
    }

    private static String stateOf(SQLException failure) {
        return Objects.requireNonNullElse(failure.getSQLState(), "");
    }
}
