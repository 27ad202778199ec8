package dev.cistern.container.internal.runtime;

import dev.cistern.container.Lifespan;
import dev.cistern.container.internal.declare.BindingKind;
import dev.cistern.container.internal.declare.UserCode;
import dev.cistern.container.internal.graph.Node;
import dev.cistern.pool.Lease;
import dev.cistern.pool.internal.support.ThreadContext;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * One request, and the only resolver there is. It walks the graph with a stack of {@link Frame}s of its own, so depth
 * costs no thread stack and it can pause anywhere. Each turn of its loop enters a dependency, runs the factory on top, or
 * after a failure drops the top frame and closes what that leaves without an owner.
 *
 * <p>A singleton is made on this stack only if that cannot hurt others who want it: for a thread, when the container has
 * no executor. Otherwise it goes to a <em>detached</em> request, which is the container's and has no caller to cancel
 * it, and this one waits like anybody else.
 */
final class Request extends ResumableTask {
    private enum Awaiting {
        ANOTHER_MAKER,
        TURN,
        FACTORY,
        CLEANUP
    }

    /**
     * What a provider or factory adds to a request.
     *
     * @param arguments those of the call, if it is to a factory
     * @param onResult lets a lazy value keep its first result
     */
    @SuppressWarnings("ArrayRecordComponent") // Calls are never compared.
    record Call(Object[] arguments, UnaryOperator<Object> onResult) {
        Call {
            for (Object argument : arguments) {
                Objects.requireNonNull(argument, "A factory's argument must not be null.");
            }
        }
    }

    private final AbstractResolver asker;
    private final Node wanted;

    /** The unfinished frame whose factory made this request. */
    private final @Nullable Frame waiter;

    /** Asked by a job that a factory started, which is not part of that factory's run. */
    private final boolean background;

    @Nullable
    Call call;

    /** The result of the factory that a shortcut ran last. */
    private @Nullable Suspension retraced;

    private boolean detached;

    /** Where a detached request goes on, if not on the container's usual executor. */
    private @Nullable Executor starter;

    private @Nullable Frame top;
    private @Nullable Object result;
    private @Nullable Throwable failure;
    private Awaiting awaiting = Awaiting.FACTORY;

    /** Made, but kept by nobody: closed if this fails, and the caller's if it succeeds. */
    private List<Owned> unkept = List.of();

    /** Its entry in its owner's record, if it is for a factory object, which takes no slot that would show it. */
    private InFlight.@Nullable Entry listed;

    /** The entry of its present wait, and the record that has it. */
    private InFlight.@Nullable Entry waiting;

    private @Nullable InFlight waitingIn;

    /** Set once it has needed an object of a lifespan. */
    private @Nullable SpanChoice spans;

    private volatile boolean cancelled;
    private volatile @Nullable Suspension cancellable;

    Request(AbstractResolver asker, Node wanted, @Nullable Frame waiter, Caller caller, boolean background) {
        super(asker.container(), caller);
        this.asker = asker;
        this.wanted = wanted;
        this.waiter = waiter;
        this.background = background;
    }

    /** A request of the container's own. It must run on {@link Tasks#maker()}, or on the thread that starts. */
    static Request detached(DefaultContainer container, Node wanted, @Nullable Frame begun) {
        Caller caller = container.tasks.given == null ? Caller.THREAD : Caller.FUTURE;
        Request request = new Request(container, wanted, null, caller, false);
        request.detached = true;
        request.top = begun;
        return request;
    }

    /** Makes a singleton during a parallel start. It must run on {@code starter}, which gets the constructors. */
    static Request detachedOn(Executor starter, DefaultContainer container, Node wanted) {
        Request request = detached(container, wanted, null);
        request.caller = Caller.FUTURE;
        request.starter = starter;
        return request;
    }

    /** Takes over from a fast path, with the frames that it would have had by now. */
    static Request after(Bailout bailout, AbstractResolver asker, Caller caller) {
        Request request = new Request(asker, bailout.frames.getFirst().node(), null, caller, false);
        request.retrace(bailout);
        return request;
    }

