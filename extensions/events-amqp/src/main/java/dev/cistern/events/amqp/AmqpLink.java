package dev.cistern.events.amqp;

import dev.cistern.events.Transport;
import java.io.IOException;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.Consumer;
import org.apache.qpid.protonj2.engine.Connection;
import org.apache.qpid.protonj2.engine.Session;
import org.apache.qpid.protonj2.engine.sasl.client.SaslAuthenticator;
import org.apache.qpid.protonj2.types.Symbol;

/** One AMQP connection with one session, a sender for each address and a receiver for each subscription. */
final class AmqpLink implements Transport.Link {
    static final Symbol MULTICAST = Symbol.valueOf("topic");

    private static final Symbol ANYCAST = Symbol.valueOf("queue");
    private static final long LONGEST_CLOSE_MILLIS = 2000;

    private record Destination(String address, Symbol routing) {}

    private final Wire wire;
    private final long timeoutMillis;

    // For the wire's tasks alone.
    private final Connection connection;
    private final Session session;
    private final Messages messages = new Messages();
    private final Map<Destination, Outlet> outlets = new HashMap<>();

    private AmqpLink(Peer peer, Duration timeout) {
        timeoutMillis = timeout.toMillis();
        int silenceMillis = (int) Math.min(Integer.MAX_VALUE, Math.max(1000, 3 * timeoutMillis));
        wire = new Wire(peer, silenceMillis);
        wire.engine.saslDriver().client().setListener(new SaslAuthenticator(new Login(peer)));
        connection = wire.engine
                .start()
                .setContainerId("cistern-" + UUID.randomUUID())
                .setHostname(peer.host())
                .setMaxFrameSize(Wire.FRAME_BYTES)
                // Half, as the standard advises: a heartbeat of Artemis can take all the time that it is given.
                .setIdleTimeout(silenceMillis / 2)
                .closeHandler(closed -> wire.loseBecauseClosed("the connection", closed));
        session = connection.session().closeHandler(closed -> wire.loseBecauseClosed("the session", closed));
    }

    static AmqpLink open(Peer peer, Duration timeout) throws IOException, InterruptedException {
        AmqpLink link = new AmqpLink(peer, timeout);
        CompletableFuture<Void> opened = new CompletableFuture<>();
        link.wire.execute(() -> {
            link.connection.open();
            link.session.openHandler(session -> opened.complete(null)).open();
        });
        link.wire.start();
        try {
            link.await(opened);
            return link;
        } catch (IOException | InterruptedException e) {
            link.wire.lose(e);
            link.wire.awaitThreads();
            throw e;
        }
    }

    @Override
    public CompletableFuture<?> send(Transport.Message message) {
        return sendTo(new Destination(message.address(), MULTICAST), message);
    }

    @Override
    public CompletableFuture<?> sendDeadLetter(Transport.Message message) {
        return sendTo(new Destination(message.address(), ANYCAST), message);
    }

    @Override
    public AutoCloseable subscribe(Transport.Route route, Consumer<Transport.Delivery> receiver)
            throws IOException, InterruptedException {
        Intake intake = new Intake(wire, messages, route, receiver);
        wire.execute(() -> intake.open(session));
        try {
            await(intake.opened);
        } catch (IOException | InterruptedException e) {
            wire.execute(intake::close);
            throw e;
        }
        return () -> {
            wire.execute(intake::close);
            try {
                await(intake.closed);
            } catch (IOException e) {
                // A lost connection has given everything back.
                if (!wire.lost.isDone()) {
                    throw e;
                }
            }
        };
    }

    @Override
    public CompletionStage<Throwable> lost() {
        return wire.lost;
    }

    @Override
    public void close() {
        boolean interrupted = Thread.interrupted();
        wire.execute(() -> {
            // One by one, or the broker would count what they give back as failed deliveries.
            session.receivers().stream().toList().forEach(receiver -> receiver.close());
            connection.close();
        });
        // The broker's answer ends the wire, and shows that it has read the acknowledgements.
        CompletableFuture<Throwable> ended = wire.lost
                .copy()
                .completeOnTimeout(
                        new IOException("The link was closed."),
                        Math.min(timeoutMillis, LONGEST_CLOSE_MILLIS),
                        TimeUnit.MILLISECONDS);
        if (wire.isCurrentThread()) {
            ended.thenAccept(wire::lose);
        } else {
            wire.lose(ended.join());
            try {
                wire.awaitThreads();
            } catch (InterruptedException e) {
                interrupted = true;
            }
        }
        if (interrupted) {
            Thread.currentThread().interrupt();
        }
    }

    private CompletableFuture<?> sendTo(Destination destination, Transport.Message message) {
        CompletableFuture<Void> accepted = new CompletableFuture<>();
        wire.execute(() -> outlets.computeIfAbsent(destination, this::newOutlet).send(message, accepted));
        return accepted;
    }

    private Outlet newOutlet(Destination to) {
        return new Outlet(wire, messages, () -> outlets.remove(to), session, to.address(), to.routing());
    }

    private void await(CompletableFuture<Void> answer) throws IOException, InterruptedException {
        Object first;
        try {
            first = CompletableFuture.anyOf(answer, wire.lost).get(timeoutMillis, TimeUnit.MILLISECONDS);
        } catch (ExecutionException e) {
            first = e.getCause();
        } catch (TimeoutException e) {
            throw new IOException("The broker did not answer within " + timeoutMillis + " ms.", e);
        }
        if (first instanceof Throwable cause) {
            throw new IOException(Objects.requireNonNullElse(cause.getMessage(), cause.toString()), cause);
        }
    }
}
