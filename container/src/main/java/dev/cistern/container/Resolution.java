package dev.cistern.container;

import dev.cistern.pool.Lease;
import dev.cistern.pool.Pool;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * One request, and the only resolver there is. It walks the graph with a stack of {@link Creation}s of its own, so depth
 * costs no thread stack and it can pause anywhere. Each turn of its loop enters a dependency, runs the factory on top, or
 * after a failure drops the top frame and closes what that leaves without an owner.
 *
 * <p>A singleton is made on this stack only if that cannot hurt others who want it: for a thread, when the container has
 * no executor. Otherwise it goes to a <em>detached</em> resolution, which is the container's and has no caller to cancel
 * it, and this one waits like anybody else.
 */
final class Resolution extends Work {
    private enum Awaiting {
        ANOTHER_MAKER,
        FACTORY,
        CLEANUP
    }

    private final Requester asker;
    private final Node wanted;

    /** The unfinished creation whose factory made this request. */
    private final @Nullable Creation waiter;

    /** Asked by a job that a factory started, which is not part of that factory's run. */
    private final boolean background;

    /** The arguments of the call, if this is a request to a {@link Factory}. */
    Object[] given = Code.NO_ARGUMENTS;

    /** Lets a lazy value keep its first result. */
    @Nullable
    UnaryOperator<Object> onResult;

    /** The result of the factory that a plan ran last. */
    private @Nullable Wait retraced;

    private boolean detached;

    /** Where a detached resolution goes on, if not on the container's usual executor. */
    private @Nullable Executor starter;

    private @Nullable Creation top;
    private @Nullable Object result;
    private @Nullable Throwable failure;
    private Awaiting awaiting = Awaiting.FACTORY;

    /** Made, but kept by nobody: closed if this fails, and the caller's if it succeeds. */
    private List<Owned> unkept = List.of();

    /** The stores that count this as under way: its scope's while it runs, and the one that its wait belongs to. */
    private @Nullable Store heldScope;

    private @Nullable Store heldByWait;

    private volatile boolean cancelled;
    private volatile @Nullable Wait cancellable;

    Resolution(Requester asker, Node wanted, @Nullable Creation waiter, Caller caller, boolean background) {
        super(asker.engine(), caller);
        this.asker = asker;
        this.wanted = wanted;
        this.waiter = waiter;
        this.background = background;
    }

    /** A resolution of the container's own. It must run on {@link Threads#maker()}, or on the thread that starts. */
    static Resolution detached(Engine engine, Node wanted, @Nullable Creation begun) {
        Caller caller = engine.threads.given == null ? Caller.THREAD : Caller.FUTURE;
        Resolution resolution = new Resolution(engine, wanted, null, caller, false);
        resolution.detached = true;
        resolution.top = begun;
        return resolution;
    }

    /** Makes a singleton during a parallel start. It must run on {@code starter}, which gets the constructors. */
    static Resolution detachedOn(Executor starter, Engine engine, Node wanted) {
        Resolution resolution = detached(engine, wanted, null);
        resolution.caller = Caller.FUTURE;
        resolution.starter = starter;
        return resolution;
    }

    /** Takes over from a plan, with the frames that it would have had by now. */
    static Resolution after(Detour detour, Requester asker, Caller caller) {
        Resolution resolution = new Resolution(asker, detour.frames.getFirst().node(), null, caller, false);
        resolution.retrace(detour);
        return resolution;
    }

    private void retrace(Detour detour) {
        ActiveScope scope = asker.scope();
        Store store = scope == null ? engine.store : scope.store;
        if (scope != null) {
            heldScope = store;
            store.enterFor(wanted);
        }
        for (Detour.Frame frame : detour.frames) {
            push(newCreation(frame.node(), scope, store, top == null ? null : top.holder, top));
            for (Object argument : frame.arguments()) {
                if (argument != null) {
                    deliver(argument);
                }
            }
        }
        if (detour.ran) {
            retraced = new Wait(this);
            retraced.settle(detour.returned, detour.thrown);
        }
    }

