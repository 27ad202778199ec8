package dev.cistern.events.amqp.test;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.cistern.container.Container;
import dev.cistern.events.DeadLetter;
import dev.cistern.events.Envelope;
import dev.cistern.events.EventException;
import dev.cistern.events.EventSettings;
import dev.cistern.events.Events;
import dev.cistern.events.Listener;
import dev.cistern.events.Transport;
import dev.cistern.events.amqp.AmqpTransport;
import dev.cistern.events.brokers.BrokerContract;
import jakarta.jms.BytesMessage;
import jakarta.jms.DeliveryMode;
import jakarta.jms.JMSConsumer;
import jakarta.jms.JMSContext;
import jakarta.jms.Message;
import jakarta.jms.TextMessage;
import jakarta.jms.Topic;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.URLEncoder;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import javax.net.ssl.SSLContext;
import org.apache.activemq.artemis.api.core.SimpleString;
import org.apache.activemq.artemis.core.settings.impl.AddressSettings;
import org.apache.qpid.jms.JmsConnectionFactory;
import org.junit.jupiter.api.Test;

class AmqpTest extends BrokerContract {
    public record Outbound(String text) {}

    public record Inbound(int number) {}

    public record Odd(int number) {}

    public record Huge(int number) {}

    public record Quiet(int number) {}

    public record Forbidden(int number) {}

    public record Returned(int number) {}

    public record Deleted(int number) {}

    @Override
    protected AmqpTransport transportTo(String authority) {
        return AmqpTransport.to("amqp://" + authority);
    }

    @Override
    protected Transport transportTo(String authority, String user, String password) {
        String encoded = URLEncoder.encode(password, StandardCharsets.UTF_8)
                .replace("+", "%20")
                .replace("%2B", "+");
        return transportTo(user + ":" + encoded + "@" + authority);
    }

    @Override
    protected Transport transportTo(String authority, String user, String password, SSLContext tls) {
        return AmqpTransport.to("amqps://" + authority)
                .credentials(user, password)
                .tls(tls);
    }

    @Test
    void jmsReadsAnEventAsDurableTextWithItsHeaders() throws Exception {
        try (JMSContext jms = jms();
                JMSConsumer consumer = jms.createConsumer(jms.createTopic("Outbound"))) {
            events().publish(Envelope.of(new Outbound("é😀")).with("tenant", "north"));

            TextMessage message = (TextMessage) consumer.receive(10_000);
            assertThat(message.getText()).isIn("{\"text\":\"é😀\"}", "{\"text\":\"é\\uD83D\\uDE00\"}");
            assertThat(message.getStringProperty("tenant")).isEqualTo("north");
            assertThat(message.getJMSDeliveryMode()).isEqualTo(DeliveryMode.PERSISTENT);
        }
    }

    @Test
    void textAndBytesFromJmsAreEventsAndAnyPropertyIsAHeader() throws Exception {
        start(Listener.using("inbound", Inbound.class, (scope, event) -> {
            seen.add(event);
            seen.add(scope.get(Envelope.class).headers());
        }));

        try (JMSContext jms = jms()) {
            Topic topic = jms.createTopic("Inbound");
            jms.createProducer()
                    .setProperty("tenant", "north")
                    .setProperty("count", 7)
                    .setProperty("urgent", true)
                    .setProperty("nothing", (String) null)
                    .send(topic, "{\"number\":1}");
            jms.createProducer().send(topic, "{\"number\":2}".getBytes(StandardCharsets.UTF_8));
        }

        assertThat(take(seen, 4))
                .containsExactly(
                        new Inbound(1),
                        Map.of("tenant", "north", "count", "7", "urgent", "true"),
                        new Inbound(2),
                        Map.of());
    }

    @Test
    void otherBodiesAreDeadLettersThatKeepTheirBytes() throws Exception {
        EventSettings settings =
                EventSettings.DEFAULT.deadLetterAddress("odd-ones").onDeadLetter(dead::add);
        try (Container app = startOn(transport(), settings, recording("odd", Odd.class));
                JMSContext jms = jms()) {
            Topic topic = jms.createTopic("Odd");
            var stream = jms.createStreamMessage();
            stream.writeInt(1);
            jms.createProducer()
                    .send(topic, new byte[] {'?', -1})
                    .send(topic, Map.<String, Object>of("number", 1))
                    .send(topic, stream)
                    .send(topic, jms.createObjectMessage(1))
                    .send(topic, jms.createMessage());
            app.get(Events.class).publish(new Odd(2));

            assertThat(take(seen, 1)).containsExactly(new Odd(2));
            assertThat(take(dead, 5)).extracting(DeadLetter::listener).containsOnly("odd");
            Message first = jms.createConsumer(jms.createQueue("odd-ones")).receive(10_000);
            assertThat(((BytesMessage) first).getBody(byte[].class)).containsExactly('?', -1);
            assertThat(first.getStringProperty("cistern_reason")).isEqualTo("The body is not JSON.");
        }
    }

