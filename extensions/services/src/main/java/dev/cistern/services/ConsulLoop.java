package dev.cistern.services;

import dev.cistern.pool.internal.support.DaemonThreads;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.TimeUnit;

/** A thread that repeats a step, no faster than a given pace, and ever more slowly while it fails. */
final class ConsulLoop {
    interface Step {
        void run() throws InterruptedException;
    }

    private final String consequence;
    private final long paceNanos;
    private final long slowestNanos;
    private final Step step;
    private final Thread thread = DaemonThreads.newThread("cistern-consul", this::run);
    private final CompletableFuture<Boolean> ended = new CompletableFuture<>();

    private long next;

    /** A log handler may swallow the interrupt. */
    private volatile boolean stopping;

    /** @param consequence what a failure means, for the one warning that a run of them gives */
    ConsulLoop(String consequence, Duration pace, Duration slowest, Step step) {
        this.consequence = consequence;
        this.paceNanos = pace.toNanos();
        this.slowestNanos = slowest.toNanos();
        this.step = step;
    }

    void start(Duration delay) {
        next = System.nanoTime() + delay.toNanos();
        thread.start();
    }

    /** Interrupts the step and waits for its end, also if the caller is interrupted. */
    void stop() {
        stopping = true;
        thread.interrupt();
        ended.join();
    }

    private void run() {
        long backOff = 0;
        try {
            while (!stopping) {
                TimeUnit.NANOSECONDS.sleep(next - System.nanoTime());
                next = System.nanoTime() + paceNanos;
                try {
                    step.run();
                    backOff = 0;
                } catch (RuntimeException e) {
                    if (backOff == 0) {
                        Log.warn(consequence + " " + e.getMessage(), e instanceof TransportException ? null : e);
                    }
                    backOff = Math.min(slowestNanos, 2 * Math.max(backOff, paceNanos));
                    // At random, so that an agent's clients do not all come back at once.
                    next = System.nanoTime() + ThreadLocalRandom.current().nextLong(backOff / 2, backOff);
                }
            }
        } catch (InterruptedException stopped) {
            // It is how stop() ends a pause or a request.
        } finally {
            ended.complete(true);
        }
    }
}
