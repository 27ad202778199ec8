package dev.cistern.container.internal.runtime;

import com.google.errorprone.annotations.concurrent.GuardedBy;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.function.Supplier;

/** What a container shares with its parents and children, since one request or one object can involve several. */
final class ContainerTree {
    final CurrentCaller currentCaller = new CurrentCaller();
    final Ownership ownership = new Ownership();

    /** Held while a request checks for a cycle and begins to wait. Taken before a store's monitor, never after. */
    final Object cycleLock = new Object();

    volatile boolean hasChildren;

    @GuardedBy("this")
    private CompletableFuture<?> lastReset = CompletableFuture.completedFuture(null);

    /** Runs resets one at a time, or one could close a dependency while another still closes its dependent. */
    CompletableFuture<Void> inTurn(Supplier<CompletableFuture<Void>> reset, Executor later) {
        CompletableFuture<Void> over = new CompletableFuture<>();
        CompletableFuture<?> before;
        synchronized (this) {
            before = lastReset;
            lastReset = over;
        }
        // The turn ends before the caller hears of it, since what the caller then does may be another reset.
        return before.thenComposeAsync(unused -> reset.get(), before.isDone() ? Runnable::run : later)
                .whenComplete((unused, failure) -> over.complete(null));
    }
}
