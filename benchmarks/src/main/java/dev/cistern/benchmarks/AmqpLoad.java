package dev.cistern.benchmarks;

import dev.cistern.container.Container;
import dev.cistern.container.Registry;
import dev.cistern.events.Events;
import dev.cistern.events.Listener;
import dev.cistern.events.Transport;
import dev.cistern.events.amqp.AmqpTransport;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.UnknownHostException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.activemq.artemis.core.config.Configuration;
import org.apache.activemq.artemis.core.config.impl.ConfigurationImpl;
import org.apache.activemq.artemis.core.server.ActiveMQServer;
import org.apache.activemq.artemis.core.server.ActiveMQServers;
import org.apache.activemq.artemis.core.server.JournalType;
import org.apache.activemq.artemis.core.server.Queue;

/**
 * Durable events, from an object through JSON and a broker to an object, until the broker has every acknowledgement. The broker
 * is in this JVM and does not wait for the disk, which would hide what the clients cost.
 */
final class AmqpLoad {
    record Placed(int number, String item) {}

    /** Publishes on one connection, and receives on the same. */
    interface Client {
        /** Sends all without waiting, and returns once the broker has accepted each. */
        void publish(int count) throws Exception;

        void close() throws Exception;
    }

    static final String HOST = "127.0.0.1";
    static final int WINDOW = 100;

    private AmqpLoad() {}

    static InetAddress loopback() throws UnknownHostException {
        return InetAddress.getByAddress(new byte[] {127, 0, 0, 1});
    }

    static Placed numbered(int number) {
        return new Placed(number, "a watering can");
    }

    /** Nanoseconds for an event. Each client has an address of its own, and a queue that is named after it. */
    static Map<String, Double> measure(boolean trial) throws Exception {
        int port;
        try (ServerSocket free = new ServerSocket(0, 1, loopback())) {
            port = free.getLocalPort();
        }
        Path folder = Files.createTempDirectory("cistern-broker");
        ActiveMQServer broker = ActiveMQServers.newActiveMQServer(configuration(port, folder));
        List<Client> clients = new ArrayList<>();
        try {
            broker.start();
            Map<String, Turns.Batch> rivals = new TreeMap<>();
            for (String name : List.of("cistern", "engine", "client")) {
                AtomicLong heard = new AtomicLong();
                Consumer<Placed> listener = event -> heard.incrementAndGet();
                Client client = switch (name) {
                    case "engine" -> new OnProtonEngine(port, name, listener);
                    case "client" -> new OnProtonClient(port, name, listener);
                    default -> cistern(port, name, listener);
                };
                clients.add(client);
                rivals.put("amqp." + name, count -> {
                    long expected = heard.get() + count;
                    client.publish(count);
                    await(expected, heard, broker.locateQueue(name));
                });
            }
            return Turns.measure(rivals, trial ? 10 : 500, Duration.ofSeconds(trial ? 0 : 75));
        } finally {
            for (Client client : clients) {
                client.close();
            }
            broker.stop();
            try (Stream<Path> files = Files.walk(folder)) {
                for (Path file : files.sorted(Comparator.reverseOrder()).toList()) {
                    Files.delete(file);
                }
            }
        }
    }

    private static Configuration configuration(int port, Path folder) throws Exception {
        Configuration configuration = new ConfigurationImpl()
                .addAcceptorConfiguration("amqp", "tcp://" + HOST + ":" + port + "?protocols=AMQP;quietPeriod=0")
                .setSecurityEnabled(false)
                .setJMXManagementEnabled(false)
                .setMaxDiskUsage(-1)
                .setJournalType(JournalType.NIO)
                .setJournalDatasync(false)
                .setJournalBufferTimeout_NIO(100_000);
        configuration.setBrokerInstance(folder.toFile());
        return configuration;
    }

    private static void await(long expected, AtomicLong heard, Queue queue) throws TimeoutException {
        long deadline = System.nanoTime() + TimeUnit.SECONDS.toNanos(20);
        while (heard.get() < expected || queue.getMessagesAcknowledged() < expected) {
            if (System.nanoTime() - deadline > 0) {
                throw new TimeoutException(heard + " of " + expected + " events arrived.");
            }
            LockSupport.parkNanos(200_000);
        }
    }

    private static Client cistern(int port, String name, Consumer<Placed> listener) {
        Container app = Container.of(Registry.of(binder -> {
                    binder.provide(Transport.class, AmqpTransport.to("amqp://" + HOST + ":" + port));
                    binder.include(Listener.using(name, Placed.class, (scope, event) -> listener.accept(event)));
                }))
                .start();
        Events events = app.get(Events.class);
        return new Client() {
            @Override
            public void publish(int count) {
                IntStream.range(0, count)
                        .mapToObj(number -> events.publishAsync(numbered(number)))
                        .toList()
                        .forEach(CompletableFuture::join);
            }

            @Override
            public void close() {
                app.close();
            }
        };
    }
}
