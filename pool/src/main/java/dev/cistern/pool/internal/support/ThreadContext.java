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

    /** The slot of a transaction whose connection the thread has used from outside it. Only a data source knows it. */
    public static final int LAST_USED = 2;

    private static final int LAST_OPENED = 3;

    /** Arrays of Object, so that a thread which outlives Cistern's class loader keeps none of its classes. */
    private static final ThreadLocal<@Nullable Object @Nullable []> SLOTS = new ThreadLocal<>();

    private static volatile boolean scopesHaveTransactions;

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

    /** Says that a data source now gives scopes transactions, for which each scope must record a little more. */
    public static void scopesHaveTransactions() {
        scopesHaveTransactions = true;
    }

    /** What a scope's block that begins on this thread is inside, as far as anybody will ask. */
    public static @Nullable Object transactionsAroundBlock() {
        return scopesHaveTransactions ? slots()[TRANSACTIONS] : null;
    }

    public static boolean mayBeInTransaction() {
        @Nullable Object[] slots = slots();
        return slots[TRANSACTIONS] != null || (scopesHaveTransactions && slots[SCOPE] != null);
    }

    public static void opened(WorkScope scope) {
        if (scopesHaveTransactions) {
            slots()[LAST_OPENED] = new WeakReference<>(scope);
        }
    }

    /** The scope that this thread opened last, which it need not be working for. */
    public static @Nullable WorkScope lastOpened() {
        return slots()[LAST_OPENED] instanceof WeakReference<?> scope ? (WorkScope) scope.get() : null;
    }
}
