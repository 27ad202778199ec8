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
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.BiConsumer;
import java.util.stream.Stream;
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
    final OpenContainers children = new OpenContainers();
    final LifespanScopes spans = new LifespanScopes(this);
    public final StartTimings timings = new StartTimings();
    public final Shutdown shutdown = new Shutdown(this);
    final Startup startup = new Startup(this);
    final AtomicInteger itemsUnderWay = new AtomicInteger();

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
        tasks = new Tasks(settings.executor(), settings.runner());
        tree = parent == null ? new ContainerTree() : parent.tree;
        currentCaller = tree.currentCaller;
        ownership = tree.ownership;
        observed = new ObservedDependencies(parent == null ? null : parent.observed, graph.nodes.size());
        forEachProvided((node, value) -> {
            store.put(node, value);
            ownership.exempt(value);
        });
    }

    private void forEachProvided(BiConsumer<Node, Object> action) {
        for (Node node : graph.nodes) {
            if (node.kind == BindingKind.PROVIDED) {
                action.accept(node, Objects.requireNonNull(Objects.requireNonNull(node.declaration).value));
            }
        }
    }

    /** The container whose registry has the node: this, or one of its parents. */
    DefaultContainer home(Node node) {
        return node.level >= level || parent == null ? this : parent.home(node);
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
            forEachProvided((node, value) -> ownership.forget(value));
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
        Failures.join(reset(key, currentCaller.current()));
    }

    /** The future is already complete if the reset might wait for {@code caller}. */
    public CompletableFuture<Void> reset(Key<?> key, @Nullable AbstractResolver caller) {
        CompletableFuture<Void> reset = resetAsync(key);
        if (caller == null || caller.container().tree != tree || !caller.isActive()) {
            return reset;
        }
        Failures.logIfFails(reset, "Resetting " + key + " failed.");
        return CompletableFuture.completedFuture(null);
    }

    @Override
    public CompletableFuture<Void> resetAsync(Key<?> key) {
        return SingletonReset.run(this, Objects.requireNonNull(key, "key")).copy();
    }

    @Override
    public CompletableFuture<Void> endAsync(Lifespan lifespan, Object span) {
        CompletableFuture<Void> own =
                spans.end(Objects.requireNonNull(lifespan, "lifespan"), Objects.requireNonNull(span, "span"));
        return CompletableFuture.allOf(Stream.concat(
                        Stream.of(own), children.list().stream().map(child -> child.endAsync(lifespan, span)))
                .toArray(CompletableFuture<?>[]::new));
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
        return !shutdown.isDone();
    }

    @Override
    boolean mayBeMaking() {
        return store.isBusy()
                || itemsUnderWay.get() > 0
                || scopes.mayHaveAny()
                || spans.scopes.mayHaveAny()
                || tree.hasChildren;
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
        shutdown.closeBlocking(null);
    }

    @Override
    public CompletableFuture<Void> closeAsync() {
        return shutdown.close(null, false, true);
    }
}
