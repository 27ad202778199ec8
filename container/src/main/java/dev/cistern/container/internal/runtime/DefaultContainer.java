package dev.cistern.container.internal.runtime;

import dev.cistern.container.Bindings;
import dev.cistern.container.Container;
import dev.cistern.container.Inspection;
import dev.cistern.container.Key;
import dev.cistern.container.Lifespan;
import dev.cistern.container.ScopeOptions;
import dev.cistern.container.internal.Access;
import dev.cistern.container.internal.declare.BindingKind;
import dev.cistern.container.internal.graph.Graph;
import dev.cistern.container.internal.graph.Node;
import dev.cistern.pool.internal.support.TaskRunner;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import org.jspecify.annotations.Nullable;

/** The container: the state that its resolutions, scopes, start and shutdown share. */
public final class DefaultContainer extends Owner implements Container {
    /** What a child or a copy takes over from a container. */
    public record Settings(
            Duration gracePeriod,
            Duration closeTimeout,
            @Nullable Executor executor,
            @Nullable Executor starter,
            @Nullable TaskRunner runner) {}

    private static final int DEEPEST = 100;

    final Settings settings;
    public final Graph graph;
    final Duration gracePeriod;
    final Duration closeTimeout;
    public final Tasks tasks;
    public final ContainerTree tree;
    public final CurrentCaller currentCaller;
    final Ownership ownership;
    public final ObservedDependencies observed;
    final OpenChildren<DefaultContainer> children = new OpenChildren<>();
    final LifespanScopes spans = new LifespanScopes(this);
    public final StartTimings timings = new StartTimings();
    public final ContainerCloser closer = new ContainerCloser(this);
    final Startup startup = new Startup(this);
    final FastPathRuns fastPathRuns;

    /** Ends when what the latest reset took out of the store is closed. Written under the store's monitor. */
    volatile CompletableFuture<?> resetting = CompletableFuture.completedFuture(null);

    final Blueprint blueprint;
    private final @Nullable DefaultContainer parent;
    private final int level;

    public DefaultContainer(Settings settings, Blueprint blueprint, @Nullable DefaultContainer parent) {
        super(blueprint.graph.containerSlots);
        this.settings = settings;
        this.blueprint = blueprint;
        this.parent = parent;
        graph = blueprint.graph;
        level = graph.level;
        gracePeriod = settings.gracePeriod();
        closeTimeout = settings.closeTimeout();
        tasks = new Tasks(settings.executor(), settings.runner(), closeTimeout);
        fastPathRuns = new FastPathRuns(this, blueprint.hasFastPaths);
        tree = parent == null ? new ContainerTree() : parent.tree;
        currentCaller = tree.currentCaller;
        ownership = tree.ownership;
        observed = new ObservedDependencies(parent == null ? null : parent.observed, graph.nodes.size());
        for (Node node : graph.nodes) {
            if (node.kind == BindingKind.PROVIDED) {
                store.put(node, valueOf(node));
                ownership.exempt(valueOf(node));
            }
        }
        // They stay their owner's, also if a binding hands them on.
        for (Executor given : Arrays.asList(settings.executor(), settings.starter())) {
            if (given != null && parent == null) {
                ownership.exempt(given);
            }
        }
    }

    private static Object valueOf(Node provided) {
        return Objects.requireNonNull(Objects.requireNonNull(provided.declaration).value);
    }

    /** The container whose registry has the node: this, or one of its parents. */
    DefaultContainer home(Node node) {
        return node.level >= level || parent == null ? this : parent.home(node);
    }

    private DefaultContainer root() {
        return parent == null ? this : parent.root();
    }

    boolean isWithin(DefaultContainer other) {
        return this == other || (parent != null && parent.isWithin(other));
    }

    /** Whether closing this would wait for that code, because it runs here or in a child. */
    public boolean waitsFor(@Nullable AbstractResolver code) {
        if (code == null || !code.isActive()) {
            return false;
        }
        DefaultScope scope = code.scope();
        return (scope == null ? code : scope).container().isWithin(this);
    }

