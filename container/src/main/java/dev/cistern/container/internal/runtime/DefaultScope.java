package dev.cistern.container.internal.runtime;

import dev.cistern.container.Key;
import dev.cistern.container.Outcome;
import dev.cistern.container.Scope;
import dev.cistern.container.internal.Access;
import dev.cistern.container.internal.declare.BindingKind;
import dev.cistern.container.internal.graph.Node;
import dev.cistern.container.internal.graph.Problem;
import dev.cistern.pool.internal.support.ThreadContext;
import dev.cistern.pool.internal.support.WorkScope;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** A scope's state, and who gets to close it. The closing itself is {@link ScopeTeardown}. */
public final class DefaultScope extends Owner implements Scope, WorkScope {
    private static final int DEEPEST = 100;

    private final DefaultContainer container;
    private final int depth;
    private final Owner parent;
    private final OpenScopes siblings;
    private final @Nullable Object name;
    private Collection<Object> handed = List.of();

    /** An object here has jobs, or asked for another without waiting, so the order of making is not the order to close in. */
    volatile boolean askedLate;

    /** Code that closing does not wait for may still use its leased items. */
    volatile boolean leasesInUse;

    /** Set for the scope of a span, which has no user to close it. */
    @Nullable
    Runnable endSpan;

    /** Set before its block begins, and so before any code can ask. */
    private boolean runsBlock;

    private @Nullable Object transactionsAround;

    private volatile boolean closed;

    /** Its coroutine has had its time to end, which was that of the nested ones too. */
    private volatile boolean overdue;

    // Links in the parent's OpenScopes.
    @Nullable
    DefaultScope older;

    @Nullable
    DefaultScope newer;

    // Guarded by the store.
    private Outcome outcome = Access.get().cancelled();
    private boolean failed;
    private boolean completed;
    private boolean closing;
    private boolean aborted;
    private boolean hadChildren;
    private boolean workOver;
    private @Nullable Participants participants;
    private @Nullable Runnable canceller;
    private @Nullable CompletableFuture<Void> whenClosed;

    DefaultScope(Owner parent, OpenScopes siblings, @Nullable Object name) {
        super(parent.container().graph.scopeSlots);
        this.siblings = siblings;
        this.name = name;
        this.container = parent.container();
        this.parent = parent;
        this.depth = parent instanceof DefaultScope outer ? outer.depth + 1 : 1;
        if (depth > DEEPEST) {
            throw new IllegalStateException("Cannot open a scope: scopes may nest at most " + DEEPEST + " deep.");
        }
    }

    @Override
    public DefaultContainer container() {
        return container;
    }

    @Override
    public DefaultScope scope() {
        return this;
    }

    @Override
    boolean isActive() {
        return !closed;
    }

    /** Puts the values in their slots, before anybody else sees this scope. */
    void hand(Map<Key<?>, Object> values) {
        values.forEach((key, value) -> {
            Node bound = container.graph.scopeValues.contains(key) ? container.graph.bound(key) : null;
            Node node = bound == null ? null : bound.base();
            if (node == null || (node.kind == BindingKind.HANDED && node.per != null && !node.per.equals(name))) {
                throw Problem.notHandedHere(key, node == null ? null : node.per).toException();
            }
            // Otherwise an override has bound the key, and wins.
            if (node.kind == BindingKind.HANDED) {
                store.put(node, value);
            }
        });
        handed = values.values();
        handed.forEach(container.ownership::exempt);
    }

    /** Which of this and its ancestors keeps the node's instance, or null if none can. */
    @Nullable
    DefaultScope keeperOf(Node node) {
        if (node.kind == BindingKind.SCOPED && node.per == null) {
            return this;
        }
        for (DefaultScope scope = this; scope != null; scope = scope.parent.scope()) {
            if (node.kind == BindingKind.SCOPED ? Objects.equals(node.per, scope.name) : scope.store.isTaken(node)) {
                return scope;
            }
        }
        return node.kind == BindingKind.LEASED ? this : null;
    }

    @Override
    public void complete() {
        synchronized (store) {
            if (closing) {
                throw new ClosedException("Cannot complete the scope: it has ended, with the outcome " + outcome + ".");
            }
            if (!failed) {
                outcome = Access.get().outcomeOf(null);
                completed = true;
            }
        }
    }

