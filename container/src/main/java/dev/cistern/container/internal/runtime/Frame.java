package dev.cistern.container.internal.runtime;

import dev.cistern.container.Key;
import dev.cistern.container.internal.declare.BindingKind;
import dev.cistern.container.internal.declare.UserCode;
import dev.cistern.container.internal.graph.Node;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One run of one binding's factory: a frame on a {@link Request}'s stack, and the resolver that the factory is given.
 * A factory may keep that resolver, and use it from any thread.
 */
final class Frame extends AbstractResolver {

    final Node node;
    private final DefaultContainer container;
    private final @Nullable DefaultScope scope;

    /** Counts this as under way, and refuses it once sealed: that of its scope, its pool or the container. */
    final InstanceStore store;

    /**
     * Outside a scope, the creation that the factory objects made here end up with: a singleton, a pooled item, or a
     * factory object that nobody retains. It may be this one. In a scope it is null, since the scope keeps them.
     */
    final @Nullable Frame holder;

    Object[] arguments;
    int argumentCount;

    /** The values of its node's locals, once its factory runs. */
    private Object[] locals = UserCode.NO_ARGUMENTS;

    /** How many factories wait in a call for this one. */
    int depth;

    /** The frame to return to. */
    @Nullable
    Frame below;

    /** The creation that waits for this one, on any thread. */
    @Nullable
    Frame dependent;

    /** For a shared instance, the scope that it was asked for in, which may be nested in the one that keeps it. */
    @Nullable
    DefaultScope askedFrom;

    /** How many of its node's ordered leases remain to be taken, before any dependency. */
    int leasesToTake;

    /** Set while its factory has the turn at start. */
    @Nullable
    StartTurns turn;

    /** Set for a shared instance, which others may be waiting for. */
    @Nullable
    Claim claim;

    /** What is closed in place of the instance: its lease, or the items of a pool. */
    @Nullable
    Object resource;

    /** False as long as it has needed nothing, and so cannot be part of a cycle. */
    boolean needsOthers;

    /** User code may have this as its resolver, and so reach it from other threads. Until then it needs no lock. */
    boolean exposed;

    /** It makes a singleton, a pooled item or an object of a span or session, or one of the dependencies that such a one has declared. */
    boolean forAllCallers;

    // Written under the lock. A stale read of finished is harmless: add checks again.
    private boolean finished;
    private @Nullable List<Owned> parts;
    private @Nullable List<Owned> companions;

    Frame(
            Node node,
            DefaultContainer container,
            @Nullable DefaultScope scope,
            InstanceStore store,
            @Nullable Frame holder) {
        this.node = node;
        this.container = container;
        this.scope = scope;
        this.store = store;
        this.holder = holder == null && scope == null ? this : holder;
        this.exposed = node.factory != null && !(node.factory instanceof UserCode.Constructor);
        this.forAllCallers = node.kind == BindingKind.POOLED;
        this.leasesToTake = scope != null && node.leases.length > 1 ? node.leases.length : 0;
        this.needsOthers = node.dependencies.length > 0;
        this.arguments = needsOthers ? new Object[node.dependencies.length] : UserCode.NO_ARGUMENTS;
    }

    @Override
    public DefaultContainer container() {
        return container;
    }

    @Override
    public @Nullable DefaultScope scope() {
        return scope;
    }

    @Override
    boolean isActive() {
        return !finished;
    }

    @Override
    boolean isApartFromCaller() {
        return forAllCallers;
    }

    @Override
    void noteAsked(Node wanted, boolean awaited) {
        needsOthers = true;
        // A node of another container, such as a short-lived child, must not be kept.
        if (wanted.origin().graph == container.home(wanted.origin()).graph) {
            container.observed.add(node, wanted.origin());
        }
        if (scope != null && (finished || !awaited)) {
            scope.askedLate = true;
        }
    }

    @Override
    public @Nullable Node lookUp(Class<?> type) {
        return locals.length == 0 ? super.lookUp(type) : null;
    }

