package dev.cistern.events;

import dev.cistern.pool.internal.support.Futures;
import java.time.Duration;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** The messages that are not yet accepted, each until its deadline. It has the link while there is one. */
final class Outbox {
    private static final class Outgoing {
        final Transport.Message message;
        final boolean deadLetter;
        final CompletableFuture<Void> result = new CompletableFuture<>();
        volatile @Nullable CompletableFuture<?> sent;

        Outgoing(Transport.Message message, boolean deadLetter) {
            this.message = message;
            this.deadLetter = deadLetter;
        }
    }

    private final Transport transport;
    private final Duration timeout;
    private final Executor threads;

    // Guarded by this, which is held while sending so that the order is kept, but never while a result is completed.
    private final Set<Outgoing> unconfirmed = new LinkedHashSet<>();
    private Transport.@Nullable Link link;
    private @Nullable Throwable outage;
    private boolean closed;

    Outbox(Transport transport, Duration timeout, Executor threads) {
        this.threads = threads;
        this.transport = transport;
        this.timeout = timeout;
    }

    CompletableFuture<Void> send(Transport.Message message, boolean deadLetter) {
        Outgoing outgoing = new Outgoing(message, deadLetter);
        synchronized (this) {
            if (closed) {
                return CompletableFuture.failedFuture(failure(outgoing, "the container has closed.", null));
            }
            unconfirmed.add(outgoing);
            if (link != null) {
                sendOn(link, outgoing);
            }
        }
        follow(outgoing);
        CompletableFuture<Boolean> overdue = new CompletableFuture<>();
        if (!outgoing.result.isDone()) {
            overdue.completeOnTimeout(true, timeout.toNanos(), TimeUnit.NANOSECONDS)
                    .thenAccept(late -> {
                        if (late) {
                            // Elsewhere, since the timer's thread is the whole JVM's and must not run callers'
                            // continuations.
                            threads.execute(() -> expire(outgoing));
                        }
                    });
        }
        outgoing.result.whenComplete((done, failure) -> {
            overdue.complete(false);
            withdraw(outgoing);
        });
        return outgoing.result;
    }

    void resume(Transport.Link opened) {
        List<Outgoing> again;
        synchronized (this) {
            link = opened;
            outage = null;
            again = List.copyOf(unconfirmed);
            again.forEach(outgoing -> sendOn(opened, outgoing));
        }
        again.forEach(this::follow);
    }

    synchronized void suspend(Throwable cause) {
        link = null;
        outage = cause;
    }

    /** Refuses more, waits a while for the rest, and fails what is left. */
    void close(Duration patience) {
        List<Outgoing> left;
        synchronized (this) {
            closed = true;
            left = List.copyOf(unconfirmed);
        }
        CompletableFuture.allOf(left.stream().map(outgoing -> outgoing.result).toArray(CompletableFuture<?>[]::new))
                .handle((done, failure) -> true)
                .completeOnTimeout(false, patience.toNanos(), TimeUnit.NANOSECONDS)
                .join();
        left.forEach(outgoing ->
                outgoing.result.completeExceptionally(failure(outgoing, "the container closed first.", null)));
    }

    private static void sendOn(Transport.Link on, Outgoing outgoing) {
        outgoing.sent =
                Futures.of(() -> outgoing.deadLetter ? on.sendDeadLetter(outgoing.message) : on.send(outgoing.message));
    }

    private void follow(Outgoing outgoing) {
        CompletableFuture<?> sent = outgoing.sent;
        if (sent == null) {
            return;
        }
        sent.whenComplete((accepted, refusal) -> {
            if (refusal == null) {
                outgoing.result.complete(null);
            } else if (!sent.isCancelled()) {
                Throwable cause = Futures.unwrapped(refusal);
                outgoing.result.completeExceptionally(
                        failure(outgoing, transport + " refused it: " + Log.reason(cause), cause));
            }
        });
    }

    /** Withdraws it first, so that it cannot leave after its publisher was told that it failed. */
    private void expire(Outgoing outgoing) {
        if (withdraw(outgoing)) {
            outgoing.result.completeExceptionally(timedOut(outgoing));
        }
    }

    /** False if it is too late, because the transport has given its answer. */
    private boolean withdraw(Outgoing outgoing) {
        synchronized (this) {
            unconfirmed.remove(outgoing);
        }
        CompletableFuture<?> sent = outgoing.sent;
        return sent == null || (sent.isDone() ? sent.isCancelled() : sent.cancel(false));
    }

    private synchronized EventException timedOut(Outgoing outgoing) {
        String within = " for " + timeout.toMillis() + " ms";
        if (outage != null) {
            return failure(outgoing, transport + " could not be reached" + within + ": " + Log.reason(outage), outage);
        }
        return transport instanceof InProcessTransport
                ? failure(outgoing, "the queue of one of its listeners stayed full" + within + ".", null)
                : failure(
                        outgoing,
                        transport + " did not confirm it" + within + ". It may be full, and the event may yet arrive.",
                        null);
    }

    private static EventException failure(Outgoing outgoing, String reason, @Nullable Throwable cause) {
        return new EventException("Cannot publish " + outgoing.message.address() + ": " + reason, cause);
    }
}