    private void retrace(Bailout bailout) {
        DefaultScope scope = asker.scope();
        InstanceStore store = scope == null ? container.store : scope.store;
        InFlight.Entry entry = new InFlight.Entry(wanted);
        entry.afterFastPath = true;
        listed = store.add(entry);
        for (Bailout.Step step : bailout.frames) {
            push(newFrame(step.node(), scope, store, top == null ? null : top.holder, top));
            for (Object argument : step.arguments()) {
                if (argument != null) {
                    deliver(argument);
                }
            }
        }
        if (bailout.ran) {
            after(bailout.returned, bailout.thrown);
        }
    }

    /** Takes over the frame of a {@link ScopedPath}, which has its claim. */
    static Request finishing(Frame frame, Caller caller) {
        Request request = new Request(Objects.requireNonNull(frame.scope()), frame.node, null, caller, false);
        request.top = frame;
        return request;
    }

    /** Says that the factory on top has already run. */
    Request after(@Nullable Object returned, @Nullable Throwable thrown) {
        retraced = new Suspension(this);
        retraced.settle(returned, thrown);
        return this;
    }

    @Override
    void dispatch(Runnable next) {
        (starter != null ? starter : detached ? container.tasks.maker() : container.tasks.own).execute(next);
    }

    @Override
    void abandon(Suspension suspension) {
        cancel();
        super.abandon(suspension);
    }

    @Override
    void discardResult() {
        CloseSequence.ofOrphans(container, unkept, new CancellationException());
    }

    /** Runs it so that the end of its future withdraws it. */
    CompletableFuture<Object> runCancellably() {
        CompletableFuture<Object> future = runAsync();
        if (!future.isDone()) {
            future.whenComplete((value, thrown) -> cancel());
        }
        return future;
    }

    /** Withdraws the request. Any thread may call this. */
    private void cancel() {
        cancelled = true;
        Suspension suspension = cancellable;
        if (suspension != null) {
            suspension.cancel();
        }
    }

    @Override
    Object advance(@Nullable Suspension over) {
        InFlight.Entry waited = waiting;
        InFlight waitedIn = waitingIn;
        waiting = null;
        Object step = null;
        try {
            step = run(over);
            return step;
        } finally {
            if (waited != null) {
                Objects.requireNonNull(waitedIn).remove(waited);
            }
            if (listed != null && !(step instanceof Suspension)) {
                DefaultScope scope = asker.scope();
                (scope == null ? container : scope).store.remove(listed);
            }
        }
    }

    private Object run(@Nullable Suspension over) {
        Suspension pending = over != null ? over : retraced;
        retraced = null;
        while (true) {
            Suspension suspension = null;
            try {
                if (pending != null) {
                    absorb(pending);
                } else if (failure != null) {
                    if (top == null && unkept.isEmpty()) {
                        break;
                    }
                    suspension = unwind(failure);
                } else if (cancelled) {
                    failure = new CancellationException("The request for " + wanted.key + " was cancelled.");
                } else if (result != null) {
                    return call == null ? result : call.onResult.apply(result);
                } else {
                    suspension = step();
                }
            } catch (RuntimeException | Error thrown) {
                failure = thrown;
            }
            if (suspension != null) {
                return suspension;
            }
            pending = null;
        }
        throw Failures.rethrow(failure);
    }

    private @Nullable Suspension step() {
        Frame frame = top;
        if (frame == null) {
            return enter(wanted, asker);
        }
        if (frame.leasesToTake > 0) {
            return enter(frame.node.leases[frame.node.leases.length - frame.leasesToTake], frame);
        }
        if (frame.hasNothingToWorkOn()) {
            complete(frame, UserCode.ABSENT);
            return null;
        }
        Node[] dependencies = frame.node.dependencies;
        if (frame.argumentCount == dependencies.length) {
            return invoke(frame);
        }
        Node next = dependencies[frame.argumentCount];
        if (next.isPlaceholder()) {
            Object[] values =
                    next.source == Node.Source.ARGUMENT ? Objects.requireNonNull(call).arguments : frame.arguments;
            deliver(next.source == Node.Source.KEY ? next.key : values[next.slot]);
            return null;
        }
        return enter(next, frame);
    }

