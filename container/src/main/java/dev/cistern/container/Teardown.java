package dev.cistern.container;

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
class Teardown extends Work {
    private static final Code AUTO_CLOSE = Code.of(Code.Style.BLOCKING, (resolver, arguments) -> {
        ((AutoCloseable) arguments[0]).close();
        return null;
    });

    private final Parent owner;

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

    Teardown(Parent owner, Caller caller, Outcome outcome, @Nullable Throwable primary) {
        super(owner.engine(), caller);
        this.owner = owner;
        this.outcome = outcome;
        this.primary = primary;
        this.executor = engine.threads.elastic();
    }

    /** Closes what a failed request or a destroyed item leaves behind. */
    static Teardown ofOrphans(Engine engine, List<Owned> orphans, @Nullable Throwable cause) {
        Teardown teardown = new Teardown(engine, Caller.FUTURE, Outcome.of(cause), cause);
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
    Object advance(@Nullable Wait over) {
        if (over != null && closing != null) {
            closed(closing, over.failure);
        }
        while (count > 0) {
            Owned owned = takeNext();
            Wait wait;
            try {
                wait = close(owned);
            } catch (Throwable thrown) {
                closed(owned, thrown);
                continue;
            }
            if (wait != null) {
                closing = owned;
                return wait;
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
                sortedAt = engine.edges.version();
                engine.edges.sort(remaining.subList(0, count), owner.scope() != null);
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
        return count > 1 && needsSorting() && sortedAt != engine.edges.version();
    }

    Object finish() {
        if (firstFailure != null && primary == null) {
            throw Failures.rethrow(firstFailure);
        }
        return outcome;
    }

    private @Nullable Wait close(Owned owned) throws Exception {
        if (owned.isWithdrawalOnly()) {
            return null;
        }
        if (owned.node().lifetime == Lifetime.LEASED) {
            return release((Lease<?>) owned.value());
        }
        if (owned.value() instanceof PooledItems pool) {
            // A pool bounds its own closing.
            return new Wait(this).follow(pool.closeAsync());
        }
        Code hook = owned.node().onClose == null ? AUTO_CLOSE : owned.node().onClose;
        Object[] arguments = {owned.value(), outcome};
        if (hook.suspending() == null && caller != Caller.FUTURE) {
            engine.running.call(hook, owner, arguments);
            return null;
        }
        if (caller == Caller.COROUTINE) {
            return new Wait(this, hook.suspending(), owner, arguments);
        }
        Wait wait = new Wait(this).launch(hook, owner, arguments, executor, caller == Caller.FUTURE);
        if (!timed) {
            return wait;
        }
        Wait limited = new Wait(this);
        Runnable stopTimer = engine.threads.schedule(
                () -> {
                    if (limited.settle(null, hung(owned.node()))) {
                        wait.cancel();
                    }
                },
                engine.closeTimeout);
        wait.whenReady(() -> {
            stopTimer.run();
            limited.settle(null, wait.failure);
        });
        return limited;
    }

    private @Nullable Wait release(Lease<?> lease) {
        if (leasesInUse) {
            lease.invalidate();
        } else if (caller == Caller.THREAD) {
            lease.close();
        } else {
            CompletableFuture<Void> returned = lease.closeAsync();
            return returned.isDone() ? null : new Wait(this).follow(returned);
        }
        return null;
    }

    private CloseException hung(Node node) {
        return new CloseException(
                node + " did not close within " + engine.closeTimeout.toMillis() + " ms, and was passed over.",
                new TimeoutException());
    }

    private void closed(Owned owned, @Nullable Throwable thrown) {
        closing = null;
        if (!staysOwned) {
            engine.ownership.release(owned);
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
            outcome = Outcome.failed(thrown);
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
