package dev.cistern.events.contract;

import static org.assertj.core.api.Assertions.assertThat;

import dev.cistern.container.Bindings;
import dev.cistern.container.Container;
import dev.cistern.container.Registry;
import dev.cistern.events.DeadLetter;
import dev.cistern.events.Envelope;
import dev.cistern.events.Event;
import dev.cistern.events.EventSettings;
import dev.cistern.events.Events;
import dev.cistern.events.Listener;
import dev.cistern.events.Subscription;
import dev.cistern.events.Transport;
import java.io.IOException;
import java.math.BigDecimal;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CyclicBarrier;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

/** What holds on every transport. Each test has listener names of its own, since a broker keeps their queues. */
public abstract class TransportContract {
    public record Placed(int number) {}

    public record Ordered(int number) {}

    public record Text(String text, Instant at, List<BigDecimal> amounts) {}

    public record Flaky(int number) {}

    public record Doomed(int number) {}

    public record Late(int number) {}

    public record Parallel(int number) {}

    @Event(name = "contract.brief", durable = false)
    public record Brief(int number) {}

    @Event(name = "Shaped")
    public record Sent(Object number, String extra) {}

    public record Shaped(int number) {}

    protected final BlockingQueue<Object> seen = new LinkedBlockingQueue<>();
    protected final BlockingQueue<DeadLetter> dead = new LinkedBlockingQueue<>();
    private final Deque<Container> containers = new ArrayDeque<>();

    protected abstract Transport transport();

    /** A running container on the transport, which is closed after the test. */
    protected final Container start(Bindings... bindings) {
        Container app = Container.of(Registry.of(binder -> {
            binder.include(Events.BINDINGS);
            binder.provide(Transport.class, transport());
            binder.provide(EventSettings.class, EventSettings.DEFAULT.onDeadLetter(dead::add));
            List.of(bindings).forEach(binder::include);
        }));
        containers.push(app);
        return app.start();
    }

    protected final Events events(Bindings... bindings) {
        return start(bindings).get(Events.class);
    }

    protected final <E> Listener recording(String name, Class<E> type) {
        return Listener.using(name, type, (scope, event) -> seen.add(event));
    }

    protected static <T> List<T> take(BlockingQueue<T> queue, int count) throws InterruptedException {
        List<T> taken = new ArrayList<>();
        while (taken.size() < count) {
            T next = queue.poll(20, TimeUnit.SECONDS);
            assertThat(next).as("item %d of %d", taken.size() + 1, count).isNotNull();
            taken.add(next);
        }
        return taken;
    }

    @AfterEach
    final void closeContainers() {
        containers.forEach(Container::close);
    }

    @Test
    final void everyNamedListenerGetsEachEvent() throws Exception {
        Events events = events(
                Listener.using("first", Placed.class, (scope, event) -> seen.add("first " + event.number())),
                Listener.using("second", Placed.class, (scope, event) -> seen.add("second " + event.number())));

        events.publish(new Placed(1));
        events.publishAsync(new Placed(2)).join();

        assertThat(take(seen, 4)).containsExactlyInAnyOrder("first 1", "first 2", "second 1", "second 2");
    }

    @Test
    final void orderIsKeptAlsoPastAFullWindow() throws Exception {
        Events events = events(recording("ordered", Ordered.class));
        List<Ordered> sent = IntStream.range(0, 1500).mapToObj(Ordered::new).toList();

        sent.stream().map(events::publishAsync).toList().forEach(CompletableFuture::join);

        assertThat(take(seen, sent.size())).isEqualTo(sent);
    }

    @Test
    final void textStaysTextInBodiesAndHeaders() throws Exception {
        String odd = " a:b\\n\nc\r\\ é😀 ";
        Text text = new Text(
                odd + "\0" + "x".repeat(300_000), Instant.ofEpochSecond(1, 2), List.of(new BigDecimal("0.10")));
        Events events = events(Listener.using("text", Text.class, (scope, event) -> {
            seen.add(event);
            seen.add(scope.get(Envelope.class).headers());
        }));

        events.publish(Envelope.of(text).with("Trace-Id", odd).with("empty", ""));

        assertThat(take(seen, 2)).containsExactly(text, Map.of("Trace-Id", odd, "empty", ""));
    }

