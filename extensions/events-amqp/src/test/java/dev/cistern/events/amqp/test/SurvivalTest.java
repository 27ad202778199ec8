package dev.cistern.events.amqp.test;

import static org.assertj.core.api.Assertions.assertThat;

import dev.cistern.container.Container;
import dev.cistern.events.Events;
import dev.cistern.events.Listener;
import dev.cistern.events.amqp.test.Tally.Counted;
import dev.cistern.events.brokers.Broker;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SurvivalTest {
    private static final int EVENTS = 10_000;

    private static final class Arrivals {
        final Set<Integer> numbers = ConcurrentHashMap.newKeySet();
        final CountDownLatch missing = new CountDownLatch(EVENTS);

        void add(int number) {
            if (numbers.add(number)) {
                missing.countDown();
            }
        }

        Listener as(String name) {
            return Listener.using(name, Counted.class, (scope, event) -> add(event.number()));
        }

        void assertComplete() throws InterruptedException {
            boolean complete = missing.await(20, TimeUnit.SECONDS);
            assertThat(complete)
                    .as("all arrived, but for %d", missing.getCount())
                    .isTrue();
        }
    }

    private final Arrivals here = new Arrivals();
    private final Arrivals there = new Arrivals();
    private final CompletableFuture<Void> ready = new CompletableFuture<>();
    private final CompletableFuture<Void> hanging = new CompletableFuture<>();

    @Test
    void allEventsReachTwoListenersAlthoughTheBrokerRestartsAndAConsumerIsKilled(@TempDir Path folder)
            throws Exception {
        try (Broker broker = Broker.open(folder)) {
            String url = "amqp://" + broker.authority();
            Process consumer = startConsumer(url);
            try (Container app = Tally.start(url, here.as("audit"))) {
                ready.get(20, TimeUnit.SECONDS);
                List<CompletableFuture<Void>> published = new ArrayList<>();
                for (int number = 0; number < EVENTS; number++) {
                    published.add(app.get(Events.class).publishAsync(new Counted(number)));
                    if (number == EVENTS / 3) {
                        // With some accepted, and the later ones on their way.
                        published.get(number / 2).get(20, TimeUnit.SECONDS);
                        broker.restart();
                    }
                }
                hanging.get(20, TimeUnit.SECONDS);
                consumer.destroyForcibly().waitFor();
                assertThat(there.numbers).doesNotContain(EVENTS / 2).isNotEmpty();

                app.get(Events.class).listen(there.as("tally"));

                CompletableFuture.allOf(published.toArray(CompletableFuture<?>[]::new))
                        .get(20, TimeUnit.SECONDS);
                here.assertComplete();
                there.assertComplete();
            } finally {
                consumer.destroyForcibly();
            }
        }
    }

    private Process startConsumer(String url) throws Exception {
        Process process = new ProcessBuilder(
                        Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                        "-XX:TieredStopAtLevel=1",
                        "-cp",
                        System.getProperty("java.class.path"),
                        Tally.class.getName(),
                        url,
                        Integer.toString(EVENTS / 2))
                .redirectErrorStream(true)
                .start();
        new Thread(() -> process.inputReader().lines().forEach(this::heard)).start();
        return process;
    }

    private void heard(String line) {
        if (line.equals("ready")) {
            ready.complete(null);
        } else if (line.equals("hanging")) {
            hanging.complete(null);
        } else if (line.matches("\\d+")) {
            there.add(Integer.parseInt(line));
        }
    }
}
