package dev.cistern.events;

import java.util.ArrayDeque;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/** The deliveries of one listener, from their arrival until they have been dealt with, as many at once as it allows. */
final class Inbox implements Connection.Receiver {
    private record Item(Transport.Delivery delivery, BooleanSupplier linkLasts) {}

    /** Completes once this has stopped and nothing is in hand. */
    final CompletableFuture<Void> finished = new CompletableFuture<>();

    private final Listener listener;
    private final Courier courier;
    private final Permits permits;
    private final Executor threads;
    private final Pauses pauses = new Pauses();

    // Guarded by this.
    private final Queue<Item> queue = new ArrayDeque<>();
    private int lanes;
    private boolean started;
    private volatile boolean stopped;

    Inbox(Listener listener, Courier courier, Permits permits, Executor threads) {
        this.listener = listener;
        this.courier = courier;
        this.permits = permits;
        this.threads = threads;
    }

    @Override
    public synchronized void accept(Transport.Delivery delivery, BooleanSupplier linkLasts) {
        if (!stopped) {
            permits.accept();
            queue.add(new Item(delivery, linkLasts));
            addLane();
        }
    }

    synchronized void start() {
        started = true;
        for (int i = 0; i < queue.size(); i++) {
            addLane();
        }
    }

    /** Takes no more, and gives the number of deliveries that will now not begin. */
    int stop() {
        int left;
        boolean idle;
        synchronized (this) {
            stopped = true;
            left = queue.size();
            queue.clear();
            idle = lanes == 0;
        }
        pauses.end();
        for (int i = 0; i < left; i++) {
            permits.settled();
        }
        if (idle) {
            finished.complete(null);
        }
        return left;
    }

    /** Stops without waiting, as the container closes. */
    void abandon() {
        permits.noteDropped(listener, stop());
        finished.complete(null);
    }

    private void addLane() {
        if (started && lanes < listener.options.concurrency()) {
            lanes++;
            threads.execute(this::work);
        }
    }

    private void work() {
        for (Item item = next(); item != null; item = next()) {
            Thread.interrupted(); // A flag that one delivery left set must not fail the next.
            BooleanSupplier linkLasts = item.linkLasts();
            CompletableFuture<Boolean> dealtWith =
                    courier.deliver(listener, item.delivery(), () -> !stopped && linkLasts.getAsBoolean(), pauses);
            if (!dealtWith.isDone()) {
                dealtWith.thenAcceptAsync(
                        goOn -> {
                            after(goOn);
                            work();
                        },
                        threads);
                return;
            }
            after(dealtWith.join());
        }
    }

    private void after(boolean containerRuns) {
        if (!containerRuns) {
            permits.noteDropped(listener, stop() + 1);
        }
        permits.settled();
    }

    private @Nullable Item next() {
        synchronized (this) {
            Item item = queue.poll();
            if (item != null || --lanes > 0 || !stopped) {
                return item;
            }
        }
        finished.complete(null);
        return null;
    }
}
