package dev.cistern.events.stomp;

import dev.cistern.events.Transport;
import dev.cistern.events.Transport.Delivery;
import dev.cistern.events.Transport.Message;
import dev.cistern.events.Transport.Route;
import io.vertx.ext.stomp.Command;
import io.vertx.ext.stomp.Frame;
import java.io.IOException;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import java.util.regex.Pattern;

/** Sends and subscriptions, as frames of one session. */
final class StompLink implements Transport.Link {
    // Artemis counts its window in bytes. This is about the frame of a small event.
    private static final long BYTES_OF_A_MESSAGE = 512;

    private static final System.Logger LOG = System.getLogger("dev.cistern.events.stomp");

    private final Session session;
    private final Destinations destinations;
    private final AtomicLong ids = new AtomicLong();

    StompLink(Session session, Destinations destinations) {
        this.session = session;
        this.destinations = destinations;
    }

    @Override
    public CompletableFuture<?> send(Message message) {
        return session.request(Messages.write(message, destinations.sending(message.address())));
    }

    @Override
    public CompletableFuture<?> sendDeadLetter(Message message) {
        return session.request(Messages.write(Messages.fitted(message), Destinations.queue(message.address())));
    }

    @Override
    public AutoCloseable subscribe(Route route, Consumer<Delivery> receiver) throws IOException, InterruptedException {
        Subscription subscription = new Subscription();
        Map<String, String> headers = new HashMap<>(destinations.subscribing(route));
        headers.put(Frame.ID, subscription.id);
        headers.put(Frame.ACK, "client-individual");
        headers.put(
                "consumer-window-size",
                Long.toString(Math.min(route.window() * BYTES_OF_A_MESSAGE, Integer.MAX_VALUE)));
        // A broker may put a prefix before the address, and a sender the queue behind it.
        Pattern own = Pattern.compile("(.*/)?" + Pattern.quote(route.address()) + "(::.*)?");
        session.receivers.put(subscription.id, frame -> {
            if (own.matcher(Objects.requireNonNullElse(frame.getDestination(), route.address()))
                    .matches()) {
                receiver.accept(subscription.new Received(Messages.read(route.address(), frame), frame.getAck()));
            } else {
                // Artemis goes by the queue's name alone, and would let this take the events of another listener.
                LOG.log(
                        System.Logger.Level.ERROR,
                        "The listener " + route.queue() + " of " + route.address()
                                + " has stopped: the broker has a queue of that name for another event. Rename one of them.");
                subscription.end();
            }
        });
        try {
            session.await(session.request(new Frame(Command.SUBSCRIBE, headers, null)));
        } catch (InterruptedException e) {
            // The broker will still subscribe, and would keep events for a receiver that is gone.
            subscription.end();
            throw e;
        } catch (IOException e) {
            session.receivers.remove(subscription.id);
            throw e;
        }
        return () -> {
            CompletableFuture<Void> ended = subscription.end();
            if (!session.lost.isDone()) {
                session.await(ended);
            }
        };
    }

    @Override
    public CompletionStage<Throwable> lost() {
        return session.lost;
    }

    @Override
    public void close() {
        session.close();
    }

    private static Frame about(Command command, String id) {
        return new Frame(command, new HashMap<>(Map.of(Frame.ID, id)), null);
    }

    /** Its lock keeps an ACK from following the UNSUBSCRIBE or another ACK of the same message: either is an ERROR. */
    private final class Subscription {
        final String id = Long.toString(ids.incrementAndGet());

        synchronized CompletableFuture<Void> end() {
            return session.receivers.remove(id) == null
                    ? CompletableFuture.completedFuture(null)
                    : session.request(about(Command.UNSUBSCRIBE, id));
        }

        final class Received implements Delivery {
            private final Message message;
            private final String ack;
            private boolean acknowledged;

            Received(Message message, String ack) {
                this.message = message;
                this.ack = ack;
            }

            @Override
            public Message message() {
                return message;
            }

            @Override
            public void acknowledge() {
                synchronized (Subscription.this) {
                    if (!acknowledged && session.receivers.containsKey(id)) {
                        acknowledged = true;
                        session.tell(about(Command.ACK, ack));
                    }
                }
            }
        }
    }
}
