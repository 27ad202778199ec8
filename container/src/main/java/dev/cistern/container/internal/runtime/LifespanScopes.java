package dev.cistern.container.internal.runtime;

import dev.cistern.container.Lifespan;
import dev.cistern.container.internal.graph.Node;
import dev.cistern.container.internal.graph.Problem;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** The scopes that a container keeps for the spans of each {@link Lifespan}. */
final class LifespanScopes {
    /** Up to this many, each new span looks for those that are over. Beyond it, only each doubling does. */
    private static final int ALWAYS_SWEPT = 64;

    private record Id(Lifespan lifespan, Object span) {}

    /** @param users the open scopes that have been given its objects, and so must close first */
    private record Span(DefaultScope scope, Set<DefaultScope> users) {}

    /** Also those that are ending. */
    final OpenScopes scopes = new OpenScopes();

    private final DefaultContainer container;
    private final Map<Id, Span> open = new ConcurrentHashMap<>();
    private volatile int sweepAt;
    private volatile boolean ending;
    private volatile @Nullable Throwable containerFailure;

    LifespanScopes(DefaultContainer container) {
        this.container = container;
    }

    DefaultScope current(Node node, Lifespan lifespan, @Nullable DefaultScope user) {
        Object current = lifespan.current();
        if (current == null) {
            throw Problem.noSpan(node).toException();
        }
        Id id = new Id(lifespan, current);
        if (!open.containsKey(id) && open.size() >= sweepAt) {
            sweep();
        }
        // In one step with the look-up, so that whoever ends the span sees its user.
        Span span = open.compute(id, (unused, known) -> {
            Span found = known != null ? known : begin(id, node);
            if (user != null && user != found.scope() && found.users().add(user)) {
                user.whenClosedOrNow().thenRun(() -> found.users().remove(user));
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
        if (!scopes.add(span.scope())) {
            throw ClosedException.cannotGet(node.key, false);
        }
        return span;
    }

    private void sweep() {
        endUnobserved(id -> id.lifespan().isOver(id.span()));
        sweepAt = open.size() < ALWAYS_SWEPT ? 0 : 2 * open.size();
    }

    CompletableFuture<Void> end(Lifespan lifespan, Object span) {
        Id id = new Id(lifespan, span);
        return end(id, open.get(id));
    }

    /** Refuses new spans and ends all. Returns null if there is none, else a future of the last one's close. */
    @Nullable
    CompletableFuture<Void> endAll(@Nullable Throwable thrown) {
        containerFailure = thrown;
        ending = true;
        CompletableFuture<Void> emptied = scopes.refuse();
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
        Failures.logIfFails(end(id, span), "A hook failed as a lifespan's scope closed.");
    }

    private CompletableFuture<Void> end(Id id, @Nullable Span span) {
        if (span == null || !open.remove(id, span)) {
            return CompletableFuture.completedFuture(null);
        }
        return Grace.letFinish(container, List.copyOf(span.users()), scope -> true)
                .thenCompose(finished -> span.scope().closeAfter(containerFailure));
    }
}