    @Override
    void dispatch(Runnable next) {
        (starter != null ? starter : detached ? engine.threads.maker() : engine.threads.elastic()).execute(next);
    }

    @Override
    void abandon(Wait wait) {
        cancel();
        super.abandon(wait);
    }

    @Override
    void discardResult() {
        Teardown.ofOrphans(engine, unkept, new CancellationException()).runAsync();
    }

    /** Withdraws the request. Any thread may call this. */
    void cancel() {
        cancelled = true;
        Wait wait = cancellable;
        if (wait != null) {
            wait.cancel();
        }
    }

    @Override
    Object advance(@Nullable Wait over) {
        Store held = heldByWait;
        heldByWait = null;
        Object step = null;
        try {
            step = run(over);
            return step;
        } finally {
            if (held != null) {
                held.leave(over);
            }
            if (heldScope != null && !(step instanceof Wait)) {
                heldScope.leaveFor(wanted);
            }
        }
    }

    private Object run(@Nullable Wait over) {
        Wait pending = over != null ? over : retraced;
        retraced = null;
        while (true) {
            Wait wait = null;
            try {
                if (pending != null) {
                    absorb(pending);
                } else if (failure != null) {
                    if (top == null && unkept.isEmpty()) {
                        break;
                    }
                    wait = unwind(failure);
                } else if (cancelled) {
                    failure = new CancellationException("The request for " + wanted.key + " was cancelled.");
                } else if (result != null) {
                    return onResult == null ? result : onResult.apply(result);
                } else {
                    wait = step();
                }
            } catch (RuntimeException | Error thrown) {
                failure = thrown;
            }
            if (wait != null) {
                return wait;
            }
            pending = null;
        }
        throw Failures.rethrow(failure);
    }

    private @Nullable Wait step() {
        Creation creation = top;
        if (creation == null) {
            return enter(wanted, asker);
        }
        Node[] dependencies = creation.node.dependencies;
        if (creation.argumentCount == dependencies.length) {
            return invoke(creation);
        }
        Node next = dependencies[creation.argumentCount];
        if (next.lifetime == Lifetime.ARGUMENT || next.lifetime == Lifetime.LOCAL) {
            deliver((next.lifetime == Lifetime.ARGUMENT ? given : creation.arguments)[next.slot]);
            return null;
        }
        return enter(next, creation);
    }

    private void absorb(Wait over) {
        if (awaiting == Awaiting.FACTORY) {
            Creation creation = Objects.requireNonNull(top);
            if (over.failure != null) {
                blame(creation, over.failure);
            } else {
                complete(creation, over.value);
            }
        } else if (awaiting == Awaiting.ANOTHER_MAKER) {
            failure = over.failure;
        }
    }

    private @Nullable Wait enter(Node node, Requester from) {
        Creation dependent = top != null ? top : waiter;
        ActiveScope scope = from.scope();
        if (node.lifetime.isContainerWide()) {
            return share(node, engine.home(node).store, null, dependent);
        }
        Creation holder = from instanceof Creation creation ? creation.holder : null;
        if (node.lifetime.needsScope()) {
            ActiveScope home = from.scopeFor(node);
            return share(node, home.store, home, dependent);
        }
        if (holder != null && top == null && (background || !from.isActive())) {
            holder = null;
        }
        Store store = scope != null ? scope.store : holder != null ? holder.store : engine.store;
        if (scope != null && top == null && waiter == null) {
            heldScope = store;
            store.enterFor(wanted);
        }
        Creation creation = newCreation(node, scope, store, holder, dependent);
        creation.checkOwnerIsOpen();
        Checks.beforeFactory(creation, waiter);
        if (node.forAsker) {
            if (scope != null && node.isCompanion()) {
                scope.askedLate = true;
            }
            if (served(top) instanceof Creation holdingResolver) {
                holdingResolver.exposed = true;
            }
            creation.arguments = new Object[] {node.isCompanion() ? new Background(served(top)) : served(top)};
        }
        push(creation);
        return null;
    }

