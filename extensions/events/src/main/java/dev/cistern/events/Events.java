package dev.cistern.events;

import dev.cistern.aop.ExceptionHandlers;
import dev.cistern.container.Binder;
import dev.cistern.container.Bindings;
import dev.cistern.container.Container;
import dev.cistern.container.Key;
import dev.cistern.json.Serialization;
import dev.cistern.pool.internal.support.DaemonThreads;
import dev.cistern.pool.internal.support.Futures;
import java.time.Duration;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.ThreadFactory;

/**
 * Publishes events, and adds listeners at run time. It is a singleton of the container, which connects it as it is made, starts
 * its listeners once everything runs, and closes it. It is safe for any thread. Delivery is at least once.
 */
public final class Events {
    /** The name of each delivery's scope. */
    public static final String DELIVERY = "delivery";

    /** Binds {@code Events}. Each {@link Listener} includes it, so only a program that has none must. */
    public static final Bindings BINDINGS = binder -> declare(binder.declaredAt("events"));

    private static final Duration LONGEST_CLOSE = Duration.ofSeconds(5);
    private static final ThreadFactory DAEMONS = DaemonThreads.named("cistern-events");

    private final ExecutorService threads = DaemonThreads.onDemand(
            DAEMONS,
            // What comes after the close only completes a future, for which somebody may be waiting.
            (task, closed) -> DAEMONS.newThread(task).start());
    private final Container container;
    private final boolean inProcess;
    private final List<EnvelopeStep> steps;
    private final Bodies bodies;
    private final Permits permits;
    private final Outbox outbox;
    private final Connection connection;
    private final Listening listening;

    private Events(
            Container container,
            Transport transport,
            EventSettings settings,
            List<EnvelopeStep> steps,
            Optional<Serialization> serialization) {
        this.container = container;
        inProcess = transport instanceof InProcessTransport;
        this.steps = steps;
        bodies = new Bodies(settings.maxBodyBytes, serialization.orElse(null));
        permits = new Permits(container, inProcess);
        outbox = new Outbox(transport, settings.timeout, threads);
        connection = new Connection(transport, settings.timeout, threads, outbox);
        Courier courier = new Courier(settings, bodies, steps, permits, outbox, threads);
        listening = new Listening(
                connection, listener -> new Inbox(listener, courier, permits, threads), threads, inProcess);
    }

    private static void declare(Binder binder) {
        binder.include(ExceptionHandlers.BINDINGS);
        binder.listOf(Listener.class);
        binder.listOf(EnvelopeStep.class);
        binder.scopeValue(Key.of(Envelope.class), DELIVERY);
        binder.defaults(weak -> {
            weak.declaredAt("events").provide(Transport.class, Transport.inProcess());
            weak.declaredAt("events").provide(EventSettings.class, EventSettings.DEFAULT);
        });
        binder.single(Events.class)
                .from(
                        (container, transport, settings, steps, serialization, listeners) ->
                                new Events(container, transport, settings, steps, serialization).open(listeners),
                        Key.of(Container.class),
                        Key.of(Transport.class),
                        Key.of(EventSettings.class),
                        new Key<List<EnvelopeStep>>() {},
                        new Key<Optional<Serialization>>() {},
                        new Key<List<Listener>>() {})
                .onStart(Events::start)
                .onClose(Events::close);
    }

    /**
     * Sends an event, or an {@link Envelope} of one, to each of its listeners. It returns once the transport has accepted it,
     * which may be before any listener has run.
     *
     * @throws EventException if it is refused or not accepted in time, in which case a broker may have it all the same
     * @throws IllegalArgumentException if it cannot be an event, or is too large
     * @throws CancellationException if interrupted, with the thread's flag set again
     */
    public void publish(Object event) {
        CompletableFuture<Void> accepted = send(event);
        try {
            accepted.get();
        } catch (InterruptedException e) {
            accepted.cancel(false);
            Thread.currentThread().interrupt();
            throw new CancellationException("The thread was interrupted.");
        } catch (ExecutionException e) {
            Throwable cause = Objects.requireNonNull(e.getCause());
            if (cause instanceof RuntimeException unchecked) {
                throw (RuntimeException) unchecked.fillInStackTrace();
            }
            throw new EventException("Cannot publish " + Envelope.of(event) + ".", cause);
        }
    }

