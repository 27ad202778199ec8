package dev.cistern.docs;

import static org.assertj.core.api.Assertions.assertThat;

import dev.cistern.container.Container;
import dev.cistern.container.Registry;
import dev.cistern.events.DeadLetter;
import dev.cistern.events.Event;
import dev.cistern.events.EventSettings;
import dev.cistern.events.Events;
import dev.cistern.events.Listener;
import dev.cistern.events.Subscription;
import dev.cistern.events.Transport;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Test;

class EventsPageTest {
    @Event(name = "shop.order-placed")
    record OrderPlaced(int id) {}

    private final BlockingQueue<OrderPlaced> seen = new LinkedBlockingQueue<>();

    final class Mailer {
        void confirm(OrderPlaced event) {
            seen.add(event);
        }
    }

    @Test
    void theListenerHasHadTheEventWhenTheContainerHasClosed() {
        Registry registry = Registry.of(binder -> {
            binder.single(Mailer.class).from(Mailer::new);
            binder.include(Listener.of("mailer", OrderPlaced.class, Mailer.class, Mailer::confirm));
        });
        try (Container app = Container.of(registry).start()) {
            app.get(Events.class).publish(new OrderPlaced(7));
        }

        assertThat(seen).containsExactly(new OrderPlaced(7));
    }

    @Test
    void aListenerThatWasRemovedGetsNoMore() throws Exception {
        try (Container app = Container.of(Registry.of(Events.BINDINGS)).start()) {
            Events events = app.get(Events.class);
            Subscription watch = events.listen(Listener.using("watch", OrderPlaced.class, (scope, e) -> seen.add(e)));
            events.publish(new OrderPlaced(1));
            assertThat(seen.poll(10, TimeUnit.SECONDS)).isEqualTo(new OrderPlaced(1));

            watch.removeAsync().join();
            events.publish(new OrderPlaced(2));
        }
        assertThat(seen).isEmpty();
    }

    @Test
    void theSettingsObserveDeadLetters() {
        List<DeadLetter> dead = new CopyOnWriteArrayList<>();
        Listener failing = Listener.using("failing", OrderPlaced.class, (scope, event) -> {
            throw new IOException();
        });
        Registry registry = Registry.of(binder -> {
            EventSettings settings = EventSettings.DEFAULT.timeout(Duration.ofSeconds(2));
            binder.provide(EventSettings.class, settings.onDeadLetter(dead::add));
            binder.provide(Transport.class, Transport.inProcess(100));
            binder.include(failing.retries(0));
        });
        try (Container app = Container.of(registry).start()) {
            app.get(Events.class).publish(new OrderPlaced(7));
        }

        assertThat(dead).extracting(DeadLetter::reason).containsExactly("It failed with java.io.IOException.");
    }
}
