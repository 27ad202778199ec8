package dev.cistern.jdbc.internal.tx;

import dev.cistern.pool.internal.support.ThreadContext;
import dev.cistern.pool.internal.support.WorkScope;
import org.jspecify.annotations.Nullable;

/** Where a caller stands: inside which blocks, and in which scope. */
record Place(@Nullable Frame frame, @Nullable WorkScope scope) {
    static Place ofThread() {
        @Nullable Object[] slots = ThreadContext.slots();
        return new Place((Frame) slots[ThreadContext.TRANSACTIONS], (WorkScope) slots[ThreadContext.SCOPE]);
    }

    /** The innermost block of the data source that is still running. */
    @Nullable
    Frame frameOf(Transactions source) {
        Frame found = frame;
        while (found != null && (found.source != source || found.over)) {
            found = found.outer;
        }
        return found;
    }

    /** What work on the data source belongs to here, or null if it is in no transaction. */
    @Nullable
    Level levelOf(Transactions source) {
        Frame block = frameOf(source);
        if (!source.perScope || scope == null || (block != null && !isOpenedInside(block, scope))) {
            return block == null ? null : block.level;
        }
        return levelOf(source, scope, block);
    }

    private static boolean isOpenedInside(Frame block, WorkScope scope) {
        return scope.runsBlock() && !WorkScope.isWithin(block.scope, scope);
    }

    private static @Nullable Level levelOf(Transactions source, WorkScope scope, @Nullable Frame block) {
        WorkScope.Participant joined = scope.participant(source);
        if (joined == null) {
            Level enclosing = levelAround(source, scope, block);
            joined = scope.join(source, () -> new ScopeTransaction(source, enclosing));
        }
        return joined == null ? null : ((ScopeTransaction) joined).level;
    }

    /**
     * An outer scope that runs a block encloses the work, even if it has not used the database yet. One that was opened by
     * hand may be no unit of work at all, like a session, so it counts only once it has a transaction.
     */
    private static @Nullable Level levelAround(Transactions source, WorkScope scope, @Nullable Frame block) {
        for (WorkScope outer = scope.outer(); outer != null; outer = outer.outer()) {
            if (block != null && WorkScope.isWithin(block.scope, outer)) {
                break;
            }
            if (outer.runsBlock() || outer.participant(source) != null) {
                return levelOf(source, outer, block);
            }
        }
        return block == null ? null : block.level;
    }
}
