package dev.cistern.events.test;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.cistern.container.Container;
import dev.cistern.container.Registry;
import dev.cistern.events.Envelope;
import dev.cistern.events.Event;
import dev.cistern.events.Events;
import dev.cistern.events.Listener;
import dev.cistern.events.Transport;
import java.io.IOException;
import java.math.BigDecimal;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.function.Consumer;
import org.junit.jupiter.api.Test;

/** Brokers keep messages across versions, so these literals may not change. */
class FormatTest {
    enum Speed {
        EXPRESS
    }

    record Line(String sku, int count) {}

    @Event(name = "shop.placed")
    record Placed(
            String note,
            boolean paid,
            BigDecimal total,
            Instant at,
            LocalDate due,
            Duration within,
            Speed speed,
            List<Line> lines,
            Map<String, Long> points,
            Optional<String> coupon) {}

    private static final Placed EVENT = new Placed(
            "thé\n",
            true,
            new BigDecimal("0.60"),
            Instant.parse("2026-01-02T03:04:05.006Z"),
            LocalDate.of(2026, 1, 9),
            Duration.ofMinutes(90),
            Speed.EXPRESS,
            List.of(new Line("apple", 3)),
            Map.of("ada", 7L),
            Optional.empty());

    private static final String BODY = """
            {"note":"thé\\n","paid":true,"total":0.60,"at":"2026-01-02T03:04:05.006Z","due":"2026-01-09","within":"PT1H30M",\
            "speed":"EXPRESS","lines":[{"sku":"apple","count":3}],"points":{"ada":7},"coupon":null}""";

    private final CompletableFuture<Transport.Message> sent = new CompletableFuture<>();
    private final CompletableFuture<Transport.Message> dead = new CompletableFuture<>();
    private final CompletableFuture<Placed> received = new CompletableFuture<>();

    @Test
    void anEventAndItsDeadLetterTravelInTheStoredFormat() throws Exception {
        Listener refusing = Listener.using("billing", Placed.class, (scope, event) -> {
            received.complete(event);
            throw new IOException("a secret");
        });
        try (Container app = Container.of(Registry.of(binder -> {
            binder.provide(
                    Transport.class, timeout -> tapped(Transport.inProcess().connect(timeout)));
            binder.include(refusing.retries(0));
        }))) {
            app.start().get(Events.class).publish(Envelope.of(EVENT).with("tenant", "acme"));

            assertIs(sent, "shop.placed", Map.of("tenant", "acme"));
            assertIs(
                    dead,
                    "cistern.dead-letters",
                    Map.of(
                            "tenant", "acme",
                            "cistern_event", "shop.placed",
                            "cistern_listener", "billing",
                            "cistern_reason", "It failed with java.io.IOException."));
            assertThat(received).isCompletedWithValue(EVENT);
        }
    }

    private static void assertIs(
            CompletableFuture<Transport.Message> seen, String address, Map<String, String> headers) {
        assertThat(seen).succeedsWithin(Duration.ofSeconds(10));
        Transport.Message message = seen.join();
        assertThat(message.address()).isEqualTo(address);
        assertThat(message.headers()).isEqualTo(headers);
        assertThat(message.body()).asString(UTF_8).isEqualTo(BODY);
        assertThat(message.durable()).isTrue();
    }

    private Transport.Link tapped(Transport.Link link) {
        return new Transport.Link() {
            @Override
            public CompletableFuture<?> send(Transport.Message message) {
                sent.complete(message);
                return link.send(message);
            }

            @Override
            public CompletableFuture<?> sendDeadLetter(Transport.Message message) {
                dead.complete(message);
                return link.sendDeadLetter(message);
            }

            @Override
            public AutoCloseable subscribe(Transport.Route route, Consumer<Transport.Delivery> receiver)
                    throws Exception {
                return link.subscribe(route, receiver);
            }

            @Override
            public CompletionStage<Throwable> lost() {
                return link.lost();
            }

            @Override
            public void close() {
                link.close();
            }
        };
    }
}
