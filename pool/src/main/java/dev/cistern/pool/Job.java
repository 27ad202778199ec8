package dev.cistern.pool;

import dev.cistern.pool.internal.support.Futures;
import java.lang.System.Logger.Level;
import java.util.concurrent.CompletionStage;
import org.jspecify.annotations.Nullable;

/**
 * One run of a factory or hook, with a deadline. It ends in {@link #ended}, or is given up in {@link #givenUp} and may
 * then still reach {@link #endedLate}. Those three are called under the coordinator's lock.
 *
 * @param <A> the type of the code's argument
 */
abstract class Job<T, A> {
    final Coordinator<T> pool;

    final long begun = Time.now();

    /** From when {@link Hedging} may take this job's place. */
    final long stallsAt;

    // Guarded by the coordinator's lock. A displaced job has lost its place, but still has until its deadline.
    long deadline;
    boolean displaced;

    private final UserCode<A> code;
    private final A argument;

    /** The worker inside the user's code. Guarded by this, so that an interrupt cannot hit its next task. */
    private @Nullable Thread runner;

    private volatile boolean interrupted;

    Job(Coordinator<T> pool, UserCode<A> code, A argument, long patience) {
        this.pool = pool;
        this.code = code;
        this.argument = argument;
        stallsAt = Time.after(begun, patience);
    }

    abstract void ended(@Nullable Object result, @Nullable Throwable failure);

    abstract void givenUp();

    void endedLate(@Nullable Object result, @Nullable Throwable failure) {}

    /** Makes room for a new item, once the job has stalled. Called under the lock. */
    abstract void losePlace(long now);

    /** Called without the lock, before the outcome is acted on. */
    void beforeEnd(@Nullable Object result) {}

    /** Called without the lock, after the outcome has been acted on. */
    void afterEnd() {}

    /** Called without the lock, first. If false, the job ends with the result {@code true} and the code is not run. */
    boolean hasWork() {
        return true;
    }

    /** False if the job was interrupted before its code began, which is then not run: the item may be gone. */
    boolean isWanted() {
        return !interrupted;
    }

    /** Registers the job, to be run once the lock is released. */
    final void submit(long timeout) {
        deadline = Time.after(begun, timeout);
        pool.jobs.add(this);
        pool.followups().step(this::launch);
    }

    /** The common part of giving up a validate, reset or destroy hook. */
    final void interruptHook(String hook) {
        interrupt();
        pool.logHookGivenUp(hook);
    }

    /** The common part of taking a validate or destroy hook's place. */
    final void displaceHook(String hook, long now) {
        pool.jobs.displace(this);
        String waited = Time.describe(Time.rounded(now - begun));
        pool.log(Level.WARNING, "is replacing an item whose " + hook + " hook has run for " + waited + ".", null);
    }

    /** Only for a job that has been given up. */
    final synchronized void interrupt() {
        interrupted = true;
        if (runner != null) {
            runner.interrupt();
        }
    }

    private void launch() {
        try {
            if (hasWork()) {
                if (code.blocking()) {
                    pool.threads.execute(this::runBlocking);
                } else if (!isWanted()) {
                    finish(null, null);
                } else if (code.body().call(argument) instanceof CompletionStage<?> stage) {
                    stage.whenComplete(this::finish);
                } else {
                    throw new NullPointerException("An asynchronous factory or hook returned null, not a stage.");
                }
                return;
            }
        } catch (Throwable failure) {
            if (failure instanceof InterruptedException) {
                Thread.currentThread().interrupt();
            }
            finish(null, failure);
            return;
        }
        finish(true, null);
    }

    private void runBlocking() {
        Object result = null;
        Throwable failure = null;
        setRunner(Thread.currentThread());
        try {
            result = isWanted() ? code.body().call(argument) : null;
        } catch (Throwable e) {
            failure = e;
        }
        setRunner(null);
        Thread.interrupted();
        finish(result, failure);
    }

    private synchronized void setRunner(@Nullable Thread thread) {
        runner = thread;
    }

    private void finish(@Nullable Object result, @Nullable Throwable thrown) {
        Throwable failure = thrown == null ? null : Futures.unwrapped(thrown);
        beforeEnd(result);
        pool.update(() -> {
                    if (pool.jobs.remove(this)) {
                        ended(result, failure);
                    } else {
                        endedLate(result, failure);
                    }
                })
                .run();
        afterEnd();
    }
}