    /** Lets go of what the family knows of this container. */
    void leaveParent() {
        if (parent != null) {
            for (Node node : graph.nodes) {
                if (node.kind == BindingKind.PROVIDED) {
                    ownership.forget(valueOf(node));
                }
            }
            parent.children.remove(this);
        }
    }

    @Override
    public Container child(Bindings bindings) {
        if (level == DEEPEST) {
            throw new IllegalStateException("Cannot make a child: containers may nest at most " + DEEPEST + " deep.");
        }
        return adopt(blueprint.child(bindings));
    }

    private DefaultContainer adopt(Blueprint ofChild) {
        tree.hasChildren = true;
        DefaultContainer child = new DefaultContainer(settings, ofChild, this);
        if (!children.add(child)) {
            child.leaveParent();
            throw new ClosedException("Cannot make a child: the container is closed.");
        }
        return child;
    }

    @Override
    public void reset(Key<?> key) {
        if (isWaitedForByResets(currentCaller.current()) || root().fastPathRuns.includeThisThread()) {
            Failures.logIfFails(beginReset(key), failedReset(key));
        } else {
            Failures.join(beginReset(key));
        }
    }

    /** For a coroutine. The future is already complete if the reset might wait for {@code caller}. */
    public CompletableFuture<Void> reset(Key<?> key, @Nullable AbstractResolver caller) {
        if (!isWaitedForByResets(caller)) {
            return resetAsync(key);
        }
        Failures.logIfFails(beginReset(key), failedReset(key));
        return CompletableFuture.completedFuture(null);
    }

    @Override
    public CompletableFuture<Void> resetAsync(Key<?> key) {
        return Failures.loggedIfUnread(beginReset(key), failedReset(key));
    }

    private CompletableFuture<?> beginReset(Key<?> key) {
        return SingletonReset.run(this, Objects.requireNonNull(key, "key"));
    }

    private boolean isWaitedForByResets(@Nullable AbstractResolver code) {
        return code != null && code.container().tree == tree && code.isActive();
    }

    private static String failedReset(Key<?> key) {
        return "Resetting " + key + " failed.";
    }

    @Override
    public CompletableFuture<Void> endAsync(Lifespan lifespan, Object span) {
        List<CompletableFuture<?>> ends = new ArrayList<>();
        endSpan(Objects.requireNonNull(lifespan, "lifespan"), Objects.requireNonNull(span, "span"), ends);
        CloseReport report = CloseReport.after(null);
        return Failures.loggedIfUnread(
                Failures.afterAll(ends, report::fail).thenRun(report::conclude), LifespanScopes.HOOK_FAILED);
    }

    private void endSpan(Lifespan lifespan, Object span, List<CompletableFuture<?>> ends) {
        ends.add(spans.end(lifespan, span));
        children.list().forEach(child -> child.endSpan(lifespan, span, ends));
    }

    @Override
    public void verify(ScopeOptions values) {
        Objects.requireNonNull(values, "values");
        Verification.run(
                parent == null ? new DefaultContainer(settings, blueprint, null) : parent.adopt(blueprint), values);
    }

    @Override
    public Inspection inspect() {
        return Access.get().inspection(this);
    }

    @Override
    public DefaultContainer container() {
        return this;
    }

    @Override
    public @Nullable DefaultScope scope() {
        return null;
    }

    @Override
    boolean isActive() {
        return !closer.isDone();
    }

    @Override
    boolean mayBeMaking() {
        return store.isBusy() || scopes.mayHaveAny() || spans.scopes.mayHaveAny() || tree.hasChildren;
    }

    @Override
    public Container start() {
        startup.runBlocking();
        return this;
    }

    @Override
    public CompletableFuture<Container> startAsync() {
        return startup.runAsync();
    }

    @Override
    public void close() {
        closer.closeBlocking(null);
    }

    @Override
    public CompletableFuture<Void> closeAsync() {
        return closer.closeAsync();
    }
}
