package app;

import static app.Checks.check;
import static java.util.concurrent.TimeUnit.SECONDS;

import dev.cistern.events.Transport;
import dev.cistern.events.stomp.StompTransport;
import java.net.ServerSocket;
import java.time.Duration;
import java.util.concurrent.Future;

/** The transport, as far as being connected. */
public final class UseEventsStomp {
    public static void main(String[] args) throws Exception {
        try (ServerSocket server = Checks.listen()) {
            Future<Boolean> greeted = Checks.hear(server, "accept-version", "CONNECTED\nversion:1.2\n\n\0");
            Transport transport = StompTransport.to("stomp://127.0.0.1:" + server.getLocalPort());
            transport.connect(Duration.ofSeconds(30)).close();
            check("events-stomp", true, greeted.get(30, SECONDS));
        }
    }
}
