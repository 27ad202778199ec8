package dev.cistern.events.test;

import static org.assertj.core.api.Assertions.assertThat;

import dev.cistern.aop.ExceptionHandlers;
import dev.cistern.container.Bindings;
import dev.cistern.container.Container;
import dev.cistern.container.Registry;
import dev.cistern.events.EventException;
import dev.cistern.events.EventSettings;
import dev.cistern.events.Events;
import dev.cistern.events.Listener;
import dev.cistern.events.Subscription;
import dev.cistern.events.Transport;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** Starts, closes, resets and publishers do not get in the way of deliveries, nor the other way round. */
class InterferenceTest {
    record Placed(int number) {}

    /** Shorter than the grace period and a publish's timeout. */
    private static final Duration SOON = Duration.ofSeconds(4);

    private final List<Object> log = new CopyOnWriteArrayList<>();
    private final CompletableFuture<Object> gate = new CompletableFuture<>();
    private final CompletableFuture<Object> reached = new CompletableFuture<>();

    private final Listener gated = Listener.using("gated", Placed.class, (scope, event) -> {
        reached.complete(true);
        gate.get(20, TimeUnit.SECONDS);
        log.add(event.number());
    });

    private static Container start(Bindings... bindings) {
        return Container.of(Registry.of(binder -> List.of(bindings).forEach(binder::include)))
                .start();
    }

    private static Bindings capacity(int capacity) {
        return binder -> binder.provide(Transport.class, Transport.inProcess(capacity));
    }

    @Test
    void noListenerBeginsBeforeTheLastStartHookHasRun() {
        gate.complete(true);
        start(
                        gated,
                        binder -> binder.single(String.class)
                                .from(
                                        events -> {
                                            events.publish(new Placed(1));
                                            return "server";
                                        },
                                        Events.class)
                                .onStart(server -> {
                                    // The chance for a listener to begin too early.
                                    reached.completeOnTimeout(false, 200, TimeUnit.MILLISECONDS);
                                    log.add("begun: " + reached.join());
                                }))
                .close();

        assertThat(log).containsExactly("begun: false", 1);
    }

    @Test
    void aListenerThatGivesAStageMayCloseItsContainer() {
        Container app = start(Listener.usingAsync("closing", Placed.class, (scope, event) -> {
            scope.get(Container.class).close();
            reached.complete(true);
            return reached;
        }));

        app.get(Events.class).publish(new Placed(1));

        assertThat(reached).succeedsWithin(SOON);
        assertThat(app.closeAsync()).succeedsWithin(SOON);
    }

    @Test
    void theHandlerOfAListenersFailureMayCloseTheContainer() {
        CompletableFuture<Container> own = new CompletableFuture<>();
        Container app = start(
                Listener.using("failing", Placed.class, (scope, event) -> {
                    throw new IOException();
                }),
                ExceptionHandlers.on(IOException.class, (failure, source) -> {
                    own.join().close();
                    return reached.complete(true);
                }));
        own.complete(app);

        app.get(Events.class).publish(new Placed(1));

        assertThat(reached).succeedsWithin(SOON);
        assertThat(app.closeAsync()).succeedsWithin(SOON);
    }

    @Test
    void aPublishersContinuationDoesNotHoldUpTheListener() {
        try (Container app = start(gated, capacity(1))) {
            Events events = app.get(Events.class);
            events.publish(new Placed(1));
            CompletableFuture<Void> both =
                    events.publishAsync(new Placed(2)).thenRun(() -> events.publish(new Placed(3)));

            gate.complete(true);

            assertThat(both).succeedsWithin(SOON);
        }
        assertThat(log).containsExactly(1, 2, 3);
    }

    @Test
    void anEventIsWithdrawnBeforeItsPublisherHearsOfTheTimeout() {
        CompletableFuture<Object> roomMade = new CompletableFuture<>();
        try (Container app = start(
                Events.BINDINGS,
                capacity(1),
                binder -> binder.provide(EventSettings.class, EventSettings.DEFAULT.timeout(Duration.ofMillis(200))))) {
            Events events = app.get(Events.class);
            Subscription full = events.listen(gated);
            events.listen(Listener.using("other", Placed.class, (scope, event) -> log.add("other " + event.number())));
            events.publish(new Placed(1));
            assertThat(reached).succeedsWithin(SOON);

            events.publishAsync(new Placed(2)).exceptionally(failure -> {
                gate.complete(true);
                full.removeAsync().join();
                roomMade.complete(true);
                return null;
            });
            assertThat(roomMade).succeedsWithin(SOON);
        }
        assertThat(log).containsExactlyInAnyOrder(1, "other 1");
    }

