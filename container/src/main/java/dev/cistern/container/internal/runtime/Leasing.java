package dev.cistern.container.internal.runtime;

import dev.cistern.pool.Lease;
import dev.cistern.pool.Pool;
import dev.cistern.pool.internal.support.WorkScope;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/** Gets the lease that a frame stands for. */
final class Leasing {
    private Leasing() {}

    /** Cancelling the future loses no lease. */
    static CompletableFuture<? extends Lease<?>> borrow(Frame frame, Object lender, boolean mayBlock)
            throws InterruptedException {
        Lease<?> held = takeFromNestedScope(frame);
        if (held != null) {
            return CompletableFuture.completedFuture(held);
        }
        var borrow = Objects.requireNonNull(frame.node.declaration).borrow;
        if (borrow == null) {
            Pool<?> pool = (Pool<?>) lender;
            return mayBlock ? CompletableFuture.completedFuture(pool.acquire()) : pool.acquireAsync();
        }
        CurrentCaller.Entered entered = frame.container().currentCaller.enter(frame);
        try {
            return borrow.apply(lender);
        } finally {
            entered.exit();
        }
    }

    /**
     * If the request came from a nested scope that already has an item, the outer scope takes that lease over, and both use
     * the item. Waiting for a second would be waiting for itself in a pool of one.
     */
    private static @Nullable Lease<?> takeFromNestedScope(Frame lease) {
        DefaultScope keeper = Objects.requireNonNull(lease.scope());
        for (Frame frame = keeper.scopes.mayHaveAny() ? lease : null; frame != null; frame = frame.dependent) {
            DefaultScope nested = WorkScope.isWithin(frame.askedFrom, keeper) ? frame.askedFrom : null;
            for (; nested != null && nested != keeper; nested = nested.outer()) {
                List<Owned> held = nested.store.take(owned -> owned.node() == lease.node);
                if (!held.isEmpty()) {
                    return (Lease<?>) held.get(0).value();
                }
            }
        }
        return null;
    }
}
