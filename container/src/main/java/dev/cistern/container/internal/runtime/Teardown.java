package dev.cistern.container.internal.runtime;

import dev.cistern.container.CloseException;
import dev.cistern.container.Outcome;
import dev.cistern.container.internal.Access;
import dev.cistern.container.internal.declare.BindingKind;
import dev.cistern.container.internal.declare.UserCode;
import dev.cistern.container.internal.graph.Node;
import dev.cistern.container.internal.runtime.ResumableTask.Caller;
import dev.cistern.pool.Lease;
import dev.cistern.pool.internal.support.Closeables;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.concurrent.TimeoutException;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/** Closes a list of objects, last first, as one step of a {@link CloseSequence}. Every hook runs whatever the others do. */
final class Teardown {
    /**
     * How the objects are closed.
     *
     * @param executor runs the hooks if the closer cannot
     * @param timed whether a hook that outlasts the close timeout is passed over
     * @param fromStore whether the objects are still in their owner's slots, where others can ask for them
     * @param mayBeOutOfOrder whether one may depend on another that was made later. It is asked again as they close.
     * @param leasesInUse leased items may still be in use, so they are destroyed and not returned
     * @param staysOwned a factory that was passed over may yet hand on a closed object, which must then still be known
     */
    record Policy(
            Executor executor,
            boolean timed,
            boolean fromStore,
            BooleanSupplier mayBeOutOfOrder,
            boolean leasesInUse,
            boolean staysOwned) {
        /** For objects that nobody can get any more, and that are in order. */
        static Policy ofWithdrawn(DefaultContainer container, boolean staysOwned) {
            return new Policy(container.tasks.own, true, false, () -> false, false, staysOwned);
        }
    }

    private static final UserCode AUTO_CLOSE = new UserCode.Blocking((resolver, arguments) -> {
        Closeables.close(arguments[0]);
        return null;
    });

    private final Owner owner;
    private final DefaultContainer container;
    private final List<Owned> objects;
    private final Policy policy;
    private int count;
    private int sortedAt = -1;
    private @Nullable Owned closing;

    Teardown(Owner owner, List<Owned> objects, Policy policy) {
        this.owner = owner;
        this.container = owner.container();
        this.objects = objects;
        this.policy = policy;
        count = objects.size();
    }

    /** Closes objects until one must be waited for, and returns that wait. Returns null when all are closed. */
    @Nullable
    Suspension proceed(ResumableTask task, CloseReport report) {
        while (count > 0) {
            Owned owned = takeNext();
            Throwable failure = null;
            try {
                Suspension suspension = close(owned, task, report.outcome());
                if (suspension != null) {
                    closing = owned;
                    return suspension;
                }
            } catch (Throwable thrown) {
                failure = thrown;
            }
            closed(owned, failure, report, task.caller);
        }
        return null;
    }

    /** Takes the end of the wait that {@link #proceed} returned. */
    void resume(Suspension over, CloseReport report, Caller caller) {
        closed(Objects.requireNonNull(closing), over.failure, report, caller);
    }

    /**
     * Withdraws the next object from its store, so that nobody gets it any more. Jobs and pooled items may ask for things
     * while others close, so the rest is sorted again whenever a new dependency has been seen.
     */
    private Owned takeNext() {
        while (true) {
            if (isOutOfOrder()) {
                sortedAt = container.observed.version();
                container.observed.sort(objects.subList(0, count), owner.scope() != null);
            }
            Node node = objects.get(count - 1).node();
            if (!policy.fromStore || node.slot < 0) {
                return objects.get(--count);
            }
            // An asker notes its dependency before it reads the slot. So it gets nothing, or is seen here.
            Object instance = owner.store.made(node);
            owner.store.put(node, null);
            if (!isOutOfOrder()) {
                return objects.get(--count);
            }
            owner.store.put(node, instance);
        }
    }

    private boolean isOutOfOrder() {
        return count > 1 && policy.mayBeOutOfOrder.getAsBoolean() && sortedAt != container.observed.version();
    }

    private @Nullable Suspension close(Owned owned, ResumableTask task, Outcome outcome) throws Exception {
        if (owned.isWithdrawalOnly()) {
            return null;
        }
        if (owned.node().kind == BindingKind.LEASED) {
            return release((Lease<?>) owned.value(), task);
        }
        if (owned.value() instanceof PoolBinding pool) {
            // A pool bounds its own closing.
            return new Suspension(task).follow(pool.closeAsync());
        }
        UserCode hook = owned.node().onClose == null ? AUTO_CLOSE : owned.node().onClose;
        Object[] arguments = {owned.value(), outcome};
        if (hook instanceof UserCode.Plain plain && task.caller != Caller.FUTURE) {
            container.currentCaller.call(plain, owner, arguments);
            return null;
        }
        if (hook instanceof UserCode.Suspending suspending && task.caller == Caller.COROUTINE) {
            return new Suspension(task, suspending.launcher, owner, arguments);
        }
        Suspension running =
                new Suspension(task).launch(hook, owner, arguments, policy.executor, task.caller == Caller.FUTURE);
        return policy.timed ? limited(running, owned.node(), task) : running;
    }

    private Suspension limited(Suspension hook, Node node, ResumableTask task) {
        Suspension limited = new Suspension(task);
        Runnable stopTimer = container.tasks.own.schedule(
                () -> {
                    if (limited.settle(null, hung(node))) {
                        hook.cancel();
                    }
                },
                container.closeTimeout.toNanos());
        hook.whenReady(() -> {
            stopTimer.run();
            Throwable failure = hook.failure;
            if (!limited.settle(null, failure) && failure != null && !(failure instanceof CancellationException)) {
                Failures.log("The close hook of " + node + " failed after it was passed over.", failure);
            }
        });
        return limited;
    }

    private @Nullable Suspension release(Lease<?> lease, ResumableTask task) {
        if (policy.leasesInUse) {
            lease.invalidate();
        } else if (task.caller == Caller.THREAD) {
            lease.close();
        } else {
            CompletableFuture<Void> returned = lease.closeAsync();
            return returned.isDone() ? null : new Suspension(task).follow(returned);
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

    private void closed(Owned owned, @Nullable Throwable thrown, CloseReport report, Caller caller) {
        closing = null;
        if (!policy.staysOwned) {
            container.ownership.release(owned);
        }
        if (caller == Caller.THREAD) {
            report.interrupted |= Thread.interrupted() || thrown instanceof InterruptedException;
        }
        if (thrown != null) {
            report.fail(thrown, Failures.ofHook(owned.node(), thrown));
        }
    }
}
