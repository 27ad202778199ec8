package dev.cistern.container;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/**
 * Takes singletons and all that depends on them out of one container and its children, and closes them. They leave their
 * slots in one step, so that nothing new is ever made from something old.
 */
final class Reset {
    private final Engine engine;
    private final Set<Node> affected = new HashSet<>();
    private final List<Reset> ofChildren = new ArrayList<>();
    private List<Owned> withdrawn = new ArrayList<>();
    private List<Node> affectedInScopes = List.of();
    private Set<ActiveScope> inTheWay = Set.of();
    private final CompletableFuture<Void> closed = new CompletableFuture<>();
    private @Nullable Throwable failure;

    private Reset(Engine engine, Set<Node> roots) {
        this.engine = engine;
        affected.addAll(roots);
    }

    static CompletableFuture<Void> run(Engine asked, Key<?> key) {
        Node node = asked.nodeOf(key, null);
        // The singleton inside a second key's decorators is the one that is meant.
        Node inner = node;
        while (inner.wraps) {
            inner = inner.dependencies[0];
            node = inner.lifetime == Lifetime.SINGLE ? inner : node;
        }
        if (node.lifetime != Lifetime.SINGLE) {
            throw new IllegalArgumentException("Only a singleton or a pool can be reset, and " + node + " is neither."
                    + (node.lifetime == Lifetime.LEASED ? " Reset " + Problem.lender(node) + "." : ""));
        }
        if (asked.shutdown.hasBegun()) {
            throw new ClosedException("Cannot reset " + key + ": the container is closed.");
        }
        Engine engine = asked.home(node);
        Reset reset = new Reset(engine, Set.of(node));
        return engine.family.inTurn(
                () -> reset.takeOut().thenCompose(done -> reset.startAgain()).thenRun(reset::throwAnyFailure),
                engine.threads.elastic());
    }

    /** Runs no hook on the calling thread. */
    private CompletableFuture<?> takeOut() {
        return withdraw()
                .thenCompose(done -> letDependentsFinish())
                .handle((clear, thrown) -> note(thrown))
                .thenCompose(clear -> {
                    engine.edges.sort(withdrawn, false);
                    Teardown teardown = Teardown.ofOrphans(engine, withdrawn, null);
                    teardown.staysOwned = passedOverAFactory();
                    return teardown.runAsync();
                })
                .handle((outcome, thrown) -> {
                    note(thrown);
                    return closed.complete(null);
                });
    }

    private CompletableFuture<Void> letDependentsFinish() {
        affectedInScopes =
                affected.stream().filter(node -> node.lifetime.needsScope()).toList();
        List<CompletableFuture<?>> first = new ArrayList<>();
        inTheWay = scopesInTheWay();
        first.add(Grace.letFinish(engine, inTheWay, this::holdsAffected));
        engine.offspring.list().forEach(child -> first.add(takeOutOf(child)));
        return CompletableFuture.allOf(first.toArray(CompletableFuture<?>[]::new));
    }

    private boolean passedOverAFactory() {
        return inTheWay.stream().anyMatch(scope -> scope.store.isBusy())
                || ofChildren.stream().anyMatch(Reset::passedOverAFactory);
    }

    private CompletableFuture<?> takeOutOf(Engine child) {
        Reset reset = new Reset(child, affected);
        ofChildren.add(reset);
        // A child that is closing may be closing the dependents itself.
        return reset.takeOut()
                .thenCompose(done -> child.shutdown.hasBegun()
                        ? child.shutdown.whenDone()
                        : CompletableFuture.completedFuture(null));
    }

    /**
     * Waits until none of the affected singletons is being made, since that one may already have an old dependency. Only
     * the container's close ends that wait early.
     */
    private CompletableFuture<Void> withdraw() {
        Store store = engine.store;
        synchronized (store) {
            if (store.isSealed()) {
                return CompletableFuture.completedFuture(null);
            }
            Map<Node, Object> taken = new HashMap<>();
            int version;
            // A factory notes what it asks for before it reads the slot. So it gets nothing, or is seen here.
            do {
                version = engine.edges.version();
                addDependents();
                Claim underWay = store.looseClaimFor(affected);
                for (Node node : affected) {
                    Object content = isOwnSingleton(node) ? store.content(node) : null;
                    if (content instanceof Claim claim) {
                        underWay = claim;
                    } else if (content != null) {
                        taken.put(node, content);
                        store.put(node, null);
                    }
                }
                if (underWay != null) {
                    taken.forEach(store::put);
                    return engine.shutdown
                            .orDone(underWay.whenSettled())
                            .thenComposeAsync(settled -> withdraw(), engine.threads.elastic());
                }
            } while (version != engine.edges.version());
            withdrawn = store.take(owned -> affected.contains(owned.order()) || affected.contains(owned.keeper()));
            engine.resetting = closed;
        }
        return CompletableFuture.completedFuture(null);
    }

    private boolean isOwnSingleton(Node node) {
        return node.lifetime == Lifetime.SINGLE && node.level == engine.graph.level;
    }

    private void addDependents() {
        for (List<Node> group : Components.of(engine.graph.nodes, engine.edges::needs)) {
            if (group.stream()
                    .anyMatch(node -> affected.contains(node)
                            || engine.edges.needs(node).stream().anyMatch(affected::contains))) {
                affected.addAll(group);
            }
        }
    }

    /** Those that hold or make an affected object, and those that may be closing one. */
    private Set<ActiveScope> scopesInTheWay() {
        Set<ActiveScope> found = new HashSet<>();
        Deque<ActiveScope> open = new ArrayDeque<>(engine.children.list());
        open.addAll(engine.spans.scopes.list());
        while (!open.isEmpty()) {
            ActiveScope scope = open.remove();
            open.addAll(scope.children.list());
            synchronized (scope.store) {
                if (scope.isClosing() || holdsAffected(scope)) {
                    found.add(scope);
                }
            }
        }
        return found;
    }

    private boolean holdsAffected(ActiveScope scope) {
        return scope.store.involves(affected) || affectedInScopes.stream().anyMatch(scope.store::isTaken);
    }

    /** What was started must run again, and nobody else would ask for it. */
    private CompletableFuture<?> startAgain() {
        CompletableFuture<?> started = engine.startup.runAgain(affected).handle((done, thrown) -> note(thrown));
        for (Reset child : ofChildren) {
            started = started.thenCompose(done -> child.startAgain()).thenRun(() -> note(child.failure));
        }
        return started;
    }

    private boolean note(@Nullable Throwable thrown) {
        Throwable cause = thrown == null ? null : Wait.unwrap(thrown);
        if (failure == null) {
            failure = cause;
        } else if (cause != null && cause != failure) {
            failure.addSuppressed(cause);
        }
        return cause != null;
    }

    private void throwAnyFailure() {
        if (failure != null) {
            throw Failures.rethrow(failure);
        }
    }
}