    private void absorb(Suspension over) {
        if (awaiting == Awaiting.FACTORY) {
            Frame frame = Objects.requireNonNull(top);
            if (over.failure != null) {
                blame(frame, over.failure);
            } else {
                complete(frame, over.value);
            }
        } else if (awaiting == Awaiting.ANOTHER_MAKER) {
            failure = over.failure;
        }
    }

    private @Nullable Suspension enter(Node node, AbstractResolver from) {
        Frame dependent = top != null ? top : waiter;
        DefaultScope scope = from.scope();
        if (node.kind.isContainerWide()) {
            return share(node, null, dependent, scope);
        }
        Frame holder = from instanceof Frame frame ? frame.holder : null;
        if (node.kind.needsScope()) {
            if (node.per instanceof Lifespan lifespan) {
                spans = Objects.requireNonNullElseGet(spans, SpanChoice::new);
                return share(node, spans.scopeFor(node, lifespan, from), dependent, scope);
            }
            return share(node, from.scopeFor(node), dependent, scope);
        }
        if (holder != null && top == null && (background || !from.isActive())) {
            holder = null;
        }
        InstanceStore store = scope != null ? scope.store : holder != null ? holder.store : container.store;
        // A singleton's job is not waited for here: it is cancelled and joined before what it has asked for closes.
        if (top == null && waiter == null && (scope != null || !(background || node.forAsker))) {
            listed = store.add(new InFlight.Entry(wanted));
        }
        Frame frame = newFrame(node, scope, store, holder, dependent);
        checkOwnerIsOpen(frame);
        RuntimeChecks.beforeFactory(frame, waiter);
        if (node.forAsker) {
            if (scope != null && node.isCompanion()) {
                scope.askedLate = true;
            }
            if (served(top) instanceof Frame holdingResolver) {
                holdingResolver.exposed = true;
            }
            frame.arguments = new Object[] {node.isCompanion() ? new JobResolver(served(top)) : served(top)};
        }
        push(frame);
        return null;
    }

    /** Gets an instance that {@code keeper} keeps, or with null the container. */
    private @Nullable Suspension share(
            Node node, @Nullable DefaultScope keeper, @Nullable Frame dependent, @Nullable DefaultScope askedFrom) {
        DefaultContainer home = container.home(node);
        InstanceStore store = keeper == null ? home.store : keeper.store;
        Object content = store.made(node);
        if (content == null) {
            Frame frame = newFrame(node, keeper, store, null, dependent);
            frame.askedFrom = askedFrom;
            frame.forAllCallers = keeper == null || keeper.outlivesWorkOf(askedFrom);
            frame.claim = new Claim(frame);
            if (keeper == null) {
                home.timings.awaits(dependent, node);
                if (!detached || home != container || wanted.kind == BindingKind.POOLED) {
                    home.startup.noteDemand(node, caller == Caller.THREAD ? null : waiter);
                }
            }
            content = store.claim(frame.claim);
            if (content == frame.claim) {
                return begin(frame, frame.claim);
            }
        }
        if (content instanceof Claim other) {
            return join(other, dependent);
        }
        if (content != null) {
            deliver(content);
        } else if (keeper == null || keeper.endSpan == null) {
            throw ClosedException.cannotGet(node.key, keeper != null);
        }
        // Otherwise its span has just ended, and the next turn finds a new one.
        return null;
    }

    /** Makes what it has claimed, on this stack or in a detached request. */
    private @Nullable Suspension begin(Frame frame, Claim claim) {
        DefaultContainer home = frame.container();
        if (frame.scope() == null) {
            home.timings.begin(frame.node);
        }
        if (frame.scope() != null
                || (detached && home == container)
                || (caller == Caller.THREAD && !detached && home.tasks.given == null)) {
            push(frame);
            return null;
        }
        Suspension suspension = join(claim, null);
        home.tasks.maker().execute(() -> {
            detached(home, frame.node, frame).runAsync();
        });
        return suspension;
    }