    @Override
    public @Nullable Node lookUp(Key<?> key) {
        int local = locals.length == 0 ? -1 : node.locals.indexOf(key);
        return local < 0 ? super.lookUp(key) : PrivateNode.constant(key, locals[local]);
    }

    /** Takes the locals and the prerequisites out of the arguments, which leaves those that the factory is passed. */
    void trimArguments() {
        int count = node.locals.size();
        if (count > 0 || node.prerequisites > 0) {
            locals = Arrays.copyOf(arguments, count);
            arguments = Arrays.copyOfRange(arguments, count, arguments.length - node.prerequisites);
        }
    }

    /** Whether it is a hook or decorator of an instance that has turned out to be absent. */
    boolean hasNothingToWorkOn() {
        return node.mayBeAbsent && (node.wraps || node.starts) && argumentCount > 0 && arguments[0] == UserCode.ABSENT;
    }

    @Override
    @Nullable
    Node singleton() {
        if (holder == null || holder.node.kind != BindingKind.SINGLE) {
            return null;
        }
        return holder.node instanceof PrivateNode ? PrivateNode.keeperOf(holder.node) : holder.node;
    }

    /** Teardown makes nothing, apart from the wrappers that the container derives, such as a provider. */
    void checkOwnerIsOpen() {
        if (store.isSealed() && node.declaration != null && node.source != Node.Source.PRESENCE) {
            throw ownerClosed();
        }
    }

    boolean isInSpan() {
        return scope != null && scope.endSpan != null;
    }

    boolean isInEndedSpan() {
        return isInSpan() && store.isSealed();
    }

    void endTurn() {
        if (turn != null) {
            turn.release(this);
            turn = null;
        }
    }

    ClosedException ownerClosed() {
        return ClosedException.cannotGet(node.key, scope != null);
    }

    /** Whether nobody will retain the factory objects made here. */
    boolean isUnowned() {
        return holder != null && holder.node.kind == BindingKind.FACTORY;
    }

    /** Takes things to close after this instance, or before it. Returns false if it is too late for that. */
    synchronized boolean add(List<Owned> owned, boolean closeFirst) {
        if (finished) {
            return false;
        }
        if (closeFirst) {
            companions = joined(companions, owned);
        } else {
            parts = joined(parts, owned);
        }
        return true;
    }

    /** Ends the run, and returns what it leaves to close, with the first to close last. */
    List<Owned> finish(@Nullable Owned instance) {
        if (!exposed) {
            return finishAlone(instance);
        }
        synchronized (this) {
            return finishAlone(instance);
        }
    }

    private List<Owned> finishAlone(@Nullable Owned instance) {
        finished = true;
        arguments = UserCode.NO_ARGUMENTS;
        if (parts == null && companions == null) {
            return instance == null ? List.of() : List.of(instance);
        }
        List<Owned> all = joined(parts, instance == null ? List.of() : List.of(instance));
        if (companions != null) {
            companions.forEach(companion -> all.add(companion.orderedAs(node)));
        }
        parts = null;
        companions = null;
        return all;
    }

    private static List<Owned> joined(@Nullable List<Owned> list, List<Owned> more) {
        if (list == null && more instanceof ArrayList) {
            // Taken over, since copying at each level would make a long chain quadratic.
            return more;
        }
        List<Owned> all = list == null ? new ArrayList<>() : list;
        all.addAll(more);
        return all;
    }

    /** This node, the one that waits for it, and so on. */
    List<Node> dependents() {
        List<Node> path = new ArrayList<>();
        for (Frame step = this; step != null; step = step.dependent) {
            path.add(step.node);
        }
        return path;
    }

    /** The path from {@code start}, or else from the first request, through this to {@code end}. */
    List<Node> pathTo(Node end, @Nullable Frame start) {
        List<Node> path = new ArrayList<>(List.of(end));
        Frame step = this;
        for (; step != null && step != start; step = step.dependent) {
            path.add(step.node);
        }
        if (start != null) {
            path.add(start.node);
        }
        Collections.reverse(path);
        return path;
    }
}
