package dev.cistern.container.internal.runtime;

import dev.cistern.container.Key;
import dev.cistern.container.Resolver;
import dev.cistern.container.WiringException;
import dev.cistern.container.internal.graph.Graph;
import dev.cistern.container.internal.graph.Node;
import dev.cistern.container.internal.graph.Problem;
import dev.cistern.container.internal.graph.Suggestions;
import dev.cistern.container.internal.runtime.ResumableTask.Caller;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Where a request comes from: the container, a scope, the {@link Frame} of one instance, or its jobs. */
@SuppressWarnings("unchecked") // A node gives instances of its key's type.
public abstract class AbstractResolver implements Resolver {
    public abstract DefaultContainer container();

    public abstract @Nullable DefaultScope scope();

    /** Whether its code may still be running. */
    abstract boolean isActive();

    /**
     * Records a dependency for teardown.
     *
     * @param awaited whether the asker cannot finish before it has the instance
     */
    abstract void noteAsked(Node wanted, boolean awaited);

    /** Whether its code works for all callers, and so is no part of the scope or transaction of the one that set it off. */
    boolean isApartFromCaller() {
        return false;
    }

    /** The singleton that it is, or is a part of. */
    @Nullable
    Node singleton() {
        return null;
    }

    /** A shortcut, which may miss what {@link #lookUp(Key)} finds. */
    public @Nullable Node lookUp(Class<?> type) {
        return container().graph.find(type);
    }

    public @Nullable Node lookUp(Key<?> key) {
        Graph graph = container().graph;
        Node plain = key.name() == null && key.type() instanceof Class<?> type ? graph.find(type) : null;
        return plain != null ? plain : graph.find(key);
    }

    /** The node's shared instance if it is made and may be had from here. It takes no lock. */
    public final @Nullable Object peek(Node node) {
        DefaultScope scope = scope();
        InstanceStore store;
        if (scope != null && !scope.isActive()) {
            return null;
        } else if (node.kind.isContainerWide()) {
            DefaultContainer home = container().home(node);
            if (home != container() && !container().isActive()) {
                return null;
            }
            store = home.store;
        } else if (scope != null && node.kind.needsScope()) {
            store = scope.store;
        } else {
            return null;
        }
        // In this order, a teardown either sees the dependency or has already emptied the slot.
        noteAsked(node, true);
        return store.made(node);
    }

    @Override
    public final <T> T get(Class<T> type) {
        Node node = lookUp(type);
        return node == null ? get(Key.of(type)) : (T) get(node);
    }

    @Override
    public final <T> T get(Key<T> key) {
        return (T) get(nodeOf(key, null));
    }

    @Override
    public final <T> Optional<T> find(Key<T> key) {
        if (mayBeAbsent(key)) {
            return (Optional<T>) get(key.wrappedIn(Optional.class));
        }
        return provides(key) ? Optional.of(get(key)) : Optional.empty();
    }

    public final boolean mayBeAbsent(Key<?> key) {
        Node node = lookUp(key);
        return node != null && node.source == Node.Source.PRESENCE;
    }

    public final boolean provides(Key<?> key) {
        checkActive(key);
        return lookUp(key) != null;
    }

    @Override
    public final <T> CompletableFuture<T> getAsync(Key<T> key) {
        Objects.requireNonNull(key, "key");
        return (CompletableFuture<T>) asFuture(() -> resolve(nodeOf(key, null), Caller.FUTURE, null, null));
    }

    /** The instance or a suspension. {@code runningIn} gives the resolver of the factory or jobs that the coroutine is in. */
    public final <C> Object getInCoroutine(Key<?> key, C context, Function<C, @Nullable Resolver> runningIn) {
        Node node = lookUp(key);
        // The coroutine's context is slow to ask, and a made instance does not need it.
        Object made = node == null ? null : peek(node);
        if (made != null) {
            return made;
        }
        AbstractResolver running = (AbstractResolver) runningIn.apply(context);
        return make(node != null ? node : nodeOf(key, running), Caller.COROUTINE, running, null);
    }

    /** Turns a refusal, which comes before there is a request, into a failed future like any other. */
    static CompletableFuture<Object> asFuture(Supplier<Object> resolve) {
        try {
            Object step = resolve.get();
            return step instanceof Request request ? request.runCancellably() : CompletableFuture.completedFuture(step);
        } catch (WiringException | ClosedException refused) {
            return CompletableFuture.failedFuture(refused);
        }
    }

    private Object get(Node node) {
        return resolve(node, Caller.THREAD, null, null);
    }

