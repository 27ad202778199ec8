package dev.cistern.events.brokers;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import dev.cistern.container.Bindings;
import dev.cistern.container.Container;
import dev.cistern.container.Key;
import dev.cistern.container.Registry;
import dev.cistern.events.DeadLetter;
import dev.cistern.events.Envelope;
import dev.cistern.events.EventException;
import dev.cistern.events.EventSettings;
import dev.cistern.events.Events;
import dev.cistern.events.Listener;
import dev.cistern.events.Transport;
import dev.cistern.events.contract.TransportContract;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.stream.IntStream;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLException;
import org.apache.activemq.artemis.api.core.RoutingType;
import org.apache.activemq.artemis.core.settings.impl.AddressFullMessagePolicy;
import org.apache.activemq.artemis.core.settings.impl.AddressSettings;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What holds on every transport that has a broker. */
public abstract class BrokerContract extends TransportContract {
    public record Shared(int number) {}

    public record Everywhere(int number) {}

    public record Waiting(int number) {}

    public record Unsettled(int number) {}

    public record Rejected(int number) {}

    public record Mixed(int number) {}

    public record Recovered(int number) {}

    public record Claimed(int number) {}

    public record Rival(int number) {}

    public record Laden(int number) {}

    public record Guarded(int number) {}

    public record InHand(int number) {}

    private static final Duration PATIENCE = Duration.ofSeconds(10);

    @SuppressWarnings({"NullAway.Init", "NonFinalStaticField"}) // JUnit calls the set-up.
    protected static Broker broker;

    /** A transport without TLS or credentials, to a host and port. */
    protected abstract Transport transportTo(String authority);

    protected abstract Transport transportTo(String authority, String user, String password);

    protected abstract Transport transportTo(String authority, String user, String password, SSLContext tls);

    @Override
    protected final Transport transport() {
        return transportTo(broker.authority());
    }

    /** A running container, which the caller closes. */
    protected static Container startOn(Transport transport, EventSettings settings, Bindings... bindings) {
        return Container.of(Registry.of(binder -> {
                    binder.include(Events.BINDINGS);
                    binder.provide(Transport.class, transport);
                    binder.provide(EventSettings.class, settings);
                    List.of(bindings).forEach(binder::include);
                }))
                .start();
    }

    /** For the state of the broker, which tells nobody of a change. */
    protected static void eventually(String what, Callable<Boolean> holds) throws Exception {
        long deadline = System.nanoTime() + PATIENCE.toNanos();
        while (!holds.call()) {
            assertThat(deadline - System.nanoTime())
                    .as("time left until %s", what)
                    .isPositive();
            Thread.sleep(5);
        }
    }

    @BeforeAll
    static void startBroker(@TempDir Path folder) throws Exception {
        broker = Broker.open(folder);
    }

    @BeforeEach
    final void ensureTheBrokerRuns() throws Exception {
        broker.start();
    }

    @AfterAll
    static void stopBroker() {
        broker.close();
    }

    @Test
    final void twoContainersShareOneListenersEvents() throws Exception {
        BlockingQueue<String> takers = new LinkedBlockingQueue<>();
        for (String taker : List.of("one", "other")) {
            start(Listener.using("shared", Shared.class, (scope, event) -> {
                takers.add(taker);
                seen.add(event);
            }));
        }
        List<Shared> sent = IntStream.range(0, 40).mapToObj(Shared::new).toList();

        sent.forEach(events()::publish);

        assertThat(take(seen, sent.size())).containsExactlyInAnyOrderElementsOf(sent);
        assertThat(takers).contains("one", "other");
    }

    @Test
    final void aListenerInEveryProcessGetsEachEventInBothAndLeavesNoQueue() throws Exception {
        Container one = start(recording("everywhere", Everywhere.class).inEveryProcess());
        Events other = events();
        var subscription =
                other.listen(recording("everywhere", Everywhere.class).inEveryProcess());

        other.publish(new Everywhere(1));

        assertThat(take(seen, 2)).containsOnly(new Everywhere(1));
        assertThat(broker.queuesOf("Everywhere")).hasSize(2);
        one.close();
        subscription.removeAsync().get(10, TimeUnit.SECONDS);
        eventually("no queue is left", () -> broker.queuesOf("Everywhere").isEmpty());
    }

    @Test
    final void eventsWaitWhileNoConsumerRunsAndAcrossARestart() throws Exception {
        start(recording("waiting", Waiting.class)).close();
        try (Container publisher = start()) {
            publisher.get(Events.class).publish(new Waiting(1));
            publisher.get(Events.class).publish(new Waiting(2));
        }

        broker.restart();
        start(recording("waiting", Waiting.class));

        assertThat(take(seen, 2)).containsExactly(new Waiting(1), new Waiting(2));
    }

