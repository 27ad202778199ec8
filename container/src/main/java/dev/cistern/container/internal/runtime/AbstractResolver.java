package dev.cistern.container.internal.runtime;

import dev.cistern.container.Key;
import dev.cistern.container.Lifespan;
import dev.cistern.container.Resolver;
import dev.cistern.container.WiringException;
import dev.cistern.container.internal.graph.Graph;
import dev.cistern.container.internal.graph.Node;
import dev.cistern.container.internal.graph.Problem;
import dev.cistern.container.internal.graph.Suggestions;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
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
        return container().graph.find(key);
    }

    /** The node's shared instance if it is made and may be had from here. This is the fast path: no lock. */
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
        return provides(key) ? Optional.of(get(key)) : Optional.empty();
    }

    public final boolean provides(Key<?> key) {
        checkActive(key);
        return lookUp(key) != null;
    }

    @Override
    public final <T> CompletableFuture<T> getAsync(Key<T> key) {
        Objects.requireNonNull(key, "key");
        return (CompletableFuture<T>) asFuture(() -> request(nodeOf(key, null), ResumableTask.Caller.FUTURE, null));
    }

    /** Runs a request so that its future's end withdraws it. */
    static CompletableFuture<Object> asFuture(Supplier<Request> begin) {
        Request request;
        try {
            request = begin.get();
        } catch (WiringException | ClosedException refused) {
            return CompletableFuture.failedFuture(refused);
        }
        CompletableFuture<Object> result = request.runAsync();
        if (!result.isDone()) {
            result.whenComplete((value, failure) -> request.cancel());
        }
        return result;
    }

    final Object get(Node node) {
        Object made = peek(node);
        return made != null ? made : make(node, ResumableTask.Caller.THREAD, null);
    }

    /** The instance, or for a coroutine perhaps a pause. */
    public final Object make(Node node, ResumableTask.Caller caller, @Nullable AbstractResolver callerContext) {
        Bailout bailout = null;
        FastPath fastPath = container().blueprint.fastPathOf(node);
        if (fastPath != null && callerContext == null && isOpenParent()) {
            try {
                Object built = container().currentCaller.follow(fastPath, container());
                if (built != null) {
                    return built;
                }
            } catch (Bailout taken) {
                bailout = taken;
            }
        }
        Request request = bailout == null ? request(node, caller, callerContext) : Request.after(bailout, this, caller);
        return caller == ResumableTask.Caller.THREAD ? request.runBlocking() : request.advance(null);
    }

    /** Whether this is a container or scope that may still make things. */
    boolean isOpenParent() {
        return false;
    }

    final Request request(Node node, ResumableTask.Caller caller, @Nullable AbstractResolver callerContext) {
        checkActive(node.key);
        AbstractResolver running = running(callerContext);
        Frame waiter = waiter(running);
        AbstractResolver onBehalfOf = this instanceof Owner && running != null ? running : this;
        onBehalfOf.noteAsked(node, caller != ResumableTask.Caller.FUTURE && waiter == onBehalfOf && running == waiter);
        return new Request(this, node, waiter, caller, running instanceof JobResolver);
    }

    /** The scope that keeps the instance of a scoped, leased or handed node for this. */
    final DefaultScope scopeFor(Node node) {
        Frame asker = this instanceof Frame frame ? frame : null;
        DefaultScope scope = scope();
        if (node.per instanceof Lifespan lifespan) {
            RuntimeChecks.notKeptBy(asker, node);
            return container().home(node).spans.current(node, lifespan, scope);
        }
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
