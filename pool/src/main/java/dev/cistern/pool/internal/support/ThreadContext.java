package dev.cistern.pool.internal.support;

import java.lang.ref.WeakReference;
import org.jspecify.annotations.Nullable;

/**
 * What each thread is working for. The container says which scope that is, a data source which transaction, and each
 * reads the other's part without depending on it. It is static because a cache or a singleton has only its thread to ask.
 * Whoever sets a slot puts back what was there before it lets go of the thread.
 */
public final class ThreadContext {
    /** The slot of the innermost {@link WorkScope}. */
    public static final int SCOPE = 0;

    /** The slot of the transactions that the thread is inside. The container only ever hides it. */
    public static final int TRANSACTIONS = 1;

    private static final int LAST_OPENED = 2;

    /** Arrays of Object, so that a thread which outlives Cistern's class loader keeps none of its classes. */
    private static final ThreadLocal<@Nullable Object @Nullable []> SLOTS = new ThreadLocal<>();

    private static volatile boolean notesOpenedScopes;

    private ThreadContext() {}

    /** This thread's slots, which no other thread may touch. */
    public static @Nullable Object[] slots() {
        @Nullable Object[] slots = SLOTS.get();
        if (slots == null) {
            slots = new Object[LAST_OPENED + 1];
            SLOTS.set(slots);
        }
        return slots;
    }

    /** Switches on {@link #lastOpened}, which costs each scope a little. */
    public static void noteOpenedScopes() {
        notesOpenedScopes = true;
    }

    public static void opened(WorkScope scope) {
        if (notesOpenedScopes) {
            slots()[LAST_OPENED] = new WeakReference<>(scope);
        }
    }

    /** The scope that this thread opened last, which it need not be working for. */
    public static @Nullable WorkScope lastOpened() {
        return slots()[LAST_OPENED] instanceof WeakReference<?> scope ? (WorkScope) scope.get() : null;
    }
}
