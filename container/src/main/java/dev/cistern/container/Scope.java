package dev.cistern.container;

import java.util.concurrent.CompletableFuture;

/**
 * One unit of work, such as a request. It owns its scoped objects, its leases and the factory objects made for it.
 * Threads may share it, but must then take turns with a leased item. Only Cistern implements it, and may add methods.
 */
public interface Scope extends ScopeOpener, AutoCloseable {
    /**
     * Marks the work as successful, unless {@link #fail} was called.
     *
     * @throws IllegalStateException if the scope is closed, so its hooks were not told of a success
     */
    void complete();

    /** Marks the work as failed, even if it then completes. The first cause counts. Does nothing once closed. */
    void fail(Throwable cause);

    /**
     * Closes nested scopes as cancelled, waits up to the close timeout for factories under way, and then closes what
     * the scope owns on this thread, dependents first. Every hook runs, and the first failure is thrown with the others
     * suppressed. It cannot be interrupted. A second call waits for the first, and repeats no failure. Called from one
     * of the scope's own factories, hooks or jobs, or a nested scope's block, it starts the close and returns.
     *
     * @throws IllegalStateException if it was completed, but its parent has closed it as cancelled
     */
    @Override
    void close();

    /**
     * As {@link #close()}, without blocking: hooks run on the container's threads. Cancelling changes nothing. A failure
     * that nobody is waiting for is logged as well.
     */
    CompletableFuture<Void> closeAsync();
}
