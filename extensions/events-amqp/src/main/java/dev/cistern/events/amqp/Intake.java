package dev.cistern.events.amqp;

import dev.cistern.events.Transport;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import org.apache.qpid.protonj2.engine.IncomingDelivery;
import org.apache.qpid.protonj2.engine.Receiver;
import org.apache.qpid.protonj2.engine.Session;
import org.apache.qpid.protonj2.types.messaging.Accepted;
import org.apache.qpid.protonj2.types.messaging.Rejected;
import org.apache.qpid.protonj2.types.messaging.Released;
import org.apache.qpid.protonj2.types.messaging.Source;
import org.apache.qpid.protonj2.types.messaging.Target;
import org.apache.qpid.protonj2.types.messaging.TerminusExpiryPolicy;
import org.apache.qpid.protonj2.types.transport.AmqpError;
import org.apache.qpid.protonj2.types.transport.DeliveryState;
import org.apache.qpid.protonj2.types.transport.ErrorCondition;
import org.apache.qpid.protonj2.types.transport.SenderSettleMode;
import org.jspecify.annotations.Nullable;

/** Receives for one subscription. Its methods are for the wire's tasks alone. */
final class Intake {
    /** The largest body that the settings allow, and room for headers. More is not held in memory. */
    private static final int MOST_BYTES = 65 << 20;

    private static final System.Logger LOG = System.getLogger("dev.cistern.events.amqp");

    final CompletableFuture<Void> opened = new CompletableFuture<>();
    final CompletableFuture<Void> closed = new CompletableFuture<>();

    private final Wire wire;
    private final Messages messages;
    private final Transport.Route route;
    private final Consumer<Transport.Delivery> consumer;
    private @Nullable Receiver receiver;
    private boolean discarding;
    private int creditOwed;

    Intake(Wire wire, Messages messages, Transport.Route route, Consumer<Transport.Delivery> consumer) {
        this.wire = wire;
        this.messages = messages;
        this.route = route;
        this.consumer = consumer;
    }

    void open(Session session) {
        // Artemis makes any queue durable that is asked for by name, so it is left to name one that is to vanish.
        Source source = new Source()
                .setAddress(route.shared() ? route.address() + "::" + route.queue() : route.address())
                .setExpiryPolicy(route.shared() ? TerminusExpiryPolicy.NEVER : TerminusExpiryPolicy.LINK_DETACH)
                .setDefaultOutcome(Released.getInstance())
                .setCapabilities(AmqpLink.MULTICAST);
        receiver = session.receiver(route.queue() + "-" + UUID.randomUUID())
                .setSource(source)
                .setTarget(new Target())
                .setSenderSettleMode(SenderSettleMode.UNSETTLED)
                .openHandler(this::attached)
                .deliveryReadHandler(this::arrived)
                .deliveryAbortedHandler(aborted -> {
                    discarding = false;
                    settle(aborted, Released.getInstance());
                })
                .detachHandler(this::ended)
                .closeHandler(this::ended)
                .open();
    }

    void close() {
        if (receiver != null) {
            receiver.close();
        }
    }

    private void attached(Receiver link) {
        // With no source, the broker is about to say why it refuses.
        if (link.getRemoteSource() != null && link.isLocallyOpen()) {
            link.addCredit(route.window());
            opened.complete(null);
        }
    }

    private void ended(Receiver link) {
        if (!opened.isDone()) {
            opened.completeExceptionally(Wire.failure("The broker refused", link.getRemoteCondition()));
        } else if (link.isLocallyOpen()) {
            wire.loseBecauseClosed("the subscription " + route.queue(), link);
        }
        closed.complete(null);
    }

    private void arrived(IncomingDelivery delivery) {
        if (!delivery.getLink().isLocallyOpen()) {
            return;
        }
        discarding |= delivery.available() > MOST_BYTES;
        if (discarding) {
            discard(delivery);
        } else if (!delivery.isPartial()) {
            consumer.accept(new Arrival(messages.decode(route.address(), delivery.readAll()), delivery));
        }
    }

    private void discard(IncomingDelivery delivery) {
        if (delivery.available() > 0) {
            delivery.readAll().close();
        }
        if (!delivery.isPartial()) {
            discarding = false;
            String reason = "A message for " + route.queue() + " has more than " + MOST_BYTES + " bytes.";
            LOG.log(System.Logger.Level.ERROR, reason + " It is left to the broker's own dead-letter address.");
            settle(delivery, new Rejected(new ErrorCondition(AmqpError.RESOURCE_LIMIT_EXCEEDED, reason)));
        }
    }

    private void settle(IncomingDelivery delivery, DeliveryState outcome) {
        Receiver link = delivery.getLink();
        if (!link.isLocallyOpen() || delivery.isSettled()) {
            return;
        }
        delivery.disposition(outcome, true);
        if (++creditOwed > route.window() / 4) {
            link.addCredit(creditOwed);
            creditOwed = 0;
        }
    }

    private final class Arrival implements Transport.Delivery {
        private final Transport.Message message;
        private final IncomingDelivery delivery;

        Arrival(Transport.Message message, IncomingDelivery delivery) {
            this.message = message;
            this.delivery = delivery;
        }

        @Override
        public Transport.Message message() {
            return message;
        }

        @Override
        public void acknowledge() {
            wire.execute(() -> settle(delivery, Accepted.getInstance()));
        }
    }
}