    @Override
    public void fail(Throwable cause) {
        Objects.requireNonNull(cause, "cause");
        synchronized (store) {
            if (!closing && !failed) {
                failed = true;
                outcome = Access.get().outcomeOf(cause);
            }
        }
    }

    @Override
    public void close() {
        AbstractResolver running = container.currentCaller.current();
        boolean inside = running != null && running.isActive() && WorkScope.isWithin(running.scope(), this);
        if (inside && (running != this || isClosing())) {
            // The caller is a factory, a hook or a nested scope's block, and closing waits for those.
            closeUnobserved(false);
        } else {
            usersTeardown(ResumableTask.Caller.THREAD, null).runUninterruptibly();
        }
    }

    @Override
    public CompletableFuture<Void> closeAsync() {
        return usersTeardown(ResumableTask.Caller.FUTURE, null).runAsync().thenApply(unused -> null);
    }

    /** Closes after a block, whose outcome it takes. */
    public Object end(@Nullable Throwable thrown, ResumableTask.Caller caller) {
        return endAtOnce(thrown) ? this : teardownAfterBlock(thrown, caller).advance(null);
    }

    void endBlocking(@Nullable Throwable thrown) {
        if (!endAtOnce(thrown)) {
            teardownAfterBlock(thrown, ResumableTask.Caller.THREAD).runUninterruptibly();
        }
    }

    /** Closes in one step a scope that has nothing to close and nobody to tell, which takes a fraction of a teardown. */
    private boolean endAtOnce(@Nullable Throwable thrown) {
        synchronized (store) {
            if (closing
                    || aborted
                    || hadChildren
                    || whenClosed != null
                    || participants != null
                    || !store.endIfEmpty()) {
                return false;
            }
            outcome = failed ? outcome : Access.get().outcomeOf(thrown);
            closing = true;
            closed = true;
        }
        leaveSiblings();
        return true;
    }

    @Override
    boolean admit(DefaultScope nested) {
        synchronized (store) {
            hadChildren = true;
            if (closed) {
                return false;
            }
        }
        return super.admit(nested);
    }

    private void leaveSiblings() {
        siblings.remove(this);
        if (!handed.isEmpty()) {
            handed.forEach(container.ownership::forget);
        }
    }

    private ScopeTeardown teardownAfterBlock(@Nullable Throwable thrown, ResumableTask.Caller caller) {
        synchronized (store) {
            if (!closing && !failed) {
                outcome = Access.get().outcomeOf(thrown);
            }
            completed = thrown == null && !failed;
            return usersTeardown(caller, thrown);
        }
    }

    /** Tells a user who takes the work for a success, once, if the hooks were told otherwise. */
    private ScopeTeardown usersTeardown(ResumableTask.Caller caller, @Nullable Throwable primary) {
        synchronized (store) {
            ScopeTeardown teardown = teardown(caller, primary);
            if (aborted && completed && outcome.isCancelled()) {
                completed = false;
                ClosedException cut = new ClosedException(
                        "The scope was closed as cancelled while it was in use, because its parent closed.");
                teardown.fail(cut, cut);
            }
            return teardown;
        }
    }

    /** The work of closing, or for all but the first closer, of waiting for that. */
    private ScopeTeardown teardown(ResumableTask.Caller caller, @Nullable Throwable primary) {
        synchronized (store) {
            boolean first = !closing;
            closing = true;
            return new ScopeTeardown(this, caller, outcome, primary, first);
        }
    }

    public void onCancel(Runnable cancel) {
        synchronized (store) {
            blockBegins();
            if (!aborted) {
                canceller = cancel;
                return;
            }
        }
        cancel.run();
    }

    /** Ends this because its parent is closing. A coroutine is cancelled, and gets some time to close it itself. */
    void abort() {
        Runnable cancel;
        synchronized (store) {
            if (closing || aborted) {
                return;
            }
            aborted = true;
            outcome = failed ? outcome : Access.get().cancelled();
            cancel = canceller;
        }
        if (cancel == null) {
            closeUnobserved(true);
            return;
        }
        cancel.run();
        if (parent instanceof DefaultScope outer && outer.overdue) {
            closeOverdue();
        } else {
            container.tasks.within(whenClosed(), container.closeTimeout, false).thenRun(this::closeOverdue);
        }
    }

