package dev.cistern.events.amqp;

import dev.cistern.events.Transport;
import java.io.IOException;
import java.util.ArrayDeque;
import java.util.List;
import java.util.Queue;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import org.apache.qpid.protonj2.buffer.ProtonBuffer;
import org.apache.qpid.protonj2.engine.OutgoingDelivery;
import org.apache.qpid.protonj2.engine.Sender;
import org.apache.qpid.protonj2.engine.Session;
import org.apache.qpid.protonj2.engine.impl.ProtonDeliveryTagGenerator;
import org.apache.qpid.protonj2.types.Symbol;
import org.apache.qpid.protonj2.types.messaging.Accepted;
import org.apache.qpid.protonj2.types.messaging.Outcome;
import org.apache.qpid.protonj2.types.messaging.Rejected;
import org.apache.qpid.protonj2.types.messaging.Source;
import org.apache.qpid.protonj2.types.messaging.Target;
import org.apache.qpid.protonj2.types.transport.DeliveryState;
import org.apache.qpid.protonj2.types.transport.SenderSettleMode;
import org.jspecify.annotations.Nullable;

/** Sends to one address, as fast as the broker gives credit. It is for the wire's tasks alone. */
final class Outlet {
    private record Waiting(Transport.Message message, CompletableFuture<Void> accepted) {}

    private final Wire wire;
    private final Messages messages;
    private final Runnable forget;
    private final String address;
    private final Sender sender;
    private final Queue<Waiting> waiting = new ArrayDeque<>();

    /** The rest of a message that the session's window has cut short. */
    private @Nullable ProtonBuffer unsent;

    Outlet(Wire wire, Messages messages, Runnable forget, Session session, String address, Symbol routing) {
        this.wire = wire;
        this.messages = messages;
        this.forget = forget;
        this.address = address;
        sender = session.sender(UUID.randomUUID().toString());
        sender.setSource(new Source())
                .setTarget(new Target().setAddress(address).setCapabilities(routing))
                .setSenderSettleMode(SenderSettleMode.UNSETTLED)
                .setDeliveryTagGenerator(ProtonDeliveryTagGenerator.BUILTIN.SEQUENTIAL.createGenerator())
                .openHandler(same -> sendWaiting())
                .creditStateUpdateHandler(same -> sendWaiting())
                .deliveryStateUpdatedHandler(Outlet::answered)
                .detachHandler(same -> ended())
                .closeHandler(same -> ended())
                .open();
    }

    void send(Transport.Message message, CompletableFuture<Void> accepted) {
        waiting.add(new Waiting(message, accepted));
        sendWaiting();
    }

    private void sendWaiting() {
        while (true) {
            // Also without credit, so that a full broker does not fill this queue with what has timed out.
            while (!waiting.isEmpty() && waiting.element().accepted().isDone()) {
                waiting.remove();
            }
            if (!sender.isSendable() || (unsent == null && waiting.isEmpty())) {
                return;
            }
            if (unsent == null) {
                Waiting next = waiting.remove();
                unsent = messages.encode(next.message());
                sender.next().setLinkedResource(next.accepted());
            }
            sender.current().writeBytes(unsent);
            if (sender.current() != null) {
                return;
            }
            unsent = null;
        }
    }

    private static void answered(OutgoingDelivery delivery) {
        DeliveryState state = delivery.getRemoteState();
        if (!(state instanceof Outcome) && !delivery.isRemotelySettled()) {
            return;
        }
        CompletableFuture<Void> accepted = delivery.getLinkedResource();
        delivery.settle();
        if (state instanceof Accepted) {
            accepted.complete(null);
        } else if (state instanceof Rejected rejected) {
            accepted.completeExceptionally(Wire.failure("It was rejected", rejected.getError()));
        } else {
            accepted.completeExceptionally(new IOException("The broker answered " + state + "."));
        }
    }

    private void ended() {
        // A broker refuses an address by answering with no target. The other addresses are none the worse.
        if (sender.getRemoteTarget() != null) {
            wire.loseBecauseClosed("the sender to " + address, sender);
            return;
        }
        IOException refusal = Wire.failure("The address is closed to this sender", sender.getRemoteCondition());
        forget.run();
        sender.close();
        List.copyOf(waiting).forEach(each -> each.accepted().completeExceptionally(refusal));
    }
}
