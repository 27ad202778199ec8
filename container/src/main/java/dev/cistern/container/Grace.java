package dev.cistern.container;

import java.time.Duration;
import java.util.Collection;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.Predicate;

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
                    rest.forEach(ActiveScope::abort);
                    return engine.threads.within(allClosed(rest), forAnAbortedScope(engine), false);
                });
    }

    private static CompletableFuture<Void> allClosed(Collection<ActiveScope> scopes) {
        return CompletableFuture.allOf(
                scopes.stream().map(ActiveScope::whenClosedOrNow).toArray(CompletableFuture<?>[]::new));
    }
}