    private @Nullable Wait share(Node node, Store store, @Nullable ActiveScope scope, @Nullable Creation dependent) {
        Object content = store.made(node);
        if (content == null) {
            Creation creation = newCreation(node, scope, store, null, dependent);
            Claim mine = new Claim(creation);
            creation.claim = mine;
            Engine home = creation.engine();
            if (scope == null) {
                home.timings.awaits(dependent, node);
            }
            content = store.claim(node, mine);
            if (content == mine) {
                if (scope == null) {
                    home.timings.begin(node);
                }
                if (scope != null
                        || (detached && home == engine)
                        || (caller == Caller.THREAD && !detached && home.threads.given == null)) {
                    push(creation);
                    return null;
                }
                Wait wait = join(mine, null);
                home.threads.maker().execute(() -> {
                    detached(home, node, creation).runAsync();
                });
                return wait;
            }
        }
        if (content == null) {
            throw ClosedException.cannotGet(node.key, scope != null);
        }
        if (content instanceof Claim other) {
            return join(other, dependent);
        }
        deliver(content);
        return null;
    }

    private Creation newCreation(
            Node node,
            @Nullable ActiveScope scope,
            Store store,
            @Nullable Creation holder,
            @Nullable Creation dependent) {
        Creation creation = new Creation(node, engine.home(node), scope, store, holder);
        creation.dependent = dependent;
        creation.depth = dependent == null ? 0 : dependent.depth + (top == null ? 1 : 0);
        Checks.depth(creation);
        return creation;
    }

    /** Who asked for what lies on this frame, looking through wrappers such as {@code Optional}. */
    private Requester served(@Nullable Creation frame) {
        Creation dependent = frame;
        while (dependent != null && dependent.node.declaration == null && dependent.claim == null) {
            dependent = dependent.below;
        }
        return dependent != null ? dependent : asker;
    }

    private void push(Creation creation) {
        creation.forAllCallers |= top != null && top.forAllCallers;
        creation.below = top;
        top = creation;
    }

    private void pop(Creation creation) {
        top = creation.below;
        // A factory may keep its resolver, which must not keep whoever happened to ask first.
        creation.below = null;
        creation.dependent = null;
    }

    private void deliver(Object instance) {
        if (top == null) {
            result = instance;
        } else {
            top.arguments[top.argumentCount++] = instance;
        }
    }

    private Wait join(Claim claim, @Nullable Creation dependent) {
        Wait wait = new Wait(this);
        claim.join(wait, dependent);
        return pause(wait, Awaiting.ANOTHER_MAKER, null, true);
    }

    private Wait pause(Wait wait, Awaiting what, @Nullable Store counting, boolean callerMayCancel) {
        awaiting = what;
        heldByWait = counting;
        if (counting != null) {
            counting.enter(wait);
        }
        if (callerMayCancel) {
            cancellable = wait;
            if (cancelled) {
                wait.cancel();
            }
        }
        return wait;
    }

    private @Nullable Wait invoke(Creation creation) {
        creation.checkOwnerIsOpen();
        if (creation.node.lifetime == Lifetime.LEASED) {
            return lease(creation, creation.arguments[0]);
        }
        creation.separateLocals();
        Code code = Objects.requireNonNull(creation.node.factory);
        Code.Style style = code.style();
        if (style == Code.Style.CONSTRUCTOR || (style == Code.Style.BLOCKING && caller == Caller.THREAD)) {
            Object instance;
            try {
                instance = engine.running.call(code, creation, creation.arguments);
            } catch (Throwable thrown) {
                blame(creation, thrown);
                return null;
            }
            complete(creation, instance);
            return null;
        }
        if (style == Code.Style.SUSPENDING && caller == Caller.COROUTINE) {
            awaiting = Awaiting.FACTORY;
            return new Wait(this, code.suspending(), creation, creation.arguments);
        }
        boolean callers = creation.holder == null || creation.isUnowned();
        Wait wait = pause(new Wait(this), Awaiting.FACTORY, creation.store, callers);
        if (style == Code.Style.ASYNC && caller == Caller.THREAD && !detached) {
            return wait.run(code, creation, creation.arguments);
        }
        return wait.launch(code, creation, creation.arguments, engine.threads.elastic(), !callers);
    }