    /**
     * The one way to an instance, for every caller. It tries what is already made, then the fast path, then a request.
     *
     * @param callerContext whose code is asking, if the thread cannot tell
     * @param call what a provider or factory adds to the request
     * @return the instance. A coroutine may get a {@link Suspension} in its place, and a future the {@link Request} to run.
     */
    final Object resolve(
            Node node, Caller caller, @Nullable AbstractResolver callerContext, Request.@Nullable Call call) {
        Object made = peek(node);
        return made != null ? made : make(node, caller, callerContext, call);
    }

    private Object make(
            Node node, Caller caller, @Nullable AbstractResolver callerContext, Request.@Nullable Call call) {
        Object built = callerContext == null && isOpenParent() ? takeShortcut(node, caller) : null;
        if (built != null && !(built instanceof Request)) {
            return built;
        }
        Request request = built != null ? (Request) built : request(node, caller, callerContext);
        request.call = call;
        return switch (caller) {
            case THREAD -> request.runBlocking();
            case COROUTINE -> request.advance(null);
            case FUTURE -> request;
        };
    }

    /** The instance, or the request that goes on from where a shortcut left off, or null if there is none to take. */
    private @Nullable Object takeShortcut(Node node, Caller caller) {
        if (this instanceof DefaultScope scope && ScopedPath.suits(node)) {
            return container().currentCaller.isInFactoryOrJob() ? null : ScopedPath.follow(node, scope, caller);
        }
        FastPath fastPath = container().blueprint.fastPathOf(node);
        return fastPath == null ? null : follow(fastPath, caller);
    }

    private @Nullable Object follow(FastPath fastPath, Caller caller) {
        DefaultContainer container = container();
        FastPathRuns.Stripe stripe =
                container.currentCaller.isInFactoryOrJob() ? null : container.fastPathRuns.begin(fastPath.node);
        if (stripe == null) {
            return null;
        }
        try {
            return container.store.isSealed() ? null : fastPath.build(container);
        } catch (Bailout bailout) {
            return Request.after(bailout, this, caller);
        } finally {
            stripe.end();
        }
    }

    /** Whether this is a container or scope that may still make things. */
    boolean isOpenParent() {
        return false;
    }

    private Request request(Node node, Caller caller, @Nullable AbstractResolver callerContext) {
        checkActive(node.key);
        AbstractResolver running = running(callerContext);
        Frame waiter = waiter(running);
        AbstractResolver onBehalfOf = this instanceof Owner && running != null ? running : this;
        onBehalfOf.noteAsked(node, caller != Caller.FUTURE && waiter == onBehalfOf && running == waiter);
        return new Request(this, node, waiter, caller, running instanceof JobResolver);
    }

    /** The scope that keeps the instance of a scoped, leased or handed node for this. A span's is not found here. */
    final DefaultScope scopeFor(Node node) {
        Frame asker = this instanceof Frame frame ? frame : null;
        DefaultScope scope = scope();
        if (scope == null) {
            throw RuntimeChecks.needsScope(node, asker);
        }
        DefaultScope keeper = scope.keeperOf(node);
        if (keeper == null) {
            throw RuntimeChecks.wrongScope(node, asker);
        }
        return keeper;
    }

    /** Whose code is asking, if it is this container's or a relative's. */
    private @Nullable AbstractResolver running(@Nullable AbstractResolver callerContext) {
        AbstractResolver running = callerContext != null
                ? callerContext
                : container().currentCaller.current();
        return running != null && running.container().tree == container().tree && !(running instanceof Owner)
                ? running
                : null;
    }

    /** The unfinished creation that this request holds up, if any. */
    private @Nullable Frame waiter(@Nullable AbstractResolver running) {
        if (running instanceof JobResolver) {
            return null;
        }
        if (running instanceof Frame frame && frame.isActive()) {
            return frame;
        }
        return this instanceof Frame frame && frame.isActive() ? frame : null;
    }

    public final Node nodeOf(Key<?> key, @Nullable AbstractResolver callerContext) {
        Node node = lookUp(key);
        if (node != null) {
            return node;
        }
        checkActive(key);
        Frame asker = this instanceof Frame frame ? frame : waiter(running(callerContext));
        List<List<Node>> neededBy = asker == null ? List.of() : List.of(asker.dependents());
        Key<?> absent = Objects.requireNonNullElse(Graph.wrappedBy(key), key);
        throw Problem.missing(
                        absent,
                        neededBy,
                        List.of(),
                        Suggestions.forMissing(absent, container().graph.keys()))
                .toException();
    }

    private void checkActive(Key<?> key) {
        DefaultScope scope = scope();
        if (scope != null ? !scope.isActive() : !container().isActive()) {
            throw ClosedException.cannotGet(key, scope != null);
        }
    }
}
