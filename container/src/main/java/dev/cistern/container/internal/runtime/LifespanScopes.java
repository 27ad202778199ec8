package dev.cistern.container.internal.runtime;

import dev.cistern.container.Lifespan;
import dev.cistern.container.internal.graph.Node;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** The scopes that a container keeps for the spans of each {@link Lifespan}. */
final class LifespanScopes {
    static final String HOOK_FAILED = "A hook failed as a lifespan's scope closed.";

    /** Up to this many, each new span looks for those that are over. Beyond it, only each doubling does. */
    private static final int ALWAYS_SWEPT = 64;

    private record Id(Lifespan lifespan, Object span) {}

    /** @param users the open scopes that have been given its objects, and so must close first */
    private record Span(DefaultScope scope, Set<DefaultScope> users) {
        void dropUser(DefaultScope user) {
            if (user.leasesInUse) {
                scope.markLeasesInUse();
            }
            users.remove(user);
        }

        boolean hasPlainUser() {
            return users.stream().anyMatch(user -> user.endSpan == null);
        }
    }

    /** Also those that are ending. */
    final OpenChildren<DefaultScope> scopes = new OpenChildren<>();

    private final DefaultContainer container;
    private final Map<Id, Span> open = new ConcurrentHashMap<>();

    /** The end of each span that has left {@link #open} and not closed yet. */
    private final Map<Id, CompletableFuture<?>> closing = new ConcurrentHashMap<>();

    private volatile int sweepAt;
    private volatile boolean ending;
    private volatile @Nullable Throwable containerFailure;

    LifespanScopes(DefaultContainer container) {
        this.container = container;
    }

    /** The scope of a span, which begins if it is not open. It then ends only after {@code user}. */
    DefaultScope scopeOf(Node node, Lifespan lifespan, Object current, @Nullable DefaultScope user) {
        Id id = new Id(lifespan, current);
        if (!open.containsKey(id) && open.size() >= sweepAt) {
            sweep();
        }
        // In one step with the look-up, so that whoever ends the span sees its user.
        Span span = open.compute(id, (unused, known) -> {
            Span found = known != null ? known : begin(id, node);
            if (user != null && user != found.scope() && found.users().add(user)) {
                user.whenClosedOrNow().thenRun(() -> found.dropUser(user));
            }
            return found;
        });
        if (ending) {
            // It may have begun too late for endAll to see it.
            endUnobserved(id::equals);
        }
        return span.scope();
    }

    private Span begin(Id id, Node node) {
        Span span = new Span(new DefaultScope(container, scopes, null), ConcurrentHashMap.newKeySet());
        span.scope().endSpan = () -> endUnobserved(id, span);
        span.scope().awaitsPlainUser = span::hasPlainUser;
        if (!scopes.add(span.scope())) {
            throw ClosedException.cannotGet(node.key, false);
        }
        return span;
    }

    private void sweep() {
        open.forEach((id, span) -> {
            // Ending one that is in use would cut its users short, which nobody has asked for.
            if (id.lifespan().isOver(id.span()) && !span.hasPlainUser()) {
                endUnobserved(id, span);
            }
        });
        sweepAt = open.size() < ALWAYS_SWEPT ? 0 : 2 * open.size();
    }

    /** Also waits for earlier spans of the same name that are still closing. Their failures go to whoever ended them. */
    CompletableFuture<?> end(Lifespan lifespan, Object span) {
        Id id = new Id(lifespan, span);
        CompletableFuture<?> own = end(id, open.get(id));
        CompletableFuture<?> all = closing.get(id);
        return all == null ? own : all.thenCompose(closed -> own);
    }

    /** Refuses new spans and ends all. Returns null if there is none, else a future of the last one's close. */
    @Nullable
    CompletableFuture<?> endAll(@Nullable Throwable thrown) {
        containerFailure = thrown;
        ending = true;
        CompletableFuture<?> emptied = Dismissal.allClosed(scopes.refuse());
        endUnobserved(id -> true);
        return emptied;
    }

    private void endUnobserved(Predicate<Id> which) {
        open.forEach((id, span) -> {
            if (which.test(id)) {
                endUnobserved(id, span);
            }
        });
    }

    private void endUnobserved(Id id, Span span) {
        Failures.logIfFails(end(id, span), HOOK_FAILED);
    }

    private CompletableFuture<?> end(Id id, @Nullable Span span) {
        if (span == null) {
            return CompletableFuture.completedFuture(null);
        }
        // Listed before it leaves, so that a second caller finds it in one of the two maps.
        CompletableFuture<?> all = closing.merge(id, span.scope().whenClosedOrNow(), CompletableFuture::allOf);
        all.thenRun(() -> closing.remove(id, all));
        if (!open.remove(id, span)) {
            return CompletableFuture.completedFuture(null);
        }
        // A closing container has already waited for all but the spans.
        List<DefaultScope> users = span.users().stream()
                .filter(user -> !ending || user.endSpan != null)
                .toList();
        return Dismissal.after(container.gracePeriod, true, container, users, scope -> true)
                .thenCompose(inTime -> {
                    if (!inTime) {
                        Failures.log("A span ended without one of its users, whose close hook hangs.", null);
                    }
                    if (span.users().stream().anyMatch(user -> user.leasesInUse || user.isActive())) {
                        span.scope().markLeasesInUse();
                    }
                    return span.scope().closeSpan(containerFailure);
                });
    }
}
