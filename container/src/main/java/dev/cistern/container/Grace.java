package dev.cistern.container;

import java.time.Duration;
import java.util.Collection;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** Gets scopes out of the way of something that must close while its container runs on. */
final class Grace {
    private Grace() {}

    /** It may use one timeout to be cancelled and one for its factories, and gets one for its hooks. */
    static Duration forAnAbortedScope(Engine engine) {
        return engine.closeTimeout.multipliedBy(3);
    }

    /** Waits for the scopes for the grace period, and then closes as cancelled those that are still in the way. */
    static CompletableFuture<?> letFinish(
            Engine engine, Collection<ActiveScope> scopes, Predicate<ActiveScope> inTheWay) {
        for (ActiveScope scope : scopes) {
            if (scope.endSpan != null && inTheWay.test(scope)) {
                scope.endSpan.run();
            }
        }
        return engine.threads
                .within(allClosed(scopes), engine.gracePeriod, true)
                .thenCompose(finished -> {
                    List<ActiveScope> rest = finished
                            ? List.of()
                            : scopes.stream().filter(inTheWay).toList();
                    rest.forEach(scope -> cutShort(engine, scope));
                    return engine.threads.within(allClosed(rest), forAnAbortedScope(engine), false);
                });
    }

    /**
     * Whether what a sealed store has under way ends within the close timeout. That begins anew after a clean-up, whose
     * hooks have their own.
     */
    static CompletableFuture<Boolean> forFactories(
            Engine engine, Store store, @Nullable CompletableFuture<Void> quiet) {
        return engine.threads.within(quiet, engine.closeTimeout, false).thenCompose(inTime -> {
            CompletableFuture<?> cleanup = inTime ? null : store.anyCleanup();
            return cleanup == null
                    ? CompletableFuture.completedFuture(inTime)
                    : cleanup.handle((done, failure) -> forFactories(engine, store, quiet))
                            .thenCompose(again -> again);
        });
    }

    /** A span closes by itself after its users, unless they are spans that wait for it in turn. */
    private static void cutShort(Engine engine, ActiveScope scope) {
        if (scope.endSpan == null) {
            scope.abort();
        } else {
            scope.endSpan.run();
            engine.threads
                    .within(scope.whenClosed(), engine.closeTimeout, false)
                    .thenRun(scope::abort);
        }
    }

    private static CompletableFuture<Void> allClosed(Collection<ActiveScope> scopes) {
        return CompletableFuture.allOf(
                scopes.stream().map(ActiveScope::whenClosedOrNow).toArray(CompletableFuture<?>[]::new));
    }
}
