package dev.cistern.pool.internal.support;

import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** A container's scope as one unit of work, in which a transaction can take part. Any thread may use it. */
public interface WorkScope {
    /** Ends with the scope's work, after all that the scope owns has closed, so a close hook can still use it. */
    interface Participant {
        /**
         * Keeps or undoes its part of the work. It is called once, on a thread where it may block.
         *
         * @param failure why the work did not succeed, or null if it did
         * @param inUse whether code of the scope may still be running
         */
        void end(@Nullable Throwable failure, boolean inUse) throws Exception;
    }

    /** Marks a coroutine context element that sets its thread's scope. */
    interface Carrier {}

    /** The scope that this is nested in. */
    @Nullable
    WorkScope outer();

    /** Whether it lasts for one block of code, as with {@code inScope} and {@code withScope}. */
    boolean runsBlock();

    /** If it runs a block, what its thread's {@link ThreadContext#TRANSACTIONS} held as that began. */
    @Nullable
    Object transactionsAround();

    boolean isNamed();

    /** Whether it is open, and its user has it from {@code openScope}, so that no thread is known to work for it. */
    boolean isUsedByHand();

    /** Whether it has not closed yet. */
    boolean isOpen();

    /** Whether anything has joined that has not ended. */
    boolean hasParticipants();

    /** The participant that has joined under this key. */
    @Nullable
    Participant participant(Object key);

    /**
     * As {@link #participant}, and makes one if there is none. Gives null if the work is over. If the scope was closed
     * under its user, it gives one that has ended, so that the rest of that user's work is refused.
     *
     * @param make runs under the scope's lock, and must do no more than construct
     */
    @Nullable
    Participant join(Object key, Supplier<Participant> make);

    /**
     * Ends the participants before the scope closes, as a success unless the scope has failed.
     *
     * @param forGood whether the work is over, so that no more may join
     * @return null if there is none, else a future that fails with what the first of them threw
     */
    @Nullable
    CompletableFuture<?> settle(boolean forGood);

    /** Whether the first is the second, or is nested in it. */
    static boolean isWithin(@Nullable WorkScope inner, WorkScope outer) {
        WorkScope scope = inner;
        while (scope != null && scope != outer) {
            scope = scope.outer();
        }
        return scope != null;
    }
}
