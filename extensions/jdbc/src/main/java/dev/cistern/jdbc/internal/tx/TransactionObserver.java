package dev.cistern.jdbc.internal.tx;

/** What keeps state of its own in step with a transaction, as the cache does. */
public interface TransactionObserver {
    /** Some of the work was undone by a savepoint. It must not block. */
    void partlyUndone();

    /** Comes after the connection has gone back, and before the user's hooks and the caller. It may block. */
    void ended(Transaction.Ending ending);
}
