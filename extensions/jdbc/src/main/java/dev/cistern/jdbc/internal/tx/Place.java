package dev.cistern.jdbc.internal.tx;

import dev.cistern.pool.internal.support.ThreadContext;
import dev.cistern.pool.internal.support.WorkScope;
import org.jspecify.annotations.Nullable;

/** Where a caller stands: inside which blocks, and in which scope. */
record Place(@Nullable Frame frame, @Nullable WorkScope scope) {
    static Place ofThread() {
        @Nullable Object[] slots = ThreadContext.slots();
        Frame frame = (Frame) slots[ThreadContext.TRANSACTIONS];
        WorkScope scope = (WorkScope) slots[ThreadContext.SCOPE];
        // A block may run on another thread than its caller's, and is still in that one's scope.
        return new Place(frame, scope != null || frame == null || frame.over ? scope : frame.scope);
    }

    /** The innermost block of the data source that is still running. */
    @Nullable
    Frame frameOf(Transactions source) {
        return innermost(frame, source);
    }

    private static @Nullable Frame innermost(@Nullable Frame chain, Transactions source) {
        Frame found = chain;
        while (found != null && (found.source != source || found.over)) {
            found = found.outer;
        }
        return found;
    }

    /** The data source's block that the scope was opened in. */
    private static @Nullable Frame blockAround(WorkScope scope, Transactions source) {
        return innermost((Frame) scope.transactionsAround(), source);
    }

    /** What work on the data source belongs to here, or null if it is in no transaction. */
    @Nullable
    Level levelOf(Transactions source) {
        Frame block = frameOf(source);
        if (!source.perScope || scope == null || (block != null && block != blockAround(scope, source))) {
            return block == null ? null : block.level;
        }
        return levelOf(source, scope);
    }

    private static @Nullable Level levelOf(Transactions source, WorkScope scope) {
        WorkScope.Participant joined = scope.participant(source);
        if (joined == null) {
            Level enclosing = levelAround(source, scope);
            joined = scope.join(source, () -> new ScopeTransaction(source, enclosing));
        }
        return joined == null ? null : ((ScopeTransaction) joined).level;
    }

    /** That of the nearest block or outer scope, whichever began later. */
    private static @Nullable Level levelAround(Transactions source, WorkScope scope) {
        Frame block = blockAround(scope, source);
        WorkScope outer = scope.outer();
        while (outer != null && !enclosesWork(outer, source)) {
            outer = outer.outer();
        }
        if (outer == null || (block != null && block != blockAround(outer, source))) {
            return block == null ? null : block.level;
        }
        return levelOf(source, outer);
    }

    /**
     * A scope that runs a block does, even if it has not used the database yet. One that was opened by hand may be no unit
     * of work at all and never be completed, like a session. It counts only if it has no name, and holds a connection.
     */
    private static boolean enclosesWork(WorkScope scope, Transactions source) {
        return scope.runsBlock()
                || (!scope.isNamed()
                        && scope.participant(source) instanceof ScopeTransaction own
                        && own.level.transaction.isConnected());
    }
}
