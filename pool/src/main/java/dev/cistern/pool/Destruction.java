package dev.cistern.pool;

import java.lang.System.Logger.Level;
import org.jspecify.annotations.Nullable;

/** The end of one item, which keeps its place until then so that its replacement does not exceed the maximum. */
final class Destruction<T> extends Job<T, T> {
    private Destruction(Coordinator<T> pool, UserCode<T> hook, T item) {
        super(pool, hook, item, pool.hedging.hookPatience(pool.hedging.destructions));
    }

    /** Needs the lock. */
    static <T> void begin(Coordinator<T> pool, T item, boolean hasPlace) {
        pool.tell(PoolListener::destroyed);
        UserCode<T> hook = pool.hooks.destroyerOf(item);
        if (hook == null) {
            return;
        }
        Destruction<T> job = new Destruction<>(pool, hook, item);
        job.submit(pool.settings.hookTimeout());
        if (hasPlace) {
            pool.supply.destroying++;
        } else {
            pool.jobs.displace(job);
        }
    }

    /** However late, since nothing else will dispose of the item. */
    @Override
    boolean isWanted() {
        return true;
    }

    @Override
    void ended(@Nullable Object result, @Nullable Throwable failure) {
        leavePlace();
        if (failure == null) {
            pool.hedging.destructions.succeeded(begun, Time.now());
        } else {
            report(failure);
        }
    }

    @Override
    void endedLate(@Nullable Object result, @Nullable Throwable failure) {
        // The pool's own interrupt has been reported as it gave up.
        if (failure != null && !(failure instanceof InterruptedException)) {
            report(failure);
        }
    }

    @Override
    void givenUp() {
        leavePlace();
        interruptHook("destroy");
    }

    @Override
    void losePlace(long now) {
        leavePlace();
        displaceHook("destroy", now);
    }

    private void report(Throwable failure) {
        pool.log(Level.WARNING, "could not destroy an item.", failure);
    }

    private void leavePlace() {
        if (!displaced) {
            pool.supply.destroying--;
        }
    }
}
