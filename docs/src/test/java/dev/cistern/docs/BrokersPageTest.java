package dev.cistern.docs;

import static org.assertj.core.api.Assertions.assertThat;

import dev.cistern.container.Container;
import dev.cistern.container.Registry;
import dev.cistern.events.Events;
import dev.cistern.events.Transport;
import dev.cistern.events.amqp.AmqpTransport;
import org.junit.jupiter.api.Test;

class BrokersPageTest {
    @Test
    void aTransportIsABindingThatShowsNoPassword() {
        String password = "a secret";
        Transport transport = AmqpTransport.to("amqps://broker.internal").credentials("shop", password);
        Registry registry = Registry.of(binder -> {
            binder.include(Events.BINDINGS);
            binder.provide(Transport.class, transport);
        });

        // It is not started, so it connects to nothing.
        try (Container app = Container.of(registry)) {
            assertThat(app.get(Transport.class)).hasToString("amqps://broker.internal:5671");
        }
    }
}
