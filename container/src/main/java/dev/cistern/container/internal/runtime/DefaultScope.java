package dev.cistern.container.internal.runtime;

import com.google.errorprone.annotations.concurrent.GuardedBy;
import dev.cistern.container.Key;
import dev.cistern.container.Outcome;
import dev.cistern.container.Scope;
import dev.cistern.container.internal.Access;
import dev.cistern.container.internal.declare.BindingKind;
import dev.cistern.container.internal.graph.Node;
import dev.cistern.container.internal.graph.Problem;
import dev.cistern.container.internal.runtime.ResumableTask.Caller;
import dev.cistern.pool.internal.support.ThreadContext;
import dev.cistern.pool.internal.support.WorkScope;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** A scope's state, and who gets to close it. The monitor of its store guards that state. */
public final class DefaultScope extends Owner implements Scope, WorkScope {
    private enum Phase {
        OPEN,
        /** It has its first closer. Its objects can still be had until they close. */
        CLOSING,
        CLOSED
    }

    /** What its user has said of the work. */
    private enum Verdict {
        NONE,
        COMPLETED,
        /** It stands, whatever follows. */
        FAILED
    }

    /** How far its parent has gone in ending it. */
    private enum Abort {
        NONE,
        /** It has been told to end. A coroutine gets some time to close it itself. */
        ASKED,
        /** Its coroutine has had that time, which was that of the nested ones too. */
        OVERDUE
    }

    private static final int DEEPEST = 100;

    /** An object here has jobs, or asked for another without waiting, so the order of making is not the order to close in. */
    volatile boolean askedLate;

    /** Code that closing does not wait for may still use its leased items. */
    volatile boolean leasesInUse;

    /** Set for the scope of a span, which has no user to close it. */
    @Nullable
    Runnable endSpan;

    /** Set with {@link #endSpan}: whether a scope that is no span still uses this one. */
    @Nullable
    BooleanSupplier awaitsPlainUser;

    private final DefaultContainer container;
    private final int depth;
    private final Owner parent;
    private final OpenChildren<DefaultScope> siblings;
    private final @Nullable Object name;

    // Set before any other thread can know of it.
    private Collection<Object> handed = List.of();
    private boolean runsBlock;
    private @Nullable Object transactionsAround;

    /** Written under the monitor. Null stands for {@link Phase#OPEN}, which spares a new scope a volatile write. */
    private volatile @Nullable Phase phase;

    @GuardedBy("store")
    private Outcome outcome = Access.get().cancelled();

    @GuardedBy("store")
    private Verdict verdict = Verdict.NONE;

    @GuardedBy("store")
    private Abort abort = Abort.NONE;

    @GuardedBy("store")
    private boolean hadChildren;

    /** Null while there is none, and {@link Participants#REFUSED} once the work is over. */
    @GuardedBy("store")
    private @Nullable Participants participants;

    @GuardedBy("store")
    private @Nullable Runnable canceller;

    @GuardedBy("store")
    private @Nullable CompletableFuture<Void> whenClosed;