    @Test
    final void whatIsUnacknowledgedAtCloseIsDeliveredAgainAndNothingElse() throws Exception {
        BlockingQueue<Transport.Delivery> deliveries = new LinkedBlockingQueue<>();
        try (Transport.Link link = transport().connect(PATIENCE)) {
            link.subscribe(new Transport.Route("Unsettled", "unsettled", true, 10), deliveries::add);
            IntStream.range(0, 3).mapToObj(Unsettled::new).forEach(events()::publish);
            take(deliveries, 3).get(1).acknowledge();
        }

        start(recording("unsettled", Unsettled.class));

        assertThat(take(seen, 2)).containsExactly(new Unsettled(0), new Unsettled(2));
    }

    @Test
    final void deadLettersLieInOneDurableQueueWithTheReason() throws Exception {
        Listener failing = Listener.using("rejecting", Rejected.class, (scope, event) -> {
                    throw new IOException();
                })
                .retries(0);
        EventSettings settings =
                EventSettings.DEFAULT.deadLetterAddress("rejects").onDeadLetter(dead::add);
        try (Container app = startOn(transport(), settings, failing)) {
            app.get(Events.class).publish(Envelope.of(new Rejected(1)).with("tenant", "north"));
            take(dead, 1);
        }

        broker.restart();

        assertThat(broker.queuesOf("rejects"))
                .singleElement()
                .matches(queue -> queue.getRoutingType() == RoutingType.ANYCAST);
        eventually("the letter is loaded", () -> !broker.headersIn("rejects").isEmpty());
        assertThat(broker.headersIn("rejects")).hasSize(1);
        assertThat(broker.headersIn("rejects").get(0))
                .containsEntry("tenant", "north")
                .containsEntry("cistern_event", "Rejected")
                .containsEntry("cistern_listener", "rejecting")
                .containsEntry("cistern_reason", "It failed with java.io.IOException.");
        assertThat(broker.queuesOf("Rejected")).singleElement().matches(queue -> queue.getMessageCount() == 0);
    }

    @Test
    final void oversizedAndUndecodableMessagesDoNotBlockTheQueue() throws Exception {
        Events events = events(recording("mixed", Mixed.class));
        byte[] oversized = ("{\"number\":1}" + " ".repeat(1 << 20)).getBytes(StandardCharsets.UTF_8);
        try (Transport.Link link = transport().connect(PATIENCE)) {
            for (byte[] body : List.of(oversized, new byte[] {'?', -1, 0, -2}, new byte[0])) {
                link.send(new Transport.Message("Mixed", Map.of(), body, true)).get(10, TimeUnit.SECONDS);
            }
        }

        events.publish(new Mixed(2));

        assertThat(take(seen, 1)).containsExactly(new Mixed(2));
        List<DeadLetter> letters = take(dead, 3);
        assertThat(letters.get(0).reason()).contains(oversized.length + " bytes", "maxBodyBytes");
        assertThat(letters.get(1).reason()).isEqualTo("The body is not JSON.");
    }

    @Test
    final void aDeadLetterThatIsRefusedArrivesOnceThereIsRoomAndHasOnlyTheHeadersThatFit() throws Exception {
        var settings = broker.server().getAddressSettingsRepository();
        settings.addMatch(
                "full-letters",
                new AddressSettings().setMaxSizeBytes(1).setAddressFullMessagePolicy(AddressFullMessagePolicy.FAIL));
        EventSettings own =
                EventSettings.DEFAULT.deadLetterAddress("full-letters").onDeadLetter(dead::add);
        try (Container app = startOn(transport(), own, recording("laden", Laden.class));
                Transport.Link link = transport().connect(PATIENCE)) {
            Map<String, String> headers = Map.of("long", "x".repeat(45_000), "short", "y");
            for (int i = 0; i < 2; i++) {
                link.send(new Transport.Message("Laden", headers, new byte[] {'?'}, true))
                        .get(10, TimeUnit.SECONDS);
            }
            take(dead, 1);
            assertThat(dead.poll(300, TimeUnit.MILLISECONDS)).isNull();
            assertThat(broker.headersIn("full-letters").get(0))
                    .containsKey("short")
                    .doesNotContainKey("long");

            broker.queuesOf("full-letters").get(0).deleteAllReferences();

            take(dead, 1);
            app.get(Events.class).publish(new Laden(1));
            assertThat(take(seen, 1)).containsExactly(new Laden(1));
        }
    }

