package dev.cistern.jdbc.internal.tx;

import dev.cistern.pool.internal.support.ThreadContext;
import java.lang.ref.WeakReference;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CopyOnWriteArraySet;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;

/** Tells the cache which transactions its caller is in, since it has no data source to ask. */
public final class CallerTransactions {
    /** The open data sources whose transactions follow scopes, and so show in no frame. */
    static final Set<Transactions> PER_SCOPE = new CopyOnWriteArraySet<>();

    private static final AtomicLong TICKS = new AtomicLong();

    private CallerTransactions() {}

    /** The calling thread's, one for each data source. A scope's is listed also if it has not begun. */
    public static List<Transaction> current() {
        Place place = Place.ofThread();
        if (place.frame() == null && (place.scope() == null || PER_SCOPE.isEmpty())) {
            return List.of();
        }
        Set<Transactions> sources = new HashSet<>(PER_SCOPE);
        for (Frame frame = place.frame(); frame != null; frame = frame.outer) {
            sources.add(frame.source);
        }
        List<Transaction> found = new ArrayList<>(1);
        for (Transactions source : sources) {
            Level level = place.levelOf(source);
            if (level != null) {
                found.add(level.transaction);
            }
        }
        return found;
    }

    static void noteUsedFromOutside(Transaction transaction) {
        if (usedFromOutside() != transaction) {
            ThreadContext.slots()[ThreadContext.LAST_USED] = new WeakReference<>(transaction);
        }
    }

    /**
     * An open transaction whose connection this thread has used without being in it. The thread may have gone on to other
     * work since, so this is a reason for caution, and must never make the caller a part of the transaction.
     */
    public static @Nullable Transaction usedFromOutside() {
        return ThreadContext.slots()[ThreadContext.LAST_USED] instanceof WeakReference<?> used
                        && used.get() instanceof Transaction transaction
                        && transaction.isOpen()
                ? transaction
                : null;
    }

    /** Advances a clock that orders events against {@link Transaction#beganAt}, and gives its new reading. */
    public static long tick() {
        return TICKS.incrementAndGet();
    }

    /** Reads that clock. */
    public static long now() {
        return TICKS.get();
    }
}
