package dev.cistern.events.test;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.cistern.container.Container;
import dev.cistern.container.Registry;
import dev.cistern.events.EventException;
import dev.cistern.events.EventSettings;
import dev.cistern.events.Events;
import dev.cistern.events.Listener;
import dev.cistern.events.Transport;
import dev.cistern.events.contract.TransportContract;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class InProcessTest extends TransportContract {
    @Override
    protected Transport transport() {
        return Transport.inProcess();
    }

    @Test
    void aFullQueuePushesBackAndAPublishThatTimesOutReachesNobody() throws Exception {
        CompletableFuture<Object> gate = new CompletableFuture<>();
        try (Container app = Container.of(Registry.of(binder -> {
                    binder.provide(Transport.class, Transport.inProcess(2));
                    binder.provide(EventSettings.class, EventSettings.DEFAULT.timeout(Duration.ofMillis(1500)));
                    binder.include(Listener.usingAsync("slow", Placed.class, (scope, event) -> gate));
                    binder.include(recording("quick", Placed.class));
                }))
                .start()) {
            Events events = app.get(Events.class);
            events.publish(new Placed(1));
            events.publish(new Placed(2));

            assertThatThrownBy(() -> events.publish(new Placed(3)))
                    .isInstanceOf(EventException.class)
                    .hasMessage("Cannot publish Placed: the queue of one of its listeners stayed full for 1500 ms.");
            CompletableFuture<Void> waiting = events.publishAsync(new Placed(4));
            assertThat(waiting).isNotDone();
            gate.complete(true);
            waiting.join();
        }
        assertThat(seen).containsExactly(new Placed(1), new Placed(2), new Placed(4));
    }

    @Test
    void manyPublishersLoseNothingAndEachKeepsItsOrder() throws Exception {
        Events events = events(recording("all", Ordered.class));

        IntStream.range(0, 8)
                .mapToObj(publisher -> CompletableFuture.runAsync(
                        () -> IntStream.range(0, 2000).forEach(i -> events.publish(new Ordered(8 * i + publisher))),
                        task -> new Thread(task).start()))
                .toList()
                .forEach(CompletableFuture::join);

        assertThat(take(seen, 16_000).stream()
                        .map(event -> ((Ordered) event).number())
                        .collect(Collectors.groupingBy(number -> number % 8)))
                .allSatisfy((publisher, numbers) ->
                        assertThat(numbers).hasSize(2000).isSorted());
    }
}
