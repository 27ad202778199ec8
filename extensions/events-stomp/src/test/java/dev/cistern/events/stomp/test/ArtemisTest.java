package dev.cistern.events.stomp.test;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.cistern.container.Container;
import dev.cistern.events.DeadLetter;
import dev.cistern.events.Envelope;
import dev.cistern.events.EventSettings;
import dev.cistern.events.Events;
import dev.cistern.events.Listener;
import dev.cistern.events.Transport;
import dev.cistern.events.brokers.BrokerContract;
import dev.cistern.events.stomp.StompTransport;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import javax.net.ssl.SSLContext;
import org.apache.activemq.artemis.api.core.Message;
import org.apache.activemq.artemis.api.core.SimpleString;
import org.apache.activemq.artemis.core.message.impl.CoreMessage;
import org.apache.activemq.artemis.core.server.Queue;
import org.apache.activemq.artemis.core.settings.impl.AddressFullMessagePolicy;
import org.apache.activemq.artemis.core.settings.impl.AddressSettings;
import org.junit.jupiter.api.Test;

class ArtemisTest extends BrokerContract {
    public record Inbound(int number) {}

    public record Outbound(String text) {}

    public record Job(int number) {}

    public record Chore(int number) {}

    public record Odd(int number) {}

    public record Cut(int number) {}

    public record Full(int number) {}

    public record Windowed(int number) {}

    @Override
    protected StompTransport transportTo(String authority) {
        return StompTransport.to("stomp://" + authority);
    }

    @Override
    protected Transport transportTo(String authority, String user, String password) {
        return transportTo(authority).credentials(user, password);
    }

    @Override
    protected Transport transportTo(String authority, String user, String password, SSLContext tls) {
        return StompTransport.to("stomps://" + authority)
                .credentials(user, password)
                .tls(tls);
    }

    private Container competing(Listener... listeners) {
        return startOn(transportTo(broker.authority()).competingQueues(), EventSettings.DEFAULT, listeners);
    }

    @Test
    void aPlainClientExchangesEventsBothWays() throws Exception {
        Events events = events(Listener.using("inbound", Inbound.class, (scope, event) -> {
            seen.add(event);
            seen.add(scope.get(Envelope.class).headers());
        }));
        try (Peer client = Peer.clientOf(broker.port())) {
            client.subscribe("Outbound", "MULTICAST");

            client.write("SEND\ndestination:Inbound\ntenant: a\\cé\n\n{\"number\":1}");
            events.publish(Envelope.of(new Outbound("é")).with("tenant", "b:\n"));

            assertThat(take(seen, 2)).containsExactly(new Inbound(1), Map.of("tenant", " a:é"));
            assertThat(client.read())
                    .contains("\ntenant:b\\c\\n\n", "\npersistent:true\n")
                    .endsWith("\n\n{\"text\":\"é\"}");
        }
    }

    @Test
    void inTheQueueFormListenersCompeteAlsoForWhatWasSentBeforeThem() throws Exception {
        List<Job> sent = IntStream.range(0, 20).mapToObj(Job::new).toList();
        try (Container app = competing();
                Peer client = Peer.clientOf(broker.port())) {
            Events events = app.get(Events.class);
            events.publish(sent.get(0));
            events.listen(recording("one", Job.class));
            events.listen(recording("other", Job.class));
            for (Job job : sent.subList(1, sent.size())) {
                client.write("SEND\ndestination:/queue/Job\n\n{\"number\":" + job.number() + "}");
            }

            assertThat(take(seen, sent.size())).containsExactlyInAnyOrderElementsOf(sent);
            assertThat(broker.queuesOf("/queue/Job")).singleElement().matches(queue -> queue.getConsumerCount() == 2);
        }
    }

    @Test
    void theQueueFormReachesAPlainClientAndRefusesAListenerForEveryProcess() throws Exception {
        try (Container app = competing();
                Peer client = Peer.clientOf(broker.port())) {
            Events events = app.get(Events.class);
            client.subscribe("/queue/Chore", "ANYCAST");

            events.publish(new Chore(1));

            assertThat(client.read()).endsWith("{\"number\":1}");
            assertThatThrownBy(() -> events.listen(recording("all", Chore.class).inEveryProcess()))
                    .hasMessageContaining("competingQueues()");
        }
    }

