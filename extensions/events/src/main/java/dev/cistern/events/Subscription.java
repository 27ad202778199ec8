package dev.cistern.events;

import java.util.concurrent.CompletableFuture;

/** A listener that was added at run time. Only Cistern implements it, and may add methods. */
public interface Subscription {
    /**
     * Stops the listener from taking events, and completes once the attempts under way have ended. None is retried. A broker
     * keeps its queue, but in one process the events that waited for it are dropped.
     * Calling it twice is harmless, and cancelling changes nothing.
     * The listener itself must not wait for this future.
     */
    CompletableFuture<Void> removeAsync();
}