    private Frame newFrame(
            Node node,
            @Nullable DefaultScope scope,
            InstanceStore store,
            @Nullable Frame holder,
            @Nullable Frame dependent) {
        Frame frame = new Frame(node, container.home(node), scope, store, holder);
        frame.dependent = dependent;
        frame.depth = dependent == null ? 0 : dependent.depth + (top == null ? 1 : 0);
        RuntimeChecks.depth(frame);
        return frame;
    }

    /** Who asked for what lies on this frame, looking through wrappers such as {@code Optional}. */
    private AbstractResolver served(@Nullable Frame frame) {
        Frame dependent = frame;
        while (dependent != null && dependent.node.declaration == null && dependent.claim == null) {
            dependent = dependent.below;
        }
        return dependent != null ? dependent : asker;
    }

    private void push(Frame frame) {
        frame.forAllCallers |= top != null && top.forAllCallers;
        frame.below = top;
        top = frame;
    }

    private void pop(Frame frame) {
        top = frame.below;
        // A factory may keep its resolver, which must not keep whoever happened to ask first.
        frame.below = null;
        frame.dependent = null;
        frame.askedFrom = null;
    }

    private void deliver(Object instance) {
        if (top == null) {
            result = instance;
        } else if (top.leasesToTake > 0) {
            top.leasesToTake--;
        } else {
            top.arguments[top.argumentCount++] = instance;
        }
    }

    private Suspension join(Claim claim, @Nullable Frame dependent) {
        Suspension suspension = new Suspension(this);
        claim.join(suspension, dependent);
        return pause(suspension, Awaiting.ANOTHER_MAKER, null, true);
    }

    private Suspension pause(Suspension suspension, Awaiting what, @Nullable InFlight record, boolean callerMayCancel) {
        awaiting = what;
        if (record != null) {
            waitingIn = record;
            waiting = record.add(InFlight.Entry.waitingOn(suspension, top == null ? wanted : top.node));
        }
        if (callerMayCancel) {
            cancellable = suspension;
            if (cancelled) {
                suspension.cancel();
            }
        }
        return suspension;
    }

    /** One that has had to begin a span anew finishes its work in that one, so that spans which end at once cannot starve it. */
    private void checkOwnerIsOpen(Frame frame) {
        if (spans == null || !spans.hasRetried || !frame.isInSpan()) {
            frame.checkOwnerIsOpen();
        }
    }

    private @Nullable Suspension invoke(Frame frame) {
        checkOwnerIsOpen(frame);
        if (frame.node.kind == BindingKind.LEASED) {
            return lease(frame, frame.arguments[0]);
        }
        Suspension turn = detached && starter == null ? container.startup.awaitTurn(frame, this) : null;
        if (turn != null) {
            return pause(turn, Awaiting.TURN, frame.store, false);
        }
        frame.trimArguments();
        UserCode code = frame.node.factory != null ? frame.node.factory : BuiltInCode.FACTORY;
        if (code instanceof UserCode.Constructor || (code instanceof UserCode.Blocking && caller == Caller.THREAD)) {
            Object instance;
            try {
                instance = container.currentCaller.call((UserCode.Plain) code, frame, frame.arguments);
            } catch (Throwable thrown) {
                blame(frame, thrown);
                return null;
            }
            complete(frame, instance);
            return null;
        }
        // In the caller's coroutine it would be in the caller's transaction.
        if (code instanceof UserCode.Suspending suspending
                && caller == Caller.COROUTINE
                && !(frame.forAllCallers && ThreadContext.mayBeInTransaction())) {
            awaiting = Awaiting.FACTORY;
            return new Suspension(this, suspending.launcher, frame, frame.arguments);
        }
        boolean callers = frame.holder == null || frame.isUnowned();
        Suspension suspension = pause(new Suspension(this), Awaiting.FACTORY, frame.store, callers);
        if (code instanceof UserCode.Async async && caller == Caller.THREAD && !detached) {
            return suspension.run(async, frame, frame.arguments);
        }
        return suspension.launch(code, frame, frame.arguments, container.tasks.own, !callers);
    }