    DefaultScope(Owner parent, OpenChildren<DefaultScope> siblings, @Nullable Object name) {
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
        return phase != Phase.CLOSED;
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

    private Phase phase() {
        return Objects.requireNonNullElse(phase, Phase.OPEN);
    }

    boolean isClosing() {
        return phase() != Phase.OPEN;
    }

    @Override
    public void complete() {
        synchronized (store) {
            if (isClosing()) {
                throw new ClosedException("Cannot complete the scope: it has ended, with the outcome " + outcome + ".");
            }
            decide(null);
        }
    }

    @Override
    public void fail(Throwable cause) {
        Objects.requireNonNull(cause, "cause");
        synchronized (store) {
            decide(cause);
        }
    }

    /** Takes the user's word on the work: that it threw this, or with null that it succeeded. */
    @GuardedBy("store")
    private void decide(@Nullable Throwable thrown) {
        if (verdict != Verdict.FAILED) {
            verdict = thrown == null ? Verdict.COMPLETED : Verdict.FAILED;
            outcome = isClosing() ? outcome : Access.get().outcomeOf(thrown);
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
            closeForUser(Caller.THREAD, null).runUninterruptibly();
        }
    }

    @Override
    public CompletableFuture<Void> closeAsync() {
        return Failures.loggedIfUnread(
                closeForUser(Caller.FUTURE, null).runAsync(), "A hook failed as a scope closed.");
    }

    /** Closes after a coroutine's block, whose outcome it takes. Returns a suspension if that is not done yet. */
    public Object end(@Nullable Throwable thrown) {
        return endAtOnce(thrown) ? this : closeForUser(Caller.COROUTINE, thrown).advance(null);
    }

    void endBlocking(@Nullable Throwable thrown) {
        if (!endAtOnce(thrown)) {
            closeForUser(Caller.THREAD, thrown).runUninterruptibly();
        }
    }

    /** Closes the scope of a span, whose only work is the container's. */
    CompletableFuture<?> closeSpan(@Nullable Throwable thrown) {
        CloseSequence sequence;
        synchronized (store) {
            decide(thrown);
            sequence = beginClosing(Caller.FUTURE, container.tasks.scopeHooks(), new CloseReport(outcome, thrown));
        }
        return sequence.runAsync();
    }

    /** Takes a block's outcome. If there is nothing to close and nobody to tell, it also closes, at a fraction of the cost. */
    private boolean endAtOnce(@Nullable Throwable thrown) {
        synchronized (store) {
            decide(thrown);
            boolean unnoticed = abort == Abort.NONE && !hadChildren && whenClosed == null && participants == null;
            if (isClosing() || !unnoticed || !store.endIfEmpty()) {
                return false;
            }
            phase = Phase.CLOSED;
        }
        leaveSiblings();
        return true;
    }

    /** Tells a user who takes the work for a success, once, if the hooks were told otherwise. */
    private CloseSequence closeForUser(Caller caller, @Nullable Throwable thrown) {
        synchronized (store) {
            CloseReport report = new CloseReport(outcome, thrown);
            if (abort != Abort.NONE && verdict == Verdict.COMPLETED && outcome.isCancelled()) {
                verdict = Verdict.NONE;
                report.fail(new ClosedException(
                        "The scope was closed as cancelled while it was in use, because its parent closed."));
            }
            return beginClosing(caller, container.tasks.own, report);
        }
    }

    private void closeUnobserved(boolean underItsUser) {
        CloseSequence sequence;
        synchronized (store) {
            if (underItsUser && !isClosing()) {
                markLeasesInUse();
            }
            sequence = beginClosing(Caller.FUTURE, container.tasks.scopeHooks(), new CloseReport(outcome, null));
        }
        Failures.logIfFails(sequence.runAsync(), "A hook failed in a scope that nobody was waiting to close.");
    }

    /** The work of closing, or for all but the first closer, of waiting for that. */
    @GuardedBy("store")
    private CloseSequence beginClosing(Caller caller, Executor hooks, CloseReport report) {
        if (isClosing()) {
            return new CloseSequence(container, caller, new ScopeCloser.Follower(this), report);
        }
        phase = Phase.CLOSING;
        return new CloseSequence(container, caller, new ScopeCloser(this, hooks, caller == Caller.THREAD), report);
    }

    @Override
    boolean admit(DefaultScope nested) {
        synchronized (store) {
            hadChildren = true;
            if (!isActive()) {
                return false;
            }
        }
        return super.admit(nested);
    }

    /** Says that a coroutine runs its block, and how to cancel that. It must be called in that coroutine. */
    public void onCancel(Runnable cancel) {
        synchronized (store) {
            blockBegins();
            if (abort == Abort.NONE) {
                canceller = cancel;
                return;
            }
        }
        cancel.run();
    }

    /** Ends this because its parent is closing. */
    void abort() {
        Runnable cancel;
        synchronized (store) {
            if (isClosing() || abort != Abort.NONE) {
                return;
            }
            abort = Abort.ASKED;
            outcome = verdict == Verdict.FAILED ? outcome : Access.get().cancelled();
            cancel = canceller;
        }
        if (cancel == null) {
            closeUnobserved(true);
            return;
        }
        cancel.run();
        if (parent instanceof DefaultScope outer && outer.isOverdue()) {
            closeOverdue();
        } else {
            container.tasks.within(whenClosed(), container.closeTimeout, false).thenRun(this::closeOverdue);
        }
    }

    private boolean isOverdue() {
        synchronized (store) {
            return abort == Abort.OVERDUE;
        }
    }

    private void closeOverdue() {
        synchronized (store) {
            abort = Abort.OVERDUE;
        }
        closeUnobserved(true);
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
            if (isActive() && whenClosed == null) {
                whenClosed = new CompletableFuture<>();
            }
            return isActive() ? whenClosed : null;
        }
    }

    CompletableFuture<Void> whenClosedOrNow() {
        return Objects.requireNonNullElseGet(whenClosed(), () -> CompletableFuture.completedFuture(null));
    }

    void markClosed() {
        CompletableFuture<Void> awaited;
        synchronized (store) {
            phase = Phase.CLOSED;
            canceller = null;
            awaited = whenClosed;
        }
        leaveSiblings();
        if (awaited != null) {
            awaited.complete(null);
        }
    }

    private void leaveSiblings() {
        siblings.remove(this);
        if (!handed.isEmpty()) {
            handed.forEach(container.ownership::forget);
        }
    }

    @Override
    public @Nullable DefaultScope outer() {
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
            return !runsBlock && !hadChildren && !isClosing();
        }
    }

    @Override
    public boolean isOpen() {
        return isActive();
    }

    @Override
    public boolean hasParticipants() {
        synchronized (store) {
            return participants != null && participants != Participants.REFUSED;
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
            if (participants != Participants.REFUSED && isActive()) {
                participants = Objects.requireNonNullElseGet(participants, Participants::new);
                return participants.byKey.computeIfAbsent(key, unused -> make.get());
            }
            if (abort == Abort.NONE) {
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
            soFar = verdict == Verdict.FAILED || abort != Abort.NONE
                    ? outcome
                    : Access.get().outcomeOf(null);
            due = takeParticipants(forGood);
        }
        return due == null ? null : due.endOn(container.tasks.own, soFar, false);
    }

    @Nullable
    Participants takeParticipants(boolean forGood) {
        synchronized (store) {
            Participants taken = participants;
            if (taken == Participants.REFUSED) {
                return null;
            }
            participants = forGood ? Participants.REFUSED : null;
            return taken;
        }
    }
}
