package dev.cistern.pool;

import java.lang.System.Logger.Level;
import java.util.List;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Everything but the uncontended borrow and return, under one lock.
 *
 * <p>Every change goes through {@link #update}, which ends by matching idle items to waiters and ordering the items
 * that are missing. So no change has to work out whom it unblocks. User code and futures are never touched under the
 * lock: they are collected as {@link Followups}.
 *
 * <p>No wake-up is lost, although a return takes no lock. The returner makes its slot idle and then reads the head of
 * the queue; a waiter joins the queue and then searches the slots. All four are volatile accesses, so at least one of
 * the two sees the other.
 *
 * <p>Creations and validations work for the queue and not for a caller: the item goes to whoever is oldest when it is
 * ready. That is why a caller can leave at any moment without losing anything.
 */
final class Coordinator<T> {
    final Settings settings;
    final Hooks<T> hooks;
    final Messages messages;
    final PoolThreads threads;
    final Listeners listeners;

    // Guarded by the lock, except where a method of theirs says otherwise.
    final SlotTable<T> table;
    final WaitQueue<T> queue;
    final Alarm alarm;
    final Jobs jobs;
    final Hedging hedging;
    final Supply<T> supply;
    final Validations<T> validations;
    final Shutdown<T> shutdown;
    final Sweeper<T> sweeper;
    private Followups followups;
    private long adopted;

    /** Written under the lock. */
    private volatile int maxSize;

    private final Followups nothing;
    private final ReentrantLock lock = new ReentrantLock();

    private Coordinator(Settings settings, Hooks<T> hooks, List<PoolListener> firstListeners) {
        this.settings = settings;
        this.hooks = hooks;
        maxSize = settings.initialMaxSize();
        messages = new Messages(settings, this::maxSize);
        listeners = new Listeners(firstListeners, messages);
        threads = new PoolThreads(settings.name());
        followups = new Followups(threads);
        nothing = new Followups(threads);
        queue = new WaitQueue<>(settings.acquireTimeout());
        alarm = new Alarm(threads, this::ring);
        jobs = new Jobs(alarm);
        hedging = new Hedging(settings, jobs, alarm);
        table = new SlotTable<>(this);
        supply = new Supply<>(this);
        validations = new Validations<>(this);
        shutdown = new Shutdown<>(this);
        sweeper = new Sweeper<>(this);
    }

    static <T> Coordinator<T> start(Settings settings, Hooks<T> hooks, List<PoolListener> listeners) {
        Coordinator<T> pool = new Coordinator<>(settings, hooks, listeners);
        pool.dispatchUnlocked().run();
        return pool;
    }

    // These are called without the lock.

    /** Makes a change under the lock. The caller must run the result. */
    Followups update(Runnable change) {
        lock.lock();
        try {
            change.run();
            dispatch();
            if (followups.isEmpty()) {
                return nothing;
            }
            Followups due = followups;
            followups = new Followups(threads);
            return due;
        } finally {
            lock.unlock();
        }
    }

    Followups dispatchUnlocked() {
        return update(() -> {});
    }

    int maxSize() {
        return maxSize;
    }

    /** Notes the caller, if leaks are reported. */
    @Nullable
    Borrower identify(@Nullable Object label) {
        return settings.leakThreshold() == Time.NEVER ? null : Borrower.here(label);
    }

    /** The last step of every borrow. {@code askedAt} is {@link Time#NEVER} if the item was ready. */
    Lease<T> lend(SlotLease<T> lease, @Nullable Borrower borrower, long askedAt) {
        if (sweeper.isDormant()) {
            update(sweeper::wake).runWithoutContinuations();
        }
        return borrower == null && listeners.isEmpty() ? lease : WatchedLease.begin(this, lease, borrower, askedAt);
    }

    /** Must follow every release of a slot outside the lock. */
    @SuppressWarnings("ThreadPriorityCheck") // The yield is for speed alone.
    void signalIdle() {
        Waiter<T> oldest = queue.oldest();
        if (oldest == null) {
            return;
        }
        if (!oldest.nudge()) {
            dispatchUnlocked().run();
        }
        if (oldest instanceof ThreadWaiter) {
            // On busy cores the waiter cannot run until this thread stops. Stopping here, with no item in hand,
            // lets the queue drain. Otherwise it lasts, and each borrow costs a context switch.
            Thread.yield();
        }
    }

    void destroyUnlocked(Slot<T> dead) {
        update(() -> destroy(dead)).run();
    }

    /** Queues or refuses a waiter, which may bring an item that it found idle but in need of validation. */
    Followups enqueue(Waiter<T> waiter, @Nullable SlotLease<T> unchecked) {
        return update(() -> {
            if (unchecked != null) {
                Validation.begin(this, unchecked.slot, unchecked.ticket, Validation.Purpose.CALLER, null);
            }
            if (shutdown.hasBegun()) {
                waiter.refuse(messages::closed);
            } else if (isQueueFull()) {
                PoolStats stats = stats();
                waiter.refuse(() -> messages.queueFull(stats));
            } else {
                queue.add(waiter);
                if (waiter instanceof FutureWaiter) {
                    alarm.ringBy(waiter.deadline());
                }
            }
        });
    }

    /** Searches with no risk of a miss. If nothing is idle, orders an item and takes it only if it is made at once. */
    @Nullable
    SlotLease<T> takeIdleOrGrow() {
        SlotLease<T> idle = takeIdle();
        if (idle != null) {
            return idle;
        }
        update(supply::orderSpare).runWithoutContinuations();
        return takeIdle();
    }

    /** May also be called with the lock. */
    PoolStats stats() {
        lock.lock();
        try {
            int[] phases = table.countByPhase();
            return new PoolStats(
                    table.size() - phases[Slot.DEAD],
                    phases[Slot.IDLE],
                    phases[Slot.LEASED],
                    queue.size(),
                    jobs.abandoned());
        } finally {
            lock.unlock();
        }
    }

    private @Nullable SlotLease<T> takeIdle() {
        lock.lock();
        try {
            if (!shutdown.hasBegun()) {
                return queue.size() > validations.expected() ? null : table.tryLease();
            }
        } finally {
            lock.unlock();
        }
        throw messages.closed();
    }

    private void ring() {
        update(() -> {
                    long now = Time.now();
                    alarm.clear();
                    refuseAsTimedOut(queue.removeOverdue(now, alarm));
                    jobs.giveUpOverdue(now);
                    supply.review(now);
                    validations.review(now);
                    sweeper.sweepIfDue(now);
                    shutdown.reclaimIfDue(now);
                })
                .runElsewhere();
    }

    // These need the lock.

    Followups followups() {
        return followups;
    }

    void log(Level level, String event, @Nullable Throwable failure) {
        followups.step(() -> messages.log(level, event, failure));
    }

    void logHookGivenUp(String hook) {
        log(Level.WARNING, "gave up a " + hook + " hook after " + Time.describe(settings.hookTimeout()) + ".", null);
    }

    void tell(Consumer<PoolListener> event) {
        if (!listeners.isEmpty()) {
            followups.step(() -> listeners.tell(event));
        }
    }

    void resize(int newMaxSize) {
        maxSize = newMaxSize;
        for (Slot<T> slot : table.snapshot()) {
            long ticket = slot.ticket();
            if (table.size() > maxSize && Slot.phaseOf(ticket) == Slot.IDLE) {
                discard(slot, ticket);
            }
        }
        // Nobody knows which of the others will come back first, so all are recalled.
        for (Slot<T> slot : table.snapshot()) {
            if (table.size() > maxSize && slot.recall()) {
                destroy(slot);
            }
        }
        sweeper.sample();
    }

    void retireAll() {
        supply.retireUnderWay();
        table.snapshot().forEach(this::retire);
    }

    /** Tells whether an item that the pool has in hand may be lent again. */
    boolean keeps(Slot<T> slot) {
        return !slot.isRetired() && table.size() <= maxSize;
    }

    void timeOut(Waiter<T> waiter) {
        if (queue.remove(waiter)) {
            refuseAsTimedOut(List.of(waiter));
        }
    }

    /** Takes a new item into the pool. */
    void adopt(T item) {
        Slot<T> slot = new Slot<>(item, ++adopted, Time.after(Time.now(), lifetime()));
        table.add(slot);
        sweeper.watch(slot);
        offer(slot, slot.ticket());
    }

    /** Gives an item that is known to be fit to the oldest waiter, or else makes it idle. */
    void offer(Slot<T> slot, long ticket) {
        Waiter<T> waiter = keeps(slot) ? queue.poll() : null;
        if (waiter == null) {
            release(slot, ticket);
        } else {
            waiter.grant(new SlotLease<>(this, slot, slot.move(ticket, Slot.LEASED)));
        }
    }

    /** Makes an item idle, or destroys it if it is retired or surplus. */
    void release(Slot<T> slot, long ticket) {
        slot.cancelRecall();
        if (!keeps(slot) || !slot.tryRelease(ticket)) {
            discard(slot, ticket);
        }
    }

    /** Destroys an item, unless the ticket is stale. */
    boolean discard(Slot<T> slot, long ticket) {
        boolean killed = slot.kill(ticket);
        if (killed) {
            destroy(slot);
        }
        return killed;
    }

    /** Destroys an item now if it is idle, or else when it comes back. */
    void retire(Slot<T> slot) {
        if (slot.retire()) {
            destroy(slot);
        }
    }

    private long lifetime() {
        long longest = settings.maxLifetime();
        return longest == Time.NEVER
                ? longest
                : longest
                        - (long) (longest
                                * settings.lifetimeJitter()
                                * ThreadLocalRandom.current().nextDouble());
    }

    private void destroy(Slot<T> dead) {
        table.remove(dead);
        Destruction.begin(this, dead.item, true);
    }

    private void dispatch() {
        if (shutdown.hasBegun()) {
            shutdown.endIfDrained();
            return;
        }
        validations.startOrdered();
        while (queue.size() > validations.expected()) {
            SlotLease<T> idle = table.tryLease();
            if (idle == null) {
                break;
            }
            Waiter<T> waiter = hooks.validate() == null ? queue.poll() : null;
            if (waiter == null) {
                Validation.begin(this, idle.slot, idle.ticket, Validation.Purpose.QUEUE, null);
            } else {
                waiter.grant(idle);
            }
        }
        supply.orderMissing();
    }

    /** Each place that no borrower has filled will serve one waiter, who therefore does not count. */
    private boolean isQueueFull() {
        if (queue.size() < settings.maxWaiters()) {
            return false;
        }
        int[] phases = table.countByPhase();
        int taken = phases[Slot.LEASED] + phases[Slot.RESETTING] + phases[Slot.RESETTING_INLINE];
        return queue.size() - settings.maxWaiters() >= Math.max(0, maxSize - taken);
    }

    private void refuseAsTimedOut(List<Waiter<T>> waiters) {
        if (waiters.isEmpty()) {
            return;
        }
        PoolStats stats = stats();
        Throwable lastFailure = supply.lastFailure();
        List<WatchedLease<T>> holders = settings.leakThreshold() == Time.NEVER ? List.of() : table.holders();
        long now = Time.now();
        for (Waiter<T> waiter : waiters) {
            waiter.refuse(() -> {
                listeners.tell(PoolListener::timedOut);
                return messages.timeout(waiter.timeout, stats, lastFailure, holders, now);
            });
            supply.doubtOldestCreation();
        }
    }
}