    @Test
    final void anEventThatIsNotDurableArrivesUnderItsOwnName() throws Exception {
        events(recording("brief", Brief.class).inEveryProcess()).publish(new Brief(1));

        assertThat(take(seen, 1)).containsExactly(new Brief(1));
    }

    @Test
    final void aFailedDeliveryIsRetriedBeforeTheNextBegins() throws Exception {
        AtomicInteger attempts = new AtomicInteger();
        Events events = events(Listener.using("flaky", Flaky.class, (scope, event) -> {
                    seen.add(event.number());
                    if (attempts.incrementAndGet() < 3) {
                        throw new IOException();
                    }
                })
                .backoff(Duration.ofMillis(1)));

        events.publish(new Flaky(1));
        events.publish(new Flaky(2));

        assertThat(take(seen, 4)).containsExactly(1, 1, 1, 2);
        assertThat(dead).isEmpty();
    }

    @Test
    final void afterItsRetriesAnEventIsADeadLetterForThatListenerAlone() throws Exception {
        Events events = events(
                recording("unharmed", Doomed.class),
                Listener.using("doomed", Doomed.class, (scope, event) -> {
                            throw new IOException("a secret");
                        })
                        .retries(2)
                        .backoff(Duration.ofMillis(1)));

        events.publish(new Doomed(1));
        events.publish(new Doomed(2));

        assertThat(take(seen, 2)).containsExactly(new Doomed(1), new Doomed(2));
        DeadLetter letter = take(dead, 2).get(0);
        assertThat(letter)
                .hasToString(
                        "The listener doomed gave up an event Doomed. It failed 3 times, last with java.io.IOException.");
        assertThat(letter.message().body()).asString(StandardCharsets.UTF_8).isEqualTo("{\"number\":1}");
    }

    @Test
    final void anUndecodableMessageIsADeadLetterAndUnknownFieldsAreIgnored() throws Exception {
        Events events = events(recording("shaped", Shaped.class));

        events.publish(new Sent("a secret", ""));
        events.publish(new Sent(1.5, ""));
        events.publish(new Sent(3, "unknown"));

        assertThat(take(seen, 1)).containsExactly(new Shaped(3));
        assertThat(take(dead, 2))
                .extracting(DeadLetter::reason)
                .containsOnly("The body does not fit Shaped at number (InvalidFormatException).");
    }

    @Test
    final void aConcurrentListenerHasSeveralEventsInHand() throws Exception {
        CyclicBarrier together = new CyclicBarrier(4);
        Events events = events(Listener.using("parallel", Parallel.class, (scope, event) -> seen.add(together.await()))
                .concurrency(4));

        IntStream.range(0, 4).forEach(number -> events.publish(new Parallel(number)));

        assertThat(take(seen, 4)).containsExactlyInAnyOrder(0, 1, 2, 3);
    }

    @Test
    final void aListenerThatIsRemovedFinishesWhatItHasInHandAndItsNameIsFreeAgain() throws Exception {
        Events events = events();
        CompletableFuture<Object> gate = new CompletableFuture<>();
        Subscription subscription = events.listen(Listener.usingAsync("late", Late.class, (scope, event) -> {
            seen.add(event);
            return gate;
        }));
        events.publish(new Late(1));
        take(seen, 1);

        CompletableFuture<Void> removed = subscription.removeAsync();
        assertThat(removed).isNotDone();
        gate.complete(true);
        removed.join();
        events.listen(recording("late", Late.class));
        events.publish(new Late(2));

        assertThat(take(seen, 1)).containsExactly(new Late(2));
    }
}
