package dev.cistern.pool;

/**
 * What an operator or a metrics library needs of a pool. Every method may be called from any thread, and none blocks.
 * On a closed pool they do no harm. Cistern alone implements this interface, and may add methods to it.
 */
public interface PoolControl {
    /** Gives the name that the pool has in messages. */
    String name();

    /** Counts items and waiters. Borrowing goes on meanwhile, so the counts are exact only in a quiet pool. */
    PoolStats stats();

    /** Gives the present limit on items. */
    int maxSize();

    /**
     * Changes the limit on items. Growing serves waiters at once. Shrinking destroys the surplus: idle items now, and
     * leased ones as they come back. While the limit is below {@code minIdle} it counts as {@code minIdle} too, and the
     * configured value applies again once there is room for it.
     *
     * @throws IllegalArgumentException if {@code maxSize} is less than 1
     */
    void resize(int maxSize);

    /**
     * Replaces every item, as after a failover. Idle items are destroyed now, leased ones as they come back, and those
     * being made as they arrive. No borrower is disturbed.
     */
    void retireAll();

    /** Reports events to the listener from now on. Adding one that is there already has no effect. */
    void addListener(PoolListener listener);

    /** Stops reporting to the listener, apart from events under way. Removing one that is not there has no effect. */
    void removeListener(PoolListener listener);
}