    private @Nullable Wait lease(Creation creation, Object lender) {
        var borrow = Objects.requireNonNull(creation.node.declaration).borrow;
        if (caller == Caller.THREAD && borrow == null) {
            Lease<?> lease;
            try {
                lease = ((Pool<?>) lender).acquire();
            } catch (InterruptedException | RuntimeException thrown) {
                blame(creation, thrown);
                return null;
            }
            complete(creation, lease);
            return null;
        }
        CompletableFuture<? extends Lease<?>> lease;
        if (borrow == null) {
            lease = ((Pool<?>) lender).acquireAsync();
        } else {
            Running.Entered entered = engine.running.enter(creation);
            try {
                lease = borrow.apply(lender);
            } finally {
                entered.exit();
            }
        }
        if (lease.isDone() && !lease.isCompletedExceptionally()) {
            complete(creation, lease.join());
            return null;
        }
        Wait wait = new Wait(this).follow(lease);
        wait.onCancel(() -> lease.cancel(false));
        return pause(wait, Awaiting.FACTORY, creation.store, true);
    }

    private void blame(Creation creation, Throwable thrown) {
        if (cancelled && thrown instanceof CancellationException) {
            failure = thrown;
            return;
        }
        boolean interrupt = thrown instanceof InterruptedException;
        if (caller == Caller.THREAD
                && !detached
                && (interrupt || Thread.currentThread().isInterrupted())) {
            cancelled = true;
            failure = interrupted(thrown);
            return;
        }
        if (interrupt && caller == Caller.THREAD) {
            Thread.currentThread().interrupt();
        }
        failure = Failures.ofFactory(creation, thrown);
    }

    private void complete(Creation creation, @Nullable Object returned) {
        if (returned == null) {
            throw Failures.ofNull(creation);
        }
        Object instance = returned;
        if (creation.node.lifetime == Lifetime.LEASED) {
            creation.resource = returned;
            instance = ((Lease<?>) returned).get();
        }
        unkept = creation.finish(engine.ownership.adopt(creation, instance));
        if (creation.node.wraps && !creation.node.key.rawType().isInstance(instance)) {
            throw Failures.ofWrongType(creation, instance);
        }
        handOver(creation, instance);
        pop(creation);
        creation.checkOwnerIsOpen();
        deliver(creation.node.lifetime == Lifetime.POOLED ? new PooledItems.Item(instance, unkept) : instance);
    }

    /** What goes with the result, to a pool or the caller, stays in {@link #unkept}. So does all if this throws. */
    private void handOver(Creation creation, Object instance) {
        if (creation.claim != null) {
            Handover.ofShared(creation.claim, instance, unkept);
        } else if (unkept.isEmpty() || creation.node.lifetime == Lifetime.POOLED) {
            return;
        } else if (creation.holder == creation) {
            Handover.toCaller(creation, instance, unkept);
            return;
        } else {
            Handover.ofPart(creation, unkept, served(creation.below), cancelled);
        }
        unkept = List.of();
    }

    private @Nullable Wait unwind(Throwable cause) {
        Creation creation = top;
        if (creation != null && creation.node.eager && !cancelled) {
            creation.engine().startup.failIfUnderWay(cause);
        }
        List<Owned> orphans = unkept.isEmpty() && creation != null ? creation.finish(null) : unkept;
        unkept = List.of();
        if (!orphans.isEmpty()) {
            Store store = creation == null ? engine.store : creation.store;
            Wait wait = pause(new Wait(this), Awaiting.CLEANUP, store, false);
            CompletableFuture<?> cleanup =
                    Teardown.ofOrphans(engine, orphans, cause).runAsync();
            store.noteCleanup(cleanup);
            return wait.follow(cleanup);
        }
        if (creation != null) {
            pop(creation);
            if (creation.claim != null) {
                creation.claim.giveUp(cancelled ? null : cause);
            }
        }
        return null;
    }
}