    private void closeOverdue() {
        overdue = true;
        closeUnobserved(true);
    }

    private void closeUnobserved(boolean underItsUser) {
        ScopeTeardown teardown = teardown(ResumableTask.Caller.FUTURE, null);
        if (underItsUser && teardown.first) {
            markLeasesInUse();
        }
        Failures.logIfFails(teardown.runAsync(), "A hook failed in a scope that nobody was waiting to close.");
    }

    /** Has the leased items that this scope can reach destroyed, not lent again, when their scopes close. */
    void markLeasesInUse() {
        for (DefaultScope scope = this; scope != null; scope = scope.parent.scope()) {
            scope.leasesInUse = true;
        }
    }

    /** Null if it is closed. */
    @Nullable
    CompletableFuture<Void> whenClosed() {
        synchronized (store) {
            if (!closed && whenClosed == null) {
                whenClosed = new CompletableFuture<>();
            }
            return closed ? null : whenClosed;
        }
    }

    CompletableFuture<Void> whenClosedOrNow() {
        return Objects.requireNonNullElseGet(whenClosed(), () -> CompletableFuture.completedFuture(null));
    }

    /** Closes the scope of a span, whose only work is the container's. */
    CompletableFuture<Void> closeAfter(@Nullable Throwable thrown) {
        return teardownAfterBlock(thrown, ResumableTask.Caller.FUTURE)
                .runAsync()
                .thenApply(unused -> null);
    }

    void markClosed() {
        CompletableFuture<Void> awaited;
        synchronized (store) {
            closed = true;
            canceller = null;
            awaited = whenClosed;
        }
        leaveSiblings();
        if (awaited != null) {
            awaited.complete(null);
        }
    }

    boolean isClosing() {
        synchronized (store) {
            return closing;
        }
    }

    @Override
    public @Nullable WorkScope outer() {
        return parent.scope();
    }

    @Override
    public boolean runsBlock() {
        return runsBlock;
    }

    /** Must be called on the block's thread. */
    void blockBegins() {
        runsBlock = true;
        transactionsAround = ThreadContext.transactionsAroundBlock();
    }

    @Override
    public @Nullable Object transactionsAround() {
        return transactionsAround;
    }

    @Override
    public boolean isNamed() {
        return name != null;
    }

    /** Whether it is a span, or a session that the asker's scope lies in. Its objects then serve many units of work. */
    boolean outlivesWorkOf(@Nullable DefaultScope asker) {
        return asker != this && (endSpan != null || (name != null && !runsBlock));
    }

    @Override
    public boolean isUsedByHand() {
        synchronized (store) {
            return !runsBlock && !hadChildren && !closing;
        }
    }

    @Override
    public boolean isOpen() {
        return !closed;
    }

    @Override
    public boolean hasParticipants() {
        synchronized (store) {
            return participants != null;
        }
    }

    @Override
    public @Nullable Participant participant(Object key) {
        synchronized (store) {
            return participants == null ? null : participants.byKey.get(key);
        }
    }

    @Override
    public @Nullable Participant join(Object key, Supplier<Participant> make) {
        synchronized (store) {
            if (!workOver && !closed) {
                participants = Objects.requireNonNullElseGet(participants, Participants::new);
                return participants.byKey.computeIfAbsent(key, unused -> make.get());
            }
            if (!aborted) {
                return null;
            }
        }
        Participants late = new Participants();
        late.byKey.put(key, make.get());
        late.end(Access.get().cancelled(), false);
        return late.byKey.get(key);
    }

    @Override
    public @Nullable CompletableFuture<?> settle(boolean forGood) {
        Participants due;
        Outcome soFar;
        synchronized (store) {
            soFar = failed || aborted ? outcome : Access.get().outcomeOf(null);
            due = takeParticipants(forGood);
        }
        return due == null ? null : due.endOn(container.tasks.own, soFar, false);
    }

    @Nullable
    Participants takeParticipants(boolean forGood) {
        synchronized (store) {
            Participants taken = participants;
            participants = null;
            workOver |= forGood;
            return taken;
        }
    }
}