    /**
     * As {@link #publish}, holding no thread. Events keep the order of the calls. Cancelling withdraws one that has not left yet.
     * With a broker a continuation runs on the transport's thread: if it blocks, give it an executor.
     */
    public CompletableFuture<Void> publishAsync(Object event) {
        CompletableFuture<Void> accepted = send(event);
        if (!inProcess || accepted.isDone()) {
            return accepted;
        }
        // In one process it is a listener's thread that makes room, and a continuation there would hold up its queue.
        CompletableFuture<Void> copy = Futures.completedOn(threads, accepted);
        Futures.cancelledWith(copy, accepted);
        return copy;
    }

    private CompletableFuture<Void> send(Object event) {
        Transport.Message message;
        try {
            message = seal(Envelope.of(event));
        } catch (RuntimeException e) {
            return CompletableFuture.failedFuture(e);
        } catch (Exception e) {
            return CompletableFuture.failedFuture(
                    new EventException("Cannot publish " + Envelope.of(event) + ": a step failed.", e));
        }
        CompletableFuture<Void> accepted = permits.accept()
                ? outbox.send(message, false)
                : CompletableFuture.failedFuture(new EventException(
                        "Cannot publish " + message.address()
                                + ": the container is closing, so no listener could get it.",
                        null));
        accepted.whenComplete((done, failure) -> permits.settled());
        return accepted;
    }

    /**
     * Adds a listener until it is removed or the container closes. It blocks until the listener's queue exists, unless the broker
     * is down, in which case that follows when it is back.
     *
     * @throws IllegalArgumentException if a listener has that name
     * @throws EventException if the broker refuses
     */
    public Subscription listen(Listener listener) {
        bodies.prepare(listener.type);
        return listening.add(listener);
    }

    private Transport.Message seal(Envelope given) throws Exception {
        Envelope envelope = given;
        for (EnvelopeStep step : steps) {
            envelope = step.sending(envelope);
        }
        EventType type = EventType.of(envelope.event().getClass());
        Limits.count("The number of headers", envelope.headers().size(), 0, Names.MOST_HEADERS);
        int size =
                envelope.headers().entrySet().stream().mapToInt(Names::sizeOf).sum();
        Limits.count("The size of the headers", size, 0, Names.ROOM_FOR_HEADERS);
        return new Transport.Message(
                type.name(),
                bodies.labelled(envelope.headers()),
                bodies.encode(type, envelope.event()),
                type.durable());
    }

    /** The queues exist from here on, so what is published while the container starts waits in them. */
    private Events open(List<Listener> listeners) {
        try {
            connection.open();
            listeners.forEach(this::listen);
            return this;
        } catch (RuntimeException | Error e) {
            close();
            throw e;
        }
    }

    /** Other start hooks may follow this one, so the listeners wait for the start's end, which no hook's thread may ask for. */
    private void start() {
        permits.start();
        CompletableFuture.supplyAsync(container::startAsync, threads)
                .join()
                .whenComplete((running, closed) -> listening.start());
    }

    private void close() {
        if (inProcess) {
            permits.drain(LONGEST_CLOSE);
            listening.close();
            // Nobody is left to make room.
            outbox.close(Duration.ZERO);
        } else {
            // A broker keeps what has not begun.
            listening.close();
            long began = System.nanoTime();
            permits.drain(LONGEST_CLOSE);
            outbox.close(LONGEST_CLOSE.minusNanos(System.nanoTime() - began));
        }
        connection.beginClosing();
        threads.shutdownNow();
        connection.dropLink();
    }
}