    @Test
    void aCloseThatHasGivenUpOnAListenerDoesNotWaitForItsPublishers() {
        Container app = Container.builder(Registry.of(binder -> {
                    binder.include(capacity(1));
                    binder.include(Listener.usingAsync("stuck", Placed.class, (scope, event) -> gate));
                }))
                .gracePeriod(Duration.ZERO)
                .build()
                .start();
        app.get(Events.class).publish(new Placed(1));
        CompletableFuture<Void> waiting = app.get(Events.class).publishAsync(new Placed(2));

        assertThat(app.closeAsync()).succeedsWithin(SOON);
        assertThat(waiting).failsWithin(SOON).withThrowableThat().withCauseInstanceOf(EventException.class);
    }

    @Test
    void aListenerThatStopsWithItsContainerMakesNoRoomForAWaitingEvent() {
        CompletableFuture<Void> mayClose = new CompletableFuture<>();
        CompletableFuture<Void> givenUp = new CompletableFuture<>();
        Container app = Container.builder(Registry.of(binder -> {
                    binder.include(capacity(1));
                    binder.include(Listener.usingAsync("stuck", Placed.class, (scope, event) -> {
                        reached.complete(true);
                        return gate;
                    }));
                    binder.single(String.class)
                            .from(events -> "closes first", Events.class)
                            .onClose(unused -> {
                                givenUp.complete(null);
                                mayClose.join();
                            });
                }))
                .gracePeriod(Duration.ZERO)
                .build()
                .start();
        app.get(Events.class).publish(new Placed(1));
        assertThat(reached).succeedsWithin(SOON);
        CompletableFuture<Void> waiting = app.get(Events.class).publishAsync(new Placed(2));
        app.closeAsync();
        assertThat(givenUp).succeedsWithin(SOON);

        gate.completeExceptionally(new IllegalStateException());

        assertThat(waiting).failsWithin(Duration.ofMillis(200));
        mayClose.complete(null);
        assertThat(waiting).failsWithin(SOON).withThrowableThat().withCauseInstanceOf(EventException.class);
    }

    @Test
    void aRemovalDoesNotWaitForARetryThatWillNotCome() {
        try (Container app = start(Events.BINDINGS)) {
            Events events = app.get(Events.class);
            Subscription subscription = events.listen(Listener.using("failing", Placed.class, (scope, event) -> {
                        reached.complete(true);
                        throw new IOException();
                    })
                    .backoff(Duration.ofHours(1)));
            events.publish(new Placed(1));
            assertThat(reached).succeedsWithin(SOON);

            assertThat(subscription.removeAsync()).succeedsWithin(SOON);
        }
    }

    @Test
    void anInterruptThatOneDeliveryLeavesDoesNotReachTheNext() {
        try (Container app = start(Listener.using("careless", Placed.class, (scope, event) -> {
            gate.join();
            log.add(Thread.currentThread().isInterrupted());
            Thread.currentThread().interrupt();
        }))) {
            app.get(Events.class).publish(new Placed(1));
            app.get(Events.class).publish(new Placed(2));
            gate.complete(true);
        }
        assertThat(log).containsExactly(false, false);
    }

    @Test
    void aResetOfEventsDeliversWhatWasAccepted() {
        try (Container app = start(gated)) {
            IntStream.range(0, 3).forEach(number -> app.get(Events.class).publish(new Placed(number)));

            // The chance for the reset to end too early.
            gate.completeOnTimeout(true, 200, TimeUnit.MILLISECONDS);
            app.reset(Events.class);
            app.get(Events.class).publish(new Placed(3));
        }
        assertThat(log).containsExactly(0, 1, 2, 3);
    }

    @Test
    void aResetOfTheHandlersKeepsTheListenersThatWereAdded() {
        try (Container app = start(Events.BINDINGS, ExceptionHandlers.on(IOException.class, (failure, source) -> {
            log.add("handled");
            return reached.complete(true);
        }))) {
            app.get(Events.class).listen(Listener.using("failing", Placed.class, (scope, event) -> {
                throw new IOException();
            }));
            app.get(Events.class).publish(new Placed(1));
            assertThat(reached).succeedsWithin(SOON);

            app.reset(ExceptionHandlers.class);
            app.get(Events.class).publish(new Placed(2));
        }
        assertThat(log).containsExactly("handled", "handled");
    }

    @Test
    void aChildsListenerGetsWhatTheChildPublishesAndItsParentsGetEverything() {
        try (Container app = start(Listener.using("parent", Placed.class, (scope, event) -> log.add(event.number())))) {
            Container child = app.child(Listener.using("child", Placed.class, (scope, event) -> log.add(event)))
                    .start();

            app.get(Events.class).publish(new Placed(1));
            child.get(Events.class).publish(new Placed(2));
        }
        assertThat(log).containsExactlyInAnyOrder(1, 2, new Placed(2));
    }
}