    @Test
    void oddFramesAreDealtWithOnceAndEndNoLink() throws Exception {
        events(recording("odd", Odd.class));
        String manyHeaders =
                IntStream.range(0, 1500).mapToObj(i -> "h" + i + ":v\n").collect(Collectors.joining());
        try (Peer client = Peer.clientOf(broker.port())) {
            for (String rest : List.of(
                    "content-length:0\n\n",
                    "long:" + "x".repeat(70_000) + "\n\n?",
                    manyHeaders + "\n?",
                    "ack:forged\nsubscription:forged\na\\cb:c\n\n{\"number\":1}",
                    "\n{\"number\":2}")) {
                client.write("SEND\ndestination:Odd\n" + rest);
            }

            assertThat(take(seen, 2)).containsExactly(new Odd(1), new Odd(2));
        }
        assertThat(take(dead, 3))
                .extracting(letter -> letter.message().body().length)
                .containsExactly(0, 1, 1);
        Queue queue = broker.queuesOf("Odd").get(0);
        eventually("all are acknowledged", () -> queue.getMessagesAcknowledged() == 5);
        assertThat(seen).isEmpty();
    }

    @Test
    void aHugeDeadLetterIsCutToWhatTheBrokerTakesAndSaysSo() throws Exception {
        Map<String, String> headers = Map.of("cistern_reason", "why");
        try (Transport.Link link = transport().connect(Duration.ofSeconds(20))) {
            link.sendDeadLetter(new Transport.Message("huge", headers, new byte[70_000_000], true))
                    .get(20, TimeUnit.SECONDS);
        }

        eventually("the letter is there", () -> !broker.headersIn("huge").isEmpty());
        assertThat(broker.headersIn("huge").get(0))
                .containsEntry("content-length", Integer.toString(16 << 20))
                .containsEntry("cistern_cut_from", "70000000")
                .containsEntry("cistern_reason", "why");
    }

    @Test
    void aRefusalFailsThatPublishAloneAndQuotesNoHeader() throws Exception {
        broker.server()
                .getAddressSettingsRepository()
                .addMatch(
                        "Full",
                        new AddressSettings()
                                .setMaxSizeBytes(1)
                                .setAddressFullMessagePolicy(AddressFullMessagePolicy.FAIL));
        try (Transport.Link link = transport().connect(Duration.ofSeconds(5))) {
            link.subscribe(new Transport.Route("Full", "full", true, 10), delivery -> {});
            Events events = events();
            events.publish(new Full(1));

            assertThatThrownBy(() -> events.publish(Envelope.of(new Full(2)).with("token", "a secret")))
                    .hasMessageContainingAll("Cannot publish Full", "refused it", "may be full")
                    .hasMessageNotContaining("a secret");
            events.publish(new Outbound("still there"));
        }
    }

    @Test
    void whatIsUnacknowledgedIsBoundedAndHasNoHeaderOfTheBroker() throws Exception {
        BlockingQueue<Transport.Delivery> deliveries = new LinkedBlockingQueue<>();
        Transport.Message message = new Transport.Message("Windowed", Map.of("a", "b"), new byte[100], true);
        try (Transport.Link link = transport().connect(Duration.ofSeconds(5))) {
            link.subscribe(new Transport.Route("Windowed", "windowed", true, 5), deliveries::add);
            for (int i = 0; i < 60; i++) {
                link.send(message).get(5, TimeUnit.SECONDS);
            }

            assertThat(take(deliveries, 5))
                    .allMatch(each -> each.message().headers().equals(Map.of("a", "b")));
            assertThat(broker.queuesOf("Windowed").get(0).getDeliveringCount()).isBetween(5, 10);
        }
    }

    @Test
    void aNulInAnotherProtocolsTextDoesNotBlockTheQueue() throws Exception {
        Events events = events(recording("cut", Cut.class));
        CoreMessage text = new CoreMessage(broker.server().getStorageManager().generateID(), 100);
        text.setType(Message.TEXT_TYPE).setAddress("Cut");
        text.getBodyBuffer().writeNullableSimpleString(SimpleString.of("{\"num\0ber\":\n\n1}"));
        broker.server().getPostOffice().route(text, false);

        events.publish(new Cut(2));

        assertThat(take(seen, 1)).containsExactly(new Cut(2));
        assertThat(take(dead, 1)).extracting(DeadLetter::reason).containsExactly("The body is not JSON.");
    }
}
