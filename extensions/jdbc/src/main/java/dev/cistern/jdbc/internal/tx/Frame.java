package dev.cistern.jdbc.internal.tx;

import dev.cistern.pool.internal.support.ThreadContext;
import dev.cistern.pool.internal.support.WorkScope;
import org.jspecify.annotations.Nullable;

/** A running block, as the code inside it finds it. Frames form a chain from the innermost out, across data sources. */
final class Frame {
    final Transactions source;

    /** Null where the data source's enclosing transactions are hidden, as from a hook. */
    final @Nullable Level level;

    /** The scope that the block began in. */
    final @Nullable WorkScope scope;

    /** The earliest of its own and those of the data source's blocks around it. */
    final @Nullable Deadline deadline;

    final @Nullable Frame outer;

    /** A coroutine that outlives the block still has its frame, and must pass over it. */
    volatile boolean over;

    Frame(Transactions source, @Nullable Level level, @Nullable Deadline deadline, Place place) {
        this.source = source;
        this.level = level;
        this.deadline = deadline;
        outer = place.frame();
        scope = place.scope();
    }

    /** Makes it this thread's innermost, and returns the one to put back afterwards. */
    static @Nullable Frame swap(@Nullable Frame frame) {
        @Nullable Object[] slots = ThreadContext.slots();
        Frame before = (Frame) slots[ThreadContext.TRANSACTIONS];
        slots[ThreadContext.TRANSACTIONS] = frame;
        return before;
    }
}
