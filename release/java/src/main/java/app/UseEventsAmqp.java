package app;

import static app.Checks.check;
import static java.util.concurrent.TimeUnit.SECONDS;

import dev.cistern.events.amqp.AmqpTransport;
import java.io.IOException;
import java.net.ServerSocket;
import java.time.Duration;
import java.util.concurrent.Future;

/** The transport, as far as greeting a server. */
public final class UseEventsAmqp {
    public static void main(String[] args) throws Exception {
        try (ServerSocket server = Checks.listen()) {
            Future<Boolean> greeted = Checks.hear(server, "AMQP", "");
            try {
                AmqpTransport.to("amqp://127.0.0.1:" + server.getLocalPort()).connect(Duration.ofSeconds(30));
            } catch (IOException hungUp) {
                // The server says nothing.
            }
            check("events-amqp", true, greeted.get(30, SECONDS));
        }
    }
}
