package dev.cistern.container;

import java.time.Duration;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.BiConsumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The container: the state that its resolutions, scopes, start and shutdown share. */
final class Engine extends Parent implements Container {
    /** What a child or a copy takes over from a container. */
    record Settings(
            Duration gracePeriod,
            Duration closeTimeout,
            @Nullable Executor executor,
            @Nullable Executor starter) {}

    private static final int DEEPEST = 100;

    final Settings settings;
    final Graph graph;
    final Duration gracePeriod;
    final Duration closeTimeout;
    final Threads threads;
    final Family family;
    final Running running;
    final Ownership ownership;
    final Edges edges;
    final Children offspring = new Children();
    final Spans spans = new Spans(this);
    final Timings timings = new Timings();
    final Shutdown shutdown = new Shutdown(this);
    final Startup startup = new Startup(this);
    final AtomicInteger itemsUnderWay = new AtomicInteger();

    /** Ends when what the latest reset took out of the store is closed. Written under the store's monitor. */
    volatile CompletableFuture<?> resetting = CompletableFuture.completedFuture(null);

    private final Registry registry;
    private final @Nullable Engine parent;
    private final int level;

    Engine(Settings settings, Registry registry, @Nullable Engine parent) {
        super(registry.graph.containerSlots);
        this.settings = settings;
        this.registry = registry;
        this.parent = parent;
        graph = registry.graph;
        level = graph.level;
        gracePeriod = settings.gracePeriod();
        closeTimeout = settings.closeTimeout();
        threads = new Threads(settings.executor());
        family = parent == null ? new Family() : parent.family;
        running = family.running;
        ownership = family.ownership;
        edges = new Edges(parent == null ? null : parent.edges, graph.nodes.size());
        forEachProvided((node, value) -> {
            store.put(node, value);
            ownership.exempt(value);
        });
    }

    private void forEachProvided(BiConsumer<Node, Object> action) {
        for (Node node : graph.nodes) {
            if (node.lifetime == Lifetime.PROVIDED) {
                action.accept(node, Objects.requireNonNull(Objects.requireNonNull(node.declaration).value));
            }
        }
    }

    /** The container whose registry has the node: this, or one of its parents. */
    Engine home(Node node) {
        return node.level >= level || parent == null ? this : parent.home(node);
    }

    boolean isWithin(Engine other) {
        return this == other || (parent != null && parent.isWithin(other));
    }

    /** Whether closing this would wait for that code, because it runs here or in a child. */
    boolean waitsFor(@Nullable Requester code) {
        if (code == null || !code.isActive()) {
            return false;
        }
        ActiveScope scope = code.scope();
        return (scope == null ? code : scope).engine().isWithin(this);
    }

    /** Lets go of what the family knows of this container. */
    void leaveParent() {
        if (parent != null) {
            forEachProvided((node, value) -> ownership.forget(value));
            parent.offspring.remove(this);
        }
    }

    @Override
    public Container child(Bindings bindings) {
        if (level == DEEPEST) {
            throw new IllegalStateException("Cannot make a child: containers may nest at most " + DEEPEST + " deep.");
        }
        return adopt(registry.child(bindings));
    }

    private Engine adopt(Registry childRegistry) {
        family.hasChildren = true;
        Engine child = new Engine(settings, childRegistry, this);
        if (!offspring.add(child)) {
            child.leaveParent();
            throw new ClosedException("Cannot make a child: the container is closed.");
        }
        return child;
    }

    @Override
    public void reset(Key<?> key) {
        Failures.join(reset(key, running.current()));
    }

    /** The future is already complete if the reset might wait for {@code caller}. */
    CompletableFuture<Void> reset(Key<?> key, @Nullable Requester caller) {
        CompletableFuture<Void> reset = resetAsync(key);
        if (caller == null || caller.engine().family != family || !caller.isActive()) {
            return reset;
        }
        Failures.logIfFails(reset, "Resetting " + key + " failed.");
        return CompletableFuture.completedFuture(null);
    }

    @Override
    public CompletableFuture<Void> resetAsync(Key<?> key) {
        return Reset.run(this, Objects.requireNonNull(key, "key")).copy();
    }

    @Override
    public CompletableFuture<Void> endAsync(Lifespan lifespan, Object span) {
        CompletableFuture<Void> own =
                spans.end(Objects.requireNonNull(lifespan, "lifespan"), Objects.requireNonNull(span, "span"));
        return CompletableFuture.allOf(Stream.concat(
                        Stream.of(own), offspring.list().stream().map(child -> child.endAsync(lifespan, span)))
                .toArray(CompletableFuture<?>[]::new));
    }

    @Override
    public void verify(ScopeOptions values) {
        Objects.requireNonNull(values, "values");
        Verification.run(parent == null ? new Engine(settings, registry, null) : parent.adopt(registry), values);
    }

    @Override
    public Inspection inspect() {
        return new Inspection(this);
    }

    @Override
    Engine engine() {
        return this;
    }

    @Override
    @Nullable
    ActiveScope scope() {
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
                || children.mayHaveAny()
                || spans.scopes.mayHaveAny()
                || family.hasChildren;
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