    @Test
    final void aListenerNeverTakesAnotherEventFromAQueueOfItsName() throws Exception {
        start(recording("claimed", Claimed.class)).close();
        Events events = events();
        events.publish(new Claimed(1));

        // Where the broker refuses it at once, all the better.
        var unused = catchThrowable(() -> events.listen(recording("claimed", Rival.class)));
        assertThat(seen.poll(300, TimeUnit.MILLISECONDS)).isNull();
        start(recording("claimed", Claimed.class));

        assertThat(take(seen, 1)).containsExactly(new Claimed(1));
    }

    @Test
    final void aPublishFailsAndSaysWhyWhileTheBrokerIsDownAndAllRecoversByItself() throws Exception {
        Events patient = events(
                recording("recovered", Recovered.class),
                recording("recovered-here", Recovered.class).inEveryProcess());
        CompletableFuture<Void> heldBack;
        try (Container hasty = startOn(transport(), EventSettings.DEFAULT.timeout(Duration.ofSeconds(2)))) {
            broker.stop();

            assertThatThrownBy(() -> hasty.get(Events.class)
                            .publishAsync(new Recovered(1))
                            .get(10, TimeUnit.SECONDS))
                    .cause()
                    .isInstanceOf(EventException.class)
                    .hasMessageContainingAll("Recovered", broker.authority(), "could not be reached", "refused");
            heldBack = patient.publishAsync(new Recovered(2));
        }

        broker.start();

        heldBack.get(10, TimeUnit.SECONDS);
        assertThat(take(seen, 2)).containsOnly(new Recovered(2));
    }

    @Test
    final void aResetWaitsForTheEventInHandWhichThenDoesNotComeAgain() throws Exception {
        CompletableFuture<Void> gate = new CompletableFuture<>();
        Container app = start(Listener.using("in-hand", InHand.class, (scope, event) -> {
            seen.add(event);
            gate.get();
        }));
        app.get(Events.class).publish(new InHand(1));
        take(seen, 1);

        CompletableFuture<Void> reset = app.resetAsync(Key.of(Events.class));
        assertThat(reset).failsWithin(Duration.ofMillis(300)).withThrowableOfType(TimeoutException.class);
        gate.complete(null);
        reset.get();
        app.get(Events.class).publish(new InHand(2));

        assertThat(take(seen, 1)).containsExactly(new InHand(2));
    }

    @Test
    final void onlyTheRightPasswordIsLetInAndNoneIsQuoted(@TempDir Path folder) throws Exception {
        try (Broker guarded = Broker.withPassword(folder)) {
            assertCarries(transportTo(guarded.authority(), Broker.USER, Broker.PASSWORD));

            Throwable refusal = refusalOf(transportTo(guarded.authority(), Broker.USER, "wr0ng"));

            assertThat(refusal)
                    .hasStackTraceContaining("Cannot connect to")
                    .hasStackTraceContaining(guarded.authority());
            for (Throwable each = refusal; each != null; each = each.getCause()) {
                assertThat(each.toString()).doesNotContain("wr0ng");
            }
            assertThat(refusal).hasStackTraceContaining("password");
            assertThat(refusalOf(transportTo(guarded.authority()))).hasStackTraceContaining("Cannot connect to");
        }
    }

    @Test
    final void tlsNeedsATrustedCertificateForTheHost(@TempDir Path folder) throws Exception {
        try (Broker secure = Broker.withTls(folder)) {
            assertCarries(transportTo(secure.authority(), Broker.USER, Broker.PASSWORD, secure.trust()));

            for (Transport doubtful : List.of(
                    transportTo(secure.authority(), Broker.USER, Broker.PASSWORD, SSLContext.getDefault()),
                    transportTo("localhost:" + secure.port(), Broker.USER, Broker.PASSWORD, secure.trust()))) {
                Throwable cause = refusalOf(doubtful);
                while (!(cause instanceof SSLException) && cause.getCause() != null) {
                    cause = cause.getCause();
                }
                assertThat(cause).isInstanceOf(SSLException.class);
            }
        }
    }

    private void assertCarries(Transport transport) throws InterruptedException {
        try (Container app = startOn(transport, EventSettings.DEFAULT, recording("guarded", Guarded.class))) {
            app.get(Events.class).publish(new Guarded(1));
            assertThat(take(seen, 1)).containsExactly(new Guarded(1));
        }
    }

    private static Throwable refusalOf(Transport transport) {
        Throwable refusal =
                catchThrowable(() -> startOn(transport, EventSettings.DEFAULT).close());
        assertThat(refusal).as("the refusal of %s", transport).isNotNull();
        return refusal;
    }
}
