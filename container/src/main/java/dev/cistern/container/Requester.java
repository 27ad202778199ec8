package dev.cistern.container;

import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Where a request comes from: the container, a scope, the {@link Creation} of one instance, or its jobs. */
@SuppressWarnings("unchecked") // A node gives instances of its key's type.
abstract class Requester implements Resolver {
    abstract Engine engine();

    abstract @Nullable ActiveScope scope();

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
    @Nullable
    Node lookUp(Class<?> type) {
        return engine().graph.find(type);
    }

    @Nullable
    Node lookUp(Key<?> key) {
        return engine().graph.find(key);
    }

    /** The node's shared instance if it is made and may be had from here. This is the fast path: no lock. */
    final @Nullable Object peek(Node node) {
        ActiveScope scope = scope();
        Store store;
        if (scope != null && !scope.isActive()) {
            return null;
        } else if (node.lifetime.isContainerWide()) {
            Engine home = engine().home(node);
            if (home != engine() && !engine().isActive()) {
                return null;
            }
            store = home.store;
        } else if (scope != null && node.lifetime.needsScope()) {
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

    final boolean provides(Key<?> key) {
        checkActive(key);
        return lookUp(key) != null;
    }

    @Override
    public final <T> CompletableFuture<T> getAsync(Key<T> key) {
        Objects.requireNonNull(key, "key");
        return (CompletableFuture<T>) asFuture(() -> request(nodeOf(key, null), Work.Caller.FUTURE, null));
    }

    /** Runs a request so that its future's end withdraws it. */
    static CompletableFuture<Object> asFuture(Supplier<Resolution> request) {
        Resolution resolution;
        try {
            resolution = request.get();
        } catch (WiringException | ClosedException refused) {
            return CompletableFuture.failedFuture(refused);
        }
        CompletableFuture<Object> result = resolution.runAsync();
        if (!result.isDone()) {
            result.whenComplete((value, failure) -> resolution.cancel());
        }
        return result;
    }

    final Object get(Node node) {
        Object made = peek(node);
        return made != null ? made : make(node, Work.Caller.THREAD, null);
    }

    /** The instance, or for a coroutine perhaps a pause. */
    final Object make(Node node, Work.Caller caller, @Nullable Requester callerContext) {
        Detour detour = null;
        if (node.plan != null && callerContext == null && isOpenParent()) {
            try {
                Object built = engine().running.follow(node.plan, engine());
                if (built != null) {
                    return built;
                }
            } catch (Detour taken) {
                detour = taken;
            }
        }
        Resolution resolution =
                detour == null ? request(node, caller, callerContext) : Resolution.after(detour, this, caller);
        return caller == Work.Caller.THREAD ? resolution.runBlocking() : resolution.advance(null);
    }

    /** Whether this is a container or scope that may still make things. */
    boolean isOpenParent() {
        return false;
    }

    final Resolution request(Node node, Work.Caller caller, @Nullable Requester callerContext) {
        checkActive(node.key);
        Requester running = running(callerContext);
        Creation waiter = waiter(running);
        Requester onBehalfOf = this instanceof Parent && running != null ? running : this;
        onBehalfOf.noteAsked(node, caller != Work.Caller.FUTURE && waiter == onBehalfOf && running == waiter);
        return new Resolution(this, node, waiter, caller, running instanceof Background);
    }

    /** The scope that keeps the instance of a scoped, leased or handed node for this. */
    final ActiveScope scopeFor(Node node) {
        Creation asker = this instanceof Creation creation ? creation : null;
        ActiveScope scope = scope();
        if (node.per instanceof Lifespan lifespan) {
            Checks.notKeptBy(asker, node);
            return engine().home(node).spans.current(node, lifespan, scope);
        }
        if (scope == null) {
            throw Checks.needsScope(node, asker);
        }
        ActiveScope keeper = scope.keeperOf(node);
        if (keeper == null) {
            throw Checks.wrongScope(node, asker);
        }
        return keeper;
    }

    /** Whose code is asking, if it is this container's or a relative's. */
    private @Nullable Requester running(@Nullable Requester callerContext) {
        Requester running =
                callerContext != null ? callerContext : engine().running.current();
        return running != null && running.engine().family == engine().family && !(running instanceof Parent)
                ? running
                : null;
    }

    /** The unfinished creation that this request holds up, if any. */
    private @Nullable Creation waiter(@Nullable Requester running) {
        if (running instanceof Background) {
            return null;
        }
        if (running instanceof Creation creation && creation.isActive()) {
            return creation;
        }
        return this instanceof Creation creation && creation.isActive() ? creation : null;
    }

    final Node nodeOf(Key<?> key, @Nullable Requester callerContext) {
        Node node = lookUp(key);
        if (node != null) {
            return node;
        }
        checkActive(key);
        Creation asker = this instanceof Creation creation ? creation : waiter(running(callerContext));
        List<List<Node>> neededBy = asker == null ? List.of() : List.of(asker.dependents());
        Key<?> absent = Objects.requireNonNullElse(Graph.wrappedBy(key), key);
        throw Problem.missing(
                        absent,
                        neededBy,
                        Hints.forMissing(absent, engine().graph.keys()))
                .toException();
    }

    private void checkActive(Key<?> key) {
        ActiveScope scope = scope();
        if (scope != null ? !scope.isActive() : !engine().isActive()) {
            throw ClosedException.cannotGet(key, scope != null);
        }
    }
}
