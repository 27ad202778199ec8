package dev.cistern.container.internal.runtime;

import java.time.Duration;
import java.util.Collection;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** Gets scopes out of the way of something that must close: it waits for them, then aborts them, then waits again. */
final class Dismissal {
    private Dismissal() {}

    /**
     * Gives the scopes the grace period, and then closes as cancelled those that are still in the way. The result says
     * whether those have then closed in time.
     *
     * @param hostTime whether the grace period passes in the time of the container's executor, which may be virtual
     */
    static CompletableFuture<Boolean> after(
            Duration grace,
            boolean hostTime,
            DefaultContainer container,
            Collection<DefaultScope> scopes,
            Predicate<DefaultScope> inTheWay) {
        for (DefaultScope scope : scopes) {
            if (scope.endSpan != null && inTheWay.test(scope)) {
                scope.endSpan.run();
            }
        }
        return container.tasks.within(allClosed(scopes), grace, hostTime).thenCompose(finished -> {
            List<DefaultScope> rest =
                    finished ? List.of() : scopes.stream().filter(inTheWay).toList();
            return closeInTime(container, now(container, rest));
        });
    }

    /** Closes them as cancelled at once. Returns null if there is none, and otherwise their end, which has no limit. */
    static @Nullable CompletableFuture<?> now(DefaultContainer container, List<DefaultScope> scopes) {
        for (DefaultScope scope : scopes) {
            if (scope.endSpan == null) {
                scope.abort();
            } else {
                scope.endSpan.run();
                abortIfStuck(container, scope);
            }
        }
        return allClosed(scopes);
    }

    /** A span closes by itself after its users, unless they are spans that wait for it in turn. */
    private static void abortIfStuck(DefaultContainer container, DefaultScope span) {
        container.tasks.within(span.whenClosed(), container.closeTimeout, false).thenRun(() -> {
            if (!span.isClosing()
                    && Objects.requireNonNull(span.awaitsPlainUser).getAsBoolean()) {
                abortIfStuck(container, span);
            } else {
                span.abort();
            }
        });
    }

    /**
     * A scope may use one timeout to be cancelled and one for its factories, and gets one for its hooks. That time begins
     * anew if hooks had to queue for a thread in it.
     */
    static CompletableFuture<Boolean> closeInTime(DefaultContainer container, @Nullable CompletableFuture<?> closed) {
        if (closed == null) {
            return CompletableFuture.completedFuture(true);
        }
        HookThreads hooks = container.tasks.scopeHooks();
        long mark = hooks.mark();
        return container
                .tasks
                .within(closed, container.closeTimeout.multipliedBy(3), false)
                .thenCompose(inTime -> !inTime && hooks.hadQueueSince(mark)
                        ? closeInTime(container, closed)
                        : CompletableFuture.completedFuture(inTime));
    }

    static @Nullable CompletableFuture<?> allClosed(Collection<DefaultScope> scopes) {
        return scopes.isEmpty()
                ? null
                : CompletableFuture.allOf(
                        scopes.stream().map(DefaultScope::whenClosedOrNow).toArray(CompletableFuture<?>[]::new));
    }
}
