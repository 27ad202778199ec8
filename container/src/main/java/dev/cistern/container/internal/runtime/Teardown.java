package dev.cistern.container.internal.runtime;

import dev.cistern.container.CloseException;
import dev.cistern.container.Outcome;
import dev.cistern.container.internal.Access;
import dev.cistern.container.internal.declare.BindingKind;
import dev.cistern.container.internal.declare.UserCode;
import dev.cistern.container.internal.graph.Node;
import dev.cistern.pool.Lease;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.concurrent.TimeoutException;
import org.jspecify.annotations.Nullable;

/**
 * Closes a list of objects, last first. Every hook runs whatever the others do, and nothing cancels it. A thread or
 * coroutine runs the hooks itself, untimed. With no caller to run them they go to an executor, and may be timed.
 */
class Teardown extends ResumableTask {
    private static final UserCode AUTO_CLOSE = new UserCode.Blocking((resolver, arguments) -> {
        ((AutoCloseable) arguments[0]).close();
        return null;
    });

    private final Owner owner;

    /** What the work threw. The caller rethrows it, so failures here are suppressed under it and not thrown. */
    private final @Nullable Throwable primary;

    Outcome outcome;
    Executor executor;
    boolean timed;

    /** Leased items may still be in use, so they are destroyed and not returned. */
    boolean leasesInUse;

    /** A blocking closer's interrupt, put aside until the end so that every hook can still block. */
    boolean interrupted;

    /** A factory that was passed over may yet hand on a closed object, which must then still be known. */
    boolean staysOwned;

    private List<Owned> remaining = List.of();
    private int count;
    private int sortedAt = -1;
    private boolean withdraws;
    private @Nullable Owned closing;
    private @Nullable Throwable firstFailure;

    Teardown(Owner owner, Caller caller, Outcome outcome, @Nullable Throwable primary) {
        super(owner.container(), caller);
        this.owner = owner;
        this.outcome = outcome;
        this.primary = primary;
        this.executor = container.tasks.own;
    }

    /** Closes what a failed request or a destroyed item leaves behind. */
    static Teardown ofOrphans(DefaultContainer container, List<Owned> orphans, @Nullable Throwable cause) {
        Teardown teardown = new Teardown(container, Caller.FUTURE, Access.get().outcomeOf(cause), cause);
        teardown.timed = true;
        teardown.load(orphans);
        return teardown;
    }

    /** Takes what the owner's store must close. */
    final void loadStore() {
        withdraws = true;
        load(owner.store.drain());
    }

    private void load(List<Owned> owned) {
        remaining = owned;
        count = owned.size();
    }

    /** Whether the order of making may not be the order to close in. */
    boolean needsSorting() {
        return false;
    }

    /** No user code runs on the thread that resumes this, so any will do. */
    @Override
    final void dispatch(Runnable next) {
        next.run();
    }

    @Override
    Object advance(@Nullable Suspension over) {
        if (over != null && closing != null) {
            closed(closing, over.failure);
        }
        while (count > 0) {
            Owned owned = takeNext();
            Suspension suspension;
            try {
                suspension = close(owned);
            } catch (Throwable thrown) {
                closed(owned, thrown);
                continue;
            }
            if (suspension != null) {
                closing = owned;
                return suspension;
            }
            closed(owned, null);
        }
        return finish();
    }

    /**
     * Withdraws the next object from its store, so that nobody gets it any more. Jobs and pooled items may ask for things
     * while others close, so the rest is sorted again whenever a new dependency has been seen.
     */
    private Owned takeNext() {
        while (true) {
            if (isOutOfOrder()) {
                sortedAt = container.observed.version();
                container.observed.sort(remaining.subList(0, count), owner.scope() != null);
            }
            Node node = remaining.get(count - 1).node();
            if (!withdraws || node.slot < 0) {
                return remaining.get(--count);
            }
            // An asker notes its dependency before it reads the slot. So it gets nothing, or is seen here.
            Object instance = owner.store.made(node);
            owner.store.put(node, null);
            if (!isOutOfOrder()) {
                return remaining.get(--count);
            }
            owner.store.put(node, instance);
        }
    }

    private boolean isOutOfOrder() {
        return count > 1 && needsSorting() && sortedAt != container.observed.version();
    }

    Object finish() {
        if (firstFailure != null && primary == null) {
            throw Failures.rethrow(firstFailure);
        }
        return outcome;
    }

    private @Nullable Suspension close(Owned owned) throws Exception {
        if (owned.isWithdrawalOnly()) {
            return null;
        }
        if (owned.node().kind == BindingKind.LEASED) {
            return release((Lease<?>) owned.value());
        }
        if (owned.value() instanceof PoolBinding pool) {
            // A pool bounds its own closing.
            return new Suspension(this).follow(pool.closeAsync());
        }
        UserCode hook = owned.node().onClose == null ? AUTO_CLOSE : owned.node().onClose;
        Object[] arguments = {owned.value(), outcome};
        if (hook instanceof UserCode.Plain plain && caller != Caller.FUTURE) {
            container.currentCaller.call(plain, owner, arguments);
            return null;
        }
        if (hook instanceof UserCode.Suspending suspending && caller == Caller.COROUTINE) {
            return new Suspension(this, suspending.launcher, owner, arguments);
        }
        Suspension suspension = new Suspension(this).launch(hook, owner, arguments, executor, caller == Caller.FUTURE);
        if (!timed) {
            return suspension;
        }
        Suspension limited = new Suspension(this);
        Runnable stopTimer = container.tasks.own.schedule(
                () -> {
                    if (limited.settle(null, hung(owned.node()))) {
                        suspension.cancel();
                    }
                },
                container.closeTimeout.toNanos());
        suspension.whenReady(() -> {
            stopTimer.run();
            limited.settle(null, suspension.failure);
        });
        return limited;
    }

    private @Nullable Suspension release(Lease<?> lease) {
        if (leasesInUse) {
            lease.invalidate();
        } else if (caller == Caller.THREAD) {
            lease.close();
        } else {
            CompletableFuture<Void> returned = lease.closeAsync();
            return returned.isDone() ? null : new Suspension(this).follow(returned);
        }
        return null;
    }

    private CloseException hung(Node node) {
        return Access.get()
                .closeException(
                        node + " did not close within " + container.closeTimeout.toMillis()
                                + " ms, and was passed over.",
                        new TimeoutException());
    }

    private void closed(Owned owned, @Nullable Throwable thrown) {
        closing = null;
        if (!staysOwned) {
            container.ownership.release(owned);
        }
        if (caller == Caller.THREAD) {
            interrupted |= Thread.interrupted() || thrown instanceof InterruptedException;
        }
        if (thrown != null) {
            fail(thrown, Failures.ofHook(owned.node(), thrown));
        }
    }

    /** Records a failure, and the form in which to throw it if it is the first. */
    final void fail(Throwable thrown, Throwable unchecked) {
        if (outcome.failure() == null) {
            outcome = Access.get().failed(thrown);
        }
        Throwable leading = primary != null ? primary : firstFailure;
        if (leading == null) {
            firstFailure = unchecked;
        } else if (leading != thrown) {
            leading.addSuppressed(thrown);
        }
        if (primary instanceof CancellationException) {
            // Nobody reads what is suppressed under a cancellation.
            Failures.log("A close hook failed after its work was cancelled.", unchecked);
        }
    }
}
