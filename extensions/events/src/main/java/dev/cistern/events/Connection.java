package dev.cistern.events;

import java.time.Duration;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.Executor;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.TimeUnit;
import java.util.function.BiConsumer;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/**
 * A transport's link, opened again whenever it is lost. Subscriptions are then made anew, and whatever was not confirmed is sent
 * again in its order, which is one of the ways in which an event can arrive twice.
 */
final class Connection {
    /** Takes a delivery, and a test of whether its link still lasts. */
    interface Receiver extends BiConsumer<Transport.Delivery, BooleanSupplier> {}

    private static final long LONGEST_PAUSE_MILLIS = 1000;

    private final Transport transport;
    private final Duration timeout;
    private final Executor threads;
    private final Outbox outbox;
    private final CountDownLatch closed = new CountDownLatch(1);

    // Guarded by this, which is held across blocking calls of the link, so publishing never takes it.
    private final Map<Transport.Route, Receiver> receivers = new LinkedHashMap<>();
    private final Map<Transport.Route, AutoCloseable> subscriptions = new HashMap<>();
    private volatile Transport.@Nullable Link link;

    Connection(Transport transport, Duration timeout, Executor threads, Outbox outbox) {
        this.transport = transport;
        this.timeout = timeout;
        this.threads = threads;
        this.outbox = outbox;
    }

    void open() {
        try {
            connect();
        } catch (Exception e) {
            throw failure("Cannot connect to " + transport, e);
        }
    }

    synchronized void subscribe(Transport.Route route, Receiver receiver) {
        if (link != null) {
            subscribeOn(link, route, receiver);
        }
        receivers.put(route, receiver);
    }

    synchronized void unsubscribe(Transport.Route route) {
        receivers.remove(route);
        AutoCloseable subscription = subscriptions.remove(route);
        try {
            if (subscription != null) {
                subscription.close();
            }
        } catch (Exception e) {
            Log.warn("The subscription " + route.queue() + " did not close cleanly.", e);
        }
    }

    /** The caller then interrupts the threads, which ends an attempt to connect. */
    void beginClosing() {
        closed.countDown();
    }

    synchronized void dropLink() {
        if (link != null) {
            link.close();
        }
        link = null;
        subscriptions.clear();
    }

    private void connect() throws Exception {
        Transport.Link opened = transport.connect(timeout);
        synchronized (this) {
            link = opened;
            try {
                if (closed.getCount() == 0) {
                    throw new CancellationException();
                }
                // Before sending, so that no event misses a queue that was lost with the link.
                for (Map.Entry<Transport.Route, Receiver> each : receivers.entrySet()) {
                    subscribeOn(opened, each.getKey(), each.getValue());
                }
            } catch (Exception e) {
                dropLink();
                throw e;
            }
        }
        outbox.resume(opened);
        opened.lost().thenAcceptAsync(this::recover, threads);
    }

    private void subscribeOn(Transport.Link on, Transport.Route route, Receiver receiver) {
        CompletableFuture<Throwable> lost = on.lost().toCompletableFuture();
        BooleanSupplier lasts = () -> !lost.isDone() && link == on;
        try {
            subscriptions.put(route, on.subscribe(route, delivery -> receiver.accept(delivery, lasts)));
        } catch (Exception e) {
            throw failure("Cannot subscribe to " + route.address() + " as " + route.queue() + " on " + transport, e);
        }
    }

    private void recover(Throwable cause) {
        if (closed.getCount() == 0) {
            return;
        }
        outbox.suspend(cause);
        Log.warn("The connection to " + transport + " was lost, and is being opened again: " + Log.reason(cause), null);
        dropLink();
        String told = "";
        for (long pause = 50; waited(pause); pause = Math.min(2 * pause, LONGEST_PAUSE_MILLIS)) {
            try {
                connect();
                Log.info("The connection to " + transport + " is back.");
                return;
            } catch (Exception e) {
                outbox.suspend(e);
                if (!Log.reason(e).equals(told)) {
                    told = Log.reason(e);
                    Log.warn("The connection to " + transport + " is still down: " + told, null);
                }
            }
        }
    }

    /** At random in part, so that many processes do not come back at one instant. False if this has closed. */
    private boolean waited(long millis) {
        try {
            return !closed.await(ThreadLocalRandom.current().nextLong(millis / 2, millis), TimeUnit.MILLISECONDS);
        } catch (InterruptedException closing) {
            return false;
        }
    }

    private static EventException failure(String what, Exception cause) {
        if (cause instanceof InterruptedException) {
            Thread.currentThread().interrupt();
        }
        return new EventException(what + ": " + Log.reason(cause), cause);
    }
}
