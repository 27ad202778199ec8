package dev.cistern.events;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.function.Function;

/** The listeners of one container. */
final class Listening {
    private static final int LEAST_WINDOW = 100;

    private final String process = UUID.randomUUID().toString();
    private final Connection connection;
    private final Function<Listener, Inbox> newInbox;
    private final Executor threads;
    private final boolean inProcess;

    // Guarded by this.
    private final Map<String, Inbox> inboxes = new HashMap<>();
    private boolean started;
    private boolean closed;

    Listening(Connection connection, Function<Listener, Inbox> newInbox, Executor threads, boolean inProcess) {
        this.inProcess = inProcess;
        this.connection = connection;
        this.newInbox = newInbox;
        this.threads = threads;
    }

    Subscription add(Listener listener) {
        Transport.Route route = routeOf(listener);
        Inbox inbox = newInbox.apply(listener);
        register(listener.name, inbox);
        try {
            connection.subscribe(route, inbox);
        } catch (RuntimeException e) {
            inbox.stop();
            forget(listener.name);
            throw e;
        }
        // An inbox also stops as its container closes. In one process, leaving then would make room for waiting events,
        // whose publishers would take them for delivered.
        CompletableFuture<Void> mayLeave =
                inProcess ? new CompletableFuture<>() : CompletableFuture.completedFuture(null);
        // Only once it has finished, or the broker would hand what is in hand to another process as well.
        CompletableFuture<Void> removed =
                CompletableFuture.allOf(mayLeave, inbox.finished).thenCompose(done -> leave(route, listener.name));
        return () -> {
            mayLeave.complete(null);
            inbox.stop();
            return removed.copy();
        };
    }

    synchronized void start() {
        started = true;
        inboxes.values().forEach(Inbox::start);
    }

    /** By now the container has waited for all that it will. */
    void close() {
        List<Inbox> all;
        synchronized (this) {
            closed = true;
            all = List.copyOf(inboxes.values());
        }
        all.forEach(Inbox::abandon);
    }

    private CompletableFuture<Void> leave(Transport.Route route, String name) {
        synchronized (this) {
            if (closed) {
                return CompletableFuture.completedFuture(null);
            }
            return CompletableFuture.runAsync(
                    () -> {
                        connection.unsubscribe(route);
                        forget(name);
                    },
                    threads);
        }
    }

    private synchronized void register(String name, Inbox inbox) {
        if (closed) {
            throw new IllegalStateException("Cannot add the listener " + name + ": the container has closed.");
        }
        if (inboxes.putIfAbsent(name, inbox) != null) {
            throw new IllegalArgumentException(
                    "There is already a listener named " + name + ". Each needs a name of its own.");
        }
        if (started) {
            inbox.start();
        }
    }

    private synchronized void forget(String name) {
        inboxes.remove(name);
    }

    private Transport.Route routeOf(Listener listener) {
        boolean shared = !listener.options.inEveryProcess();
        return new Transport.Route(
                listener.type.name(),
                shared ? listener.name : listener.name + "-" + process,
                shared,
                Math.max(LEAST_WINDOW, 2 * listener.options.concurrency()));
    }
}
