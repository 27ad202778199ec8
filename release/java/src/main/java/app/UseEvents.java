package app;

import static app.Checks.check;
import static java.util.concurrent.TimeUnit.SECONDS;

import dev.cistern.container.Container;
import dev.cistern.container.Registry;
import dev.cistern.events.Events;
import dev.cistern.events.Listener;
import java.time.Instant;
import java.util.concurrent.CompletableFuture;

/** An event and its listener. */
public final class UseEvents {
    public record OrderPlaced(int id, Instant at) {}

    public static void main(String[] args) throws Exception {
        check("events", new OrderPlaced(7, Instant.EPOCH), events());
    }

    private static OrderPlaced events() throws Exception {
        CompletableFuture<OrderPlaced> heard = new CompletableFuture<>();
        Registry registry = Registry.of(Listener.using("ear", OrderPlaced.class, (scope, e) -> heard.complete(e)));
        try (Container app = Container.of(registry).start()) {
            app.get(Events.class).publish(new OrderPlaced(7, Instant.EPOCH));
            return heard.get(30, SECONDS);
        }
    }
}
