package dev.cistern.pool;

import java.util.List;

/**
 * Finds items that are too old, idle for too long, due for a keepalive, leaked, or stuck in an inline reset. Guarded by
 * the coordinator's lock.
 *
 * <p>Borrowers read no clock, so the sweeper samples. Every borrow changes a slot's ticket: one that shows the same
 * ticket in two sweeps was in that state for all the time between.
 *
 * <p>When a sweep finds every item idle and untouched, sampling stops until the next borrow. The sweeper says that it
 * is dormant and then reads the slots; a borrower takes a slot and then asks. So at least one sees the other.
 */
final class Sweeper<T> {
    private static final int SAMPLES_PER_TIMEOUT = 8;

    /** A lock-free borrow tells nobody that it has left fewer than {@code minIdle}, so a busy pool looks this often. */
    private static final long REFILL_PERIOD = 500 * Time.MILLISECOND;

    private final Coordinator<T> pool;
    private final Settings settings;
    private final long samplingPeriod;
    private long nextSweep = Time.NEVER;
    private volatile boolean dormant;

    Sweeper(Coordinator<T> pool) {
        this.pool = pool;
        this.settings = pool.settings;
        UserCode<T> reset = pool.hooks.reset();
        long shortest = Math.min(
                Math.min(settings.idleTimeout(), settings.keepalive()),
                Math.min(
                        settings.leakThreshold(),
                        reset != null && reset.blocking() ? settings.hookTimeout() : Time.NEVER));
        samplingPeriod = Math.max(Time.share(shortest, SAMPLES_PER_TIMEOUT), Time.MILLISECOND);
    }

    /** Needs no lock. If true after a borrow, the borrower must {@link #wake} the sweeper. */
    boolean isDormant() {
        return dormant;
    }

    void wake() {
        if (dormant) {
            sample();
        }
    }

    /** Resumes sampling, at a rate that suits the pool's present size. */
    void sample() {
        dormant = false;
        sweepBy(Time.after(Time.now(), period()));
    }

    void watch(Slot<T> added) {
        sample();
        sweepBy(added.expiresAt);
    }

    void sweepIfDue(long now) {
        if (now < nextSweep) {
            pool.alarm.ringBy(nextSweep);
            return;
        }
        // Borrowers are spared the lock unless the pool really looks unused.
        dormant = period() != Time.NEVER && isUntouched();
        boolean quiet = dormant && isUntouched();
        long next = Time.NEVER;
        int spare = pool.table.countByPhase()[Slot.IDLE] - pool.supply.minIdle();
        for (Slot<T> slot : pool.table.snapshot()) {
            long ticket = slot.ticket();
            if (ticket != slot.seenTicket) {
                slot.seenTicket = ticket;
                slot.seenSince = now;
            }
            boolean idle = Slot.phaseOf(ticket) == Slot.IDLE;
            long unwantedAt = idle && spare > 0 ? Time.after(slot.seenSince, settings.idleTimeout()) : Time.NEVER;
            if (now >= slot.expiresAt && !slot.isRetired()) {
                pool.retire(slot);
                spare -= idle ? 1 : 0;
            } else if (now >= unwantedAt) {
                spare -= pool.discard(slot, ticket) ? 1 : 0;
            } else {
                next = Math.min(next, Math.min(unwantedAt, slot.isRetired() ? Time.NEVER : slot.expiresAt));
                next = Math.min(next, idle ? keepAlive(slot, ticket, now) : watchHolder(slot, ticket, now));
            }
        }
        nextSweep = Time.NEVER;
        sweepBy(Math.max(next, now + Time.MILLISECOND));
        if (!quiet) {
            sample();
        }
        if (settings.idleTimeout() != Time.NEVER) {
            pool.table.forgetHints();
        }
    }

    private boolean isUntouched() {
        List<Slot<T>> slots = pool.table.snapshot();
        return (slots.isEmpty() || pool.queue.size() == 0)
                && slots.stream()
                        .allMatch(
                                slot -> Slot.phaseOf(slot.seenTicket) == Slot.IDLE && slot.ticket() == slot.seenTicket);
    }

    /** Gives when the item is next due. */
    private long keepAlive(Slot<T> slot, long ticket, long now) {
        if (now >= keepaliveDue(slot)) {
            slot.keptAliveAt = now;
            pool.validations.order(slot, ticket, Validation.Purpose.KEEPALIVE);
        }
        return keepaliveDue(slot);
    }

    private long keepaliveDue(Slot<T> slot) {
        return Time.after(Math.max(slot.seenSince, slot.keptAliveAt), settings.keepalive());
    }

    /** Gives when the holder is next due, if that should not wait for a sample. */
    private long watchHolder(Slot<T> slot, long ticket, long now) {
        if (Slot.phaseOf(ticket) == Slot.RESETTING_INLINE && now - slot.seenSince >= settings.hookTimeout()) {
            giveUpReset(slot, ticket);
        }
        WatchedLease<T> lease = slot.watched;
        return lease == null ? Time.NEVER : lease.reportIfLeaked(now);
    }

    /** The thread is the borrower's, so it is not interrupted. Destroying the item is what usually frees it. */
    private void giveUpReset(Slot<T> slot, long ticket) {
        if (pool.discard(slot, ticket)) {
            pool.jobs.inlineResetGivenUp();
            pool.logHookGivenUp("reset");
        }
    }

    private long period() {
        boolean refills = settings.minIdle() > 0 && settings.minIdle() < pool.maxSize();
        return refills ? Math.min(samplingPeriod, REFILL_PERIOD) : samplingPeriod;
    }

    private void sweepBy(long deadline) {
        nextSweep = Math.min(nextSweep, deadline);
        pool.alarm.ringBy(nextSweep);
    }
}
