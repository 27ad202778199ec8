package dev.cistern.events.stomp.test;

import static java.util.concurrent.TimeUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.cistern.events.Transport;
import dev.cistern.events.stomp.StompTransport;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.time.Duration;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Future;
import java.util.concurrent.FutureTask;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

/** Against a broker that each test plays itself. */
class LinkTest {
    private static final String CONNECTED = "CONNECTED\nversion:1.2\n\n";

    private final ServerSocket server = new ServerSocket(0, 1, InetAddress.getAllByName("127.0.0.1")[0]);

    LinkTest() throws IOException {
        server.setSoTimeout(10_000);
    }

    @AfterEach
    void closeServer() throws IOException {
        server.close();
    }

    private Future<Transport.Link> connecting(String userInfo, int seconds) {
        Transport transport = StompTransport.to("stomp://" + userInfo + "127.0.0.1:" + server.getLocalPort());
        FutureTask<Transport.Link> link = new FutureTask<>(() -> transport.connect(Duration.ofSeconds(seconds)));
        new Thread(link, "connecting").start();
        return link;
    }

    private Peer answering(String frame) throws IOException {
        Peer broker = new Peer(server.accept());
        broker.read();
        broker.write(frame);
        return broker;
    }

    @Test
    void credentialsOfTheUrlAreSentAsTheyAreAndNotQuoted() throws Exception {
        Future<Transport.Link> link = connecting("a%5Cb:p+%40:q@", 5);
        try (Peer broker = new Peer(server.accept())) {
            assertThat(broker.read()).contains("\nlogin:a\\b\npasscode:p+@:q\n");
            broker.write("ERROR\nmessage:p+@\\cq is wrong\n\n");

            assertThatThrownBy(() -> link.get(5, SECONDS)).cause().hasMessage("*** is wrong");
        }
    }

    @Test
    void anOlderProtocolIsRefused() throws Exception {
        Future<Transport.Link> link = connecting("", 5);
        try (Peer unused = answering("CONNECTED\nversion:1.1\n\n")) {
            assertThatThrownBy(() -> link.get(5, SECONDS)).hasMessageContaining("STOMP 1.2");
        }
    }

    @Test
    void connectingEndsWithinTheTimeout() {
        assertThatThrownBy(() -> connecting("", 1).get(5, SECONDS)).hasMessageContaining("within 1000 ms");
    }

    @Test
    void aSilentBrokerIsALossWhichLeavesASendAsItIs() throws Exception {
        Future<Transport.Link> opening = connecting("", 2);
        try (Peer unused = answering("CONNECTED\nversion:1.2\nheart-beat:500,500\n\n");
                Transport.Link link = opening.get(5, SECONDS)) {
            CompletableFuture<?> sent = link.send(new Transport.Message("A", Map.of(), new byte[1], true));

            assertThat(link.lost().toCompletableFuture().get(15, SECONDS)).hasMessageContaining("silent");
            assertThat(sent).isNotDone();
        }
    }

    @Test
    void anErrorThatNamesNoFrameIsALoss() throws Exception {
        Future<Transport.Link> opening = connecting("", 5);
        try (Peer broker = answering(CONNECTED);
                Transport.Link link = opening.get(5, SECONDS)) {
            broker.write("ERROR\r\n\r\nThe queue was deleted.");

            assertThat(link.lost().toCompletableFuture().get(5, SECONDS)).hasMessage("The queue was deleted.");
        }
    }

    @Test
    void itsThreadsAreDaemonsAndEndWithIt() throws Exception {
        Set<Thread> before = Thread.getAllStackTraces().keySet();
        Future<Transport.Link> opening = connecting("", 5);
        Peer broker = answering(CONNECTED);
        Set<Thread> started;
        try (Transport.Link unused = opening.get(5, SECONDS);
                broker) {
            started = new HashSet<>(Thread.getAllStackTraces().keySet());
            started.removeIf(
                    thread -> before.contains(thread) || !thread.getName().startsWith("vert"));

            assertThat(started).isNotEmpty().allMatch(Thread::isDaemon);
        }
        for (Thread thread : started) {
            thread.join(5000);
        }
        assertThat(started).noneMatch(Thread::isAlive);
    }
}
