package dev.cistern.container.internal.runtime;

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
    static Duration forAnAbortedScope(DefaultContainer container) {
        return container.closeTimeout.multipliedBy(3);
    }

    /** Waits for the scopes for the grace period, and then closes as cancelled those that are still in the way. */
    static CompletableFuture<?> letFinish(
            DefaultContainer container, Collection<DefaultScope> scopes, Predicate<DefaultScope> inTheWay) {
        for (DefaultScope scope : scopes) {
            if (scope.endSpan != null && inTheWay.test(scope)) {
                scope.endSpan.run();
            }
        }
        return container
                .tasks
                .within(allClosed(scopes), container.gracePeriod, true)
                .thenCompose(finished -> {
                    List<DefaultScope> rest = finished
                            ? List.of()
                            : scopes.stream().filter(inTheWay).toList();
                    rest.forEach(scope -> cutShort(container, scope));
                    return container.tasks.within(allClosed(rest), forAnAbortedScope(container), false);
                });
    }

    /**
     * Whether what a sealed store has under way ends within the close timeout. That begins anew after a clean-up, whose
     * hooks have their own.
     */
    static CompletableFuture<Boolean> forFactories(
            DefaultContainer container, InstanceStore store, @Nullable CompletableFuture<Void> quiet) {
        return container.tasks.within(quiet, container.closeTimeout, false).thenCompose(inTime -> {
            CompletableFuture<?> cleanup = inTime ? null : store.anyCleanup();
            return cleanup == null
                    ? CompletableFuture.completedFuture(inTime)
                    : cleanup.handle((done, failure) -> forFactories(container, store, quiet))
                            .thenCompose(again -> again);
        });
    }

    /** A span closes by itself after its users, unless they are spans that wait for it in turn. */
    private static void cutShort(DefaultContainer container, DefaultScope scope) {
        if (scope.endSpan == null) {
            scope.abort();
        } else {
            scope.endSpan.run();
            container
                    .tasks
                    .within(scope.whenClosed(), container.closeTimeout, false)
                    .thenRun(scope::abort);
        }
    }

    private static CompletableFuture<Void> allClosed(Collection<DefaultScope> scopes) {
        return CompletableFuture.allOf(
                scopes.stream().map(DefaultScope::whenClosedOrNow).toArray(CompletableFuture<?>[]::new));
    }
}
