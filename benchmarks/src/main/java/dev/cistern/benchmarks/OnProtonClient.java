package dev.cistern.benchmarks;

import com.fasterxml.jackson.databind.ObjectMapper;
import dev.cistern.benchmarks.AmqpLoad.Placed;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.FutureTask;
import java.util.function.Consumer;
import org.apache.qpid.protonj2.client.Client;
import org.apache.qpid.protonj2.client.Connection;
import org.apache.qpid.protonj2.client.Delivery;
import org.apache.qpid.protonj2.client.Message;
import org.apache.qpid.protonj2.client.Receiver;
import org.apache.qpid.protonj2.client.ReceiverOptions;
import org.apache.qpid.protonj2.client.Sender;
import org.apache.qpid.protonj2.client.SenderOptions;
import org.apache.qpid.protonj2.client.Tracker;

/** The work of {@link AmqpLoad} on ProtonJ2's client, as its users would write it. */
final class OnProtonClient implements AmqpLoad.Client {
    private final ObjectMapper json = new ObjectMapper();
    private final Client client = Client.create();
    private final Sender sender;

    OnProtonClient(int port, String name, Consumer<Placed> listener) throws Exception {
        Connection connection = client.connect(AmqpLoad.HOST, port);
        ReceiverOptions receiving = new ReceiverOptions().autoAccept(false).creditWindow(AmqpLoad.WINDOW);
        receiving.sourceOptions().capabilities("topic");
        Receiver receiver = connection.openReceiver(name + "::" + name, receiving);
        receiver.openFuture().get();
        SenderOptions sending = new SenderOptions();
        sending.targetOptions().capabilities("topic");
        sender = connection.openSender(name, sending);
        // It ends by an exception, as the client closes.
        new Thread(new FutureTask<Void>(() -> {
                    while (true) {
                        Delivery delivery = receiver.receive();
                        listener.accept(
                                json.readValue(delivery.<String>message().body(), Placed.class));
                        delivery.accept();
                    }
                }))
                .start();
    }

    @Override
    public void publish(int count) throws Exception {
        List<Tracker> sent = new ArrayList<>();
        for (int number = 0; number < count; number++) {
            sent.add(sender.send(Message.create(json.writeValueAsString(AmqpLoad.numbered(number)))
                    .durable(true)));
        }
        for (Tracker tracker : sent) {
            tracker.awaitAccepted();
        }
    }

    @Override
    public void close() {
        client.close();
    }
}