    private @Nullable Suspension lease(Frame frame, Object lender) {
        CompletableFuture<? extends Lease<?>> lease;
        try {
            lease = Leasing.borrow(frame, lender, caller == Caller.THREAD);
        } catch (InterruptedException | RuntimeException thrown) {
            blame(frame, thrown);
            return null;
        }
        if (lease.isDone() && !lease.isCompletedExceptionally()) {
            complete(frame, lease.join());
            return null;
        }
        Suspension suspension = new Suspension(this).follow(lease);
        suspension.onCancel(() -> lease.cancel(false));
        return pause(suspension, Awaiting.FACTORY, frame.store, true);
    }

    private void blame(Frame frame, Throwable thrown) {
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
        failure = Failures.ofFactory(frame, thrown);
    }

    private void complete(Frame frame, @Nullable Object returned) {
        if (returned == null && (!frame.node.mayBeAbsent || frame.node.wraps)) {
            throw Failures.ofNull(frame);
        }
        Object instance = returned == null ? UserCode.ABSENT : returned;
        if (frame.node.kind == BindingKind.LEASED) {
            frame.resource = instance;
            instance = ((Lease<?>) instance).get();
        }
        unkept = frame.finish(container.ownership.adopt(frame, instance));
        if (frame.node.wraps
                && instance != UserCode.ABSENT
                && !frame.node.key.rawType().isInstance(instance)) {
            throw Failures.ofWrongType(frame, instance);
        }
        handOver(frame, instance);
        pop(frame);
        frame.endTurn();
        if (spans == null || frame.claim == null || !frame.isInSpan()) {
            checkOwnerIsOpen(frame);
        } else if (!spans.hasRetried && frame.isInEndedSpan()) {
            // The span is asked only once: it may end at any moment, and the frame that could be retried is gone.
            spans.hasRetried = true;
            return;
        }
        deliver(frame.node.kind == BindingKind.POOLED ? new PoolBinding.Item(instance, unkept) : instance);
    }

    /** What goes with the result, to a pool or the caller, stays in {@link #unkept}. So does all if this throws. */
    private void handOver(Frame frame, Object instance) {
        if (frame.claim != null) {
            Handover.ofShared(frame.claim, instance, unkept);
        } else if (unkept.isEmpty() || frame.node.kind == BindingKind.POOLED) {
            return;
        } else if (frame.holder == frame) {
            Handover.toCaller(frame, instance, unkept);
            return;
        } else {
            // An Optional that the caller asked for holds its content, though the container derives it.
            Frame below = frame.below;
            Handover.ofPart(frame, unkept, below != null && below == frame.holder ? below : served(below), cancelled);
        }
        unkept = List.of();
    }

    private @Nullable Suspension unwind(Throwable cause) {
        Frame frame = top;
        if (frame != null && frame.node.eager && !cancelled) {
            frame.container().startup.failIfUnderWay(cause);
        }
        List<Owned> orphans = unkept.isEmpty() && frame != null ? frame.finish(null) : unkept;
        unkept = List.of();
        if (!orphans.isEmpty()) {
            InstanceStore store = frame == null ? container.store : frame.store;
            Suspension suspension = pause(new Suspension(this), Awaiting.CLEANUP, store, false);
            CompletableFuture<?> cleanup = CloseSequence.ofOrphans(container, orphans, cause);
            store.noteCleanup(Objects.requireNonNull(waiting), cleanup);
            return suspension.follow(cleanup);
        }
        if (frame != null) {
            pop(frame);
            frame.endTurn();
            if (spans != null
                    && frame.claim != null
                    && !cancelled
                    && cause instanceof ClosedException
                    && frame.isInEndedSpan()) {
                // It is made again, in a new span.
                spans.hasRetried = true;
                failure = null;
            }
            if (frame.claim != null) {
                frame.claim.giveUp(cancelled ? null : failure);
            }
        }
        return null;
    }
}