    @Test
    void aMessageTooLargeToHoldGoesToTheBrokersDeadLetterAddress() throws Exception {
        configure(
                "Huge",
                new AddressSettings()
                        .setDeadLetterAddress(SimpleString.of("DLQ"))
                        .setAutoCreateDeadLetterResources(true));
        Events events = events(recording("huge", Huge.class));
        try (JMSContext jms = jms()) {
            jms.createProducer().send(jms.createTopic("Huge"), new byte[66 << 20]);
        }

        events.publish(new Huge(1));

        assertThat(take(seen, 1)).containsExactly(new Huge(1));
        eventually(
                "the broker keeps it",
                () -> broker.queuesOf("DLQ").stream().anyMatch(queue -> queue.getMessageCount() == 1));
    }

    @Test
    void closingDoesNotUseUpTheBrokersDeliveryAttempts() throws Exception {
        configure("Returned", new AddressSettings().setMaxDeliveryAttempts(1));
        start(recording("returned", Returned.class)).close();
        events().publish(new Returned(1));
        BlockingQueue<Transport.Delivery> deliveries = new LinkedBlockingQueue<>();
        for (int i = 0; i < 3; i++) {
            try (Transport.Link link = transport().connect(Duration.ofSeconds(10))) {
                link.subscribe(new Transport.Route("Returned", "returned", true, 10), deliveries::add);
                take(deliveries, 1);
            }
        }

        start(recording("returned", Returned.class));

        assertThat(take(seen, 1)).containsExactly(new Returned(1));
    }

    @Test
    void aRefusedAddressSaysWhyAndHarmsNoOther() throws Exception {
        configure(
                "Forbidden", new AddressSettings().setAutoCreateAddresses(false).setAutoCreateQueues(false));
        Events events = events(recording("allowed", Quiet.class).inEveryProcess());

        assertThatThrownBy(() -> events.publish(new Forbidden(1)))
                .isInstanceOf(EventException.class)
                .hasMessageContainingAll("refused", "amqp:not-found");
        assertThatThrownBy(() -> events.listen(recording("forbidden", Forbidden.class)))
                .isInstanceOf(EventException.class)
                .hasMessageContainingAll("refused", "amqp:not-found");
        events.publish(new Quiet(1));

        assertThat(take(seen, 1)).containsExactly(new Quiet(1));
    }

    @Test
    void aQueueThatIsDeletedIsMadeAgain() throws Exception {
        Events events = events(recording("deleted", Deleted.class));

        broker.server().destroyQueue(SimpleString.of("deleted"), null, false, true);
        eventually("it is back", () -> !broker.queuesOf("Deleted").isEmpty());
        events.publish(new Deleted(1));

        assertThat(take(seen, 1)).containsExactly(new Deleted(1));
    }

    @Test
    void heartbeatsKeepAnIdleLinkAndSilenceEndsIt() throws Exception {
        int port;
        try (ServerSocket free = new ServerSocket(0, 1, InetAddress.getByAddress(new byte[] {127, 0, 0, 1}))) {
            port = free.getLocalPort();
        }
        String impatient = "tcp://127.0.0.1:" + port + "?protocols=AMQP;quietPeriod=0;amqpIdleTimeout=2400";
        broker.server()
                .getRemotingService()
                .createAcceptor("impatient", impatient)
                .start();
        try (Relay relay = new Relay(port);
                Transport.Link link = transportTo(relay.authority()).connect(Duration.ofSeconds(1))) {
            var lost = link.lost().toCompletableFuture();
            assertThat(lost.copy()
                            .completeOnTimeout(null, 5200, TimeUnit.MILLISECONDS)
                            .get())
                    .isNull();

            relay.fallSilent();

            assertThat(lost.get(10, TimeUnit.SECONDS)).hasMessage("The broker was silent for 3000 ms.");
        }
    }

    @Test
    void aServerThatNeverAnswersIsGivenUpAndLeavesNoThread() throws Exception {
        try (ServerSocket mute = new ServerSocket(0, 1, InetAddress.getByAddress(new byte[] {127, 0, 0, 1}))) {
            assertThatThrownBy(() ->
                            transportTo("127.0.0.1:" + mute.getLocalPort()).connect(Duration.ofMillis(100)))
                    .hasMessage("The broker did not answer within 100 ms.");
        }

        assertThat(ourThreads()).isEmpty();
    }

    @Test
    void itsThreadsAreDaemonsAndEndWithTheContainer() {
        Container app = start();
        assertThat(ourThreads()).hasSize(2).allMatch(Thread::isDaemon);

        app.close();

        assertThat(ourThreads()).isEmpty();
    }

    private static List<Thread> ourThreads() {
        return Thread.getAllStackTraces().keySet().stream()
                .filter(thread -> thread.getName().startsWith("cistern-amqp"))
                .toList();
    }

    private static void configure(String address, AddressSettings settings) {
        broker.server().getAddressSettingsRepository().addMatch(address, settings);
    }

    private static JMSContext jms() {
        return new JmsConnectionFactory("amqp://" + broker.authority()).createContext();
    }
}
