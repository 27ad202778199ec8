package dev.cistern.container.internal.runtime;

import dev.cistern.container.Key;
import dev.cistern.container.internal.declare.BindingKind;
import dev.cistern.container.internal.graph.GraphSearch;
import dev.cistern.container.internal.graph.Node;
import dev.cistern.container.internal.graph.Problem;
import dev.cistern.pool.internal.support.Futures;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * Takes singletons and all that depends on them out of one container and its children, and closes them. They leave their
 * slots in one step, so that nothing new is ever made from something old.
 */
final class SingletonReset implements CloseSequence.Subject {
    private final DefaultContainer container;
    private final Set<Node> affected = new HashSet<>();
    private final List<SingletonReset> ofChildren = new ArrayList<>();
    private List<Owned> withdrawn = new ArrayList<>();
    private List<Node> affectedInScopes = List.of();
    private Set<DefaultScope> inTheWay = Set.of();

    /** The requests for affected factory objects that were running when the singletons left their slots. */
    private final Set<InFlight.Entry> earlier = new HashSet<>();

    private final CompletableFuture<Void> closed = new CompletableFuture<>();

    /** Of the whole reset. The hooks have a report of their own, so that they are not told of a child's failure. */
    private final CloseReport failures = CloseReport.after(null);

    private SingletonReset(DefaultContainer container, Set<Node> roots) {
        this.container = container;
        affected.addAll(roots);
    }

    static CompletableFuture<Void> run(DefaultContainer asked, Key<?> key) {
        Node node = asked.nodeOf(key, null).unchecked();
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
        if (asked.closer.hasBegun()) {
            throw new ClosedException("Cannot reset " + key + ": the container is closed.");
        }
        DefaultContainer container = asked.home(node);
        SingletonReset reset = new SingletonReset(container, Set.of(node));
        return container.tree.inTurn(
                () -> reset.takeOut().thenCompose(done -> reset.startAgain()).thenRun(reset.failures::conclude),
                container.tasks.own);
    }

    /** Runs no hook on the calling thread. */
    private CompletableFuture<?> takeOut() {
        return new CloseSequence(container, ResumableTask.Caller.FUTURE, this, CloseReport.after(null))
                .runAsync()
                .handle((outcome, thrown) -> note(thrown));
    }

    @Override
    public CompletableFuture<?> dismissUsers(CloseReport report) {
        return withdraw().thenCompose(done -> letDependentsFinish());
    }

    /** Those of factory objects outside any scope, which may have been given an old singleton. */
    @Override
    public CompletableFuture<?> awaitFactories(CloseReport report) {
        return awaitListed(earlier::contains).thenCompose(ended -> {
            // A fast path that found a slot empty has gone on as a request, with what it had already made.
            List<InFlight.Entry> resumed = container.store.entries(
                    entry -> entry.afterFastPath && isAffected(entry.node) && !earlier.contains(entry));
            earlier.addAll(resumed);
            return awaitListed(resumed::contains);
        });
    }

    private CompletableFuture<?> awaitListed(Predicate<InFlight.Entry> which) {
        CompletableFuture<?> over = CloseSequence.awaitFactories(container, container.store, which, failures::fail);
        return over != null ? over : CompletableFuture.completedFuture(null);
    }

    @Override
    public Teardown takeObjects() {
        container.observed.sort(withdrawn, false);
        return new Teardown(container, withdrawn, Teardown.Policy.ofWithdrawn(container, passedOverAFactory()));
    }

    @Override
    public void closed() {
        closed.complete(null);
    }

    private CompletableFuture<Void> letDependentsFinish() {
        container.fastPathRuns.enterInRecord();
        earlier.addAll(
                container.store.entries(entry -> entry.node.kind == BindingKind.FACTORY && isAffected(entry.node)));
        affectedInScopes =
                affected.stream().filter(node -> node.kind.needsScope()).toList();
        List<CompletableFuture<?>> first = new ArrayList<>();
        inTheWay = scopesInTheWay();
        first.add(Dismissal.after(container.gracePeriod, true, container, inTheWay, this::isInTheWay)
                .thenAccept(inTime -> {
                    if (!inTime) {
                        Failures.log("A reset went on without a scope whose close hook hangs.", null);
                    }
                }));
        container.children.list().forEach(child -> first.add(takeOutOf(child)));
        return CompletableFuture.allOf(first.toArray(CompletableFuture<?>[]::new));
    }

    /** A node that the graph derives, such as an {@code Optional}, is affected if what it wraps is. */
    private boolean isAffected(Node node) {
        return affected.contains(node)
                || (node.declaration == null && node.needs().stream().anyMatch(this::isAffected));
    }

    private boolean passedOverAFactory() {
        return !container.store.entries(earlier::contains).isEmpty()
                || inTheWay.stream().anyMatch(scope -> scope.store.isBusy())
                || ofChildren.stream().anyMatch(SingletonReset::passedOverAFactory);
    }

    private CompletableFuture<?> takeOutOf(DefaultContainer child) {
        SingletonReset reset = new SingletonReset(child, affected);
        ofChildren.add(reset);
        // A child that is closing may be closing the dependents itself.
        return reset.takeOut()
                .thenCompose(done ->
                        child.closer.hasBegun() ? child.closer.whenDone() : CompletableFuture.completedFuture(null));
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
                for (Node node : affected) {
                    Object instance = isOwnSingleton(node) ? store.made(node) : null;
                    if (instance != null) {
                        taken.put(node, instance);
                        store.put(node, null);
                    }
                }
                CompletableFuture<Void> made =
                        store.whenOver(entry -> entry instanceof Claim && entry.concerns(affected));
                if (made != null) {
                    taken.forEach(store::put);
                    return container.closer.orDone(made).thenComposeAsync(settled -> withdraw(), container.tasks.own);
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

    private Set<DefaultScope> scopesInTheWay() {
        Set<DefaultScope> found = new HashSet<>();
        Deque<DefaultScope> open = new ArrayDeque<>(container.scopes.list());
        open.addAll(container.spans.scopes.list());
        while (!open.isEmpty()) {
            DefaultScope scope = open.remove();
            open.addAll(scope.scopes.list());
            synchronized (scope.store) {
                if (isInTheWay(scope)) {
                    found.add(scope);
                }
            }
        }
        return found;
    }

    /** Those that hold or make an affected object are, and those that may be closing one. */
    private boolean isInTheWay(DefaultScope scope) {
        return scope.isClosing()
                || scope.store.involves(affected)
                || affectedInScopes.stream().anyMatch(scope.store::isTaken);
    }

    /** What was started must run again, and nobody else would ask for it. */
    private CompletableFuture<?> startAgain() {
        CompletableFuture<?> started = container.startup.runAgain(affected).handle((done, thrown) -> note(thrown));
        for (SingletonReset child : ofChildren) {
            started = started.thenCompose(done -> child.startAgain())
                    .thenRun(child.failures::conclude)
                    .handle((done, thrown) -> note(thrown));
        }
        return started;
    }

    private boolean note(@Nullable Throwable thrown) {
        if (thrown != null) {
            failures.fail(Futures.unwrapped(thrown));
        }
        return thrown != null;
    }
}
