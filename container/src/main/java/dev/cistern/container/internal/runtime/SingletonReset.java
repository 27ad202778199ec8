package dev.cistern.container.internal.runtime;

import dev.cistern.container.Key;
import dev.cistern.container.internal.declare.BindingKind;
import dev.cistern.container.internal.graph.GraphSearch;
import dev.cistern.container.internal.graph.Node;
import dev.cistern.container.internal.graph.Problem;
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
final class SingletonReset {
    private final DefaultContainer container;
    private final Set<Node> affected = new HashSet<>();
    private final List<SingletonReset> ofChildren = new ArrayList<>();
    private List<Owned> withdrawn = new ArrayList<>();
    private List<Node> affectedInScopes = List.of();
    private Set<DefaultScope> inTheWay = Set.of();
    private final CompletableFuture<Void> closed = new CompletableFuture<>();
    private @Nullable Throwable failure;

    private SingletonReset(DefaultContainer container, Set<Node> roots) {
        this.container = container;
        affected.addAll(roots);
    }

    static CompletableFuture<Void> run(DefaultContainer asked, Key<?> key) {
        Node node = asked.nodeOf(key, null);
        // The singleton inside a second key's decorators is the one that is meant.
        Node inner = node;
        while (inner.wraps) {
            inner = inner.dependencies[0];
            node = inner.kind == BindingKind.SINGLE ? inner : node;
        }
        if (node.kind != BindingKind.SINGLE) {
            throw new IllegalArgumentException("Only a singleton or a pool can be reset, and " + node + " is neither."
                    + (node.kind == BindingKind.LEASED ? " Reset " + Problem.lender(node) + "." : ""));
        }
        if (asked.shutdown.hasBegun()) {
            throw new ClosedException("Cannot reset " + key + ": the container is closed.");
        }
        DefaultContainer container = asked.home(node);
        SingletonReset reset = new SingletonReset(container, Set.of(node));
        return container.tree.inTurn(
                () -> reset.takeOut().thenCompose(done -> reset.startAgain()).thenRun(reset::throwAnyFailure),
                container.tasks.own);
    }

    /** Runs no hook on the calling thread. */
    private CompletableFuture<?> takeOut() {
        return withdraw()
                .thenCompose(done -> letDependentsFinish())
                .handle((clear, thrown) -> note(thrown))
                .thenCompose(clear -> {
                    container.observed.sort(withdrawn, false);
                    Teardown teardown = Teardown.ofOrphans(container, withdrawn, null);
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
                affected.stream().filter(node -> node.kind.needsScope()).toList();
        List<CompletableFuture<?>> first = new ArrayList<>();
        inTheWay = scopesInTheWay();
        first.add(Grace.letFinish(container, inTheWay, this::holdsAffected));
        container.children.list().forEach(child -> first.add(takeOutOf(child)));
        return CompletableFuture.allOf(first.toArray(CompletableFuture<?>[]::new));
    }

    private boolean passedOverAFactory() {
        return inTheWay.stream().anyMatch(scope -> scope.store.isBusy())
                || ofChildren.stream().anyMatch(SingletonReset::passedOverAFactory);
    }

    private CompletableFuture<?> takeOutOf(DefaultContainer child) {
        SingletonReset reset = new SingletonReset(child, affected);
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
        InstanceStore store = container.store;
        synchronized (store) {
            if (store.isSealed()) {
                return CompletableFuture.completedFuture(null);
            }
            Map<Node, Object> taken = new HashMap<>();
            int version;
            // A factory notes what it asks for before it reads the slot. So it gets nothing, or is seen here.
            do {
                version = container.observed.version();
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
                    return container
                            .shutdown
                            .orDone(underWay.whenSettled())
                            .thenComposeAsync(settled -> withdraw(), container.tasks.own);
                }
            } while (version != container.observed.version());
            withdrawn = store.take(owned -> affected.contains(owned.order()) || affected.contains(owned.keeper()));
            container.resetting = closed;
        }
        return CompletableFuture.completedFuture(null);
    }

    private boolean isOwnSingleton(Node node) {
        return node.kind == BindingKind.SINGLE && node.level == container.graph.level;
    }

    private void addDependents() {
        for (List<Node> group : GraphSearch.groups(container.graph.nodes, container.observed::needs)) {
            if (group.stream()
                    .anyMatch(node -> affected.contains(node)
                            || container.observed.needs(node).stream().anyMatch(affected::contains))) {
                affected.addAll(group);
            }
        }
    }

    /** Those that hold or make an affected object, and those that may be closing one. */
    private Set<DefaultScope> scopesInTheWay() {
        Set<DefaultScope> found = new HashSet<>();
        Deque<DefaultScope> open = new ArrayDeque<>(container.scopes.list());
        open.addAll(container.spans.scopes.list());
        while (!open.isEmpty()) {
            DefaultScope scope = open.remove();
            open.addAll(scope.scopes.list());
            synchronized (scope.store) {
                if (scope.isClosing() || holdsAffected(scope)) {
                    found.add(scope);
                }
            }
        }
        return found;
    }

    private boolean holdsAffected(DefaultScope scope) {
        return scope.store.involves(affected) || affectedInScopes.stream().anyMatch(scope.store::isTaken);
    }

    /** What was started must run again, and nobody else would ask for it. */
    private CompletableFuture<?> startAgain() {
        CompletableFuture<?> started = container.startup.runAgain(affected).handle((done, thrown) -> note(thrown));
        for (SingletonReset child : ofChildren) {
            started = started.thenCompose(done -> child.startAgain()).thenRun(() -> note(child.failure));
        }
        return started;
    }

    private boolean note(@Nullable Throwable thrown) {
        Throwable cause = thrown == null ? null : Suspension.unwrap(thrown);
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
