package dev.cistern.events.test;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.cistern.aop.ExceptionHandlers;
import dev.cistern.container.Bindings;
import dev.cistern.container.Container;
import dev.cistern.container.Key;
import dev.cistern.container.Registry;
import dev.cistern.container.WiringException;
import dev.cistern.events.Envelope;
import dev.cistern.events.EnvelopeStep;
import dev.cistern.events.EventException;
import dev.cistern.events.EventSettings;
import dev.cistern.events.Events;
import dev.cistern.events.Listener;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class LifecycleTest {
    private static final ThreadLocal<String> TENANT = new InheritableThreadLocal<>();

    record Placed(int number) {}

    record Shipped(int number) {}

    private final List<Object> log = new CopyOnWriteArrayList<>();

    final class Mailer implements AutoCloseable {
        void send(Placed event) {
            log.add(event);
        }

        @Override
        public void close() {
            log.add("closed");
        }
    }

    private Container container(Bindings bindings) {
        return Container.builder(Registry.of(bindings)).build();
    }

    @Test
    void listenersBeginOnceAllIsMadeAndFinishBeforeTheirDependenciesClose() {
        Container app = container(binder -> {
            binder.single(Mailer.class).from(Mailer::new);
            binder.include(Listener.of("mailer", Placed.class, Mailer.class, Mailer::send));
            binder.single(String.class)
                    .from(
                            events -> {
                                IntStream.range(0, 500).forEach(number -> events.publish(new Placed(number)));
                                log.add("made");
                                return "early";
                            },
                            Events.class);
        });

        app.start().close();

        assertThat(log).hasSize(502).startsWith("made", new Placed(0)).endsWith(new Placed(499), "closed");
    }

    @Test
    void whatAListenerPublishesDuringTheCloseIsDeliveredAndWhatComesLaterIsRefused() throws Exception {
        CountDownLatch closing = new CountDownLatch(1);
        Container app = container(binder -> {
                    binder.include(Listener.using("forward", Placed.class, (scope, event) -> {
                        closing.await();
                        scope.get(Events.class).publish(new Shipped(event.number()));
                    }));
                    binder.include(Listener.using("last", Shipped.class, (scope, event) -> log.add(event)));
                })
                .start();
        Events events = app.get(Events.class);
        events.publish(new Placed(1));

        CompletableFuture<Void> closed = app.closeAsync();
        closing.countDown();
        closed.join();

        assertThat(log).containsExactly(new Shipped(1));
        assertThatThrownBy(() -> events.publish(new Placed(2))).hasMessageContaining("the container is closing");
    }

    @Test
    void aListenerThatOutlastsTheGracePeriodIsCancelledAndMakesNoDeadLetter() throws Exception {
        CountDownLatch begun = new CountDownLatch(1);
        CompletableFuture<Object> late = new CompletableFuture<>();
        Container app = Container.builder(Registry.of(binder -> {
                    binder.provide(EventSettings.class, EventSettings.DEFAULT.onDeadLetter(log::add));
                    binder.scoped(String.class)
                            .from(() -> "unit")
                            .onClose((unit, outcome) -> log.add(outcome.toString()));
                    binder.include(Listener.ofAsync("stuck", Placed.class, String.class, (unit, event) -> {
                                begun.countDown();
                                return late;
                            })
                            .retries(0));
                }))
                .gracePeriod(Duration.ZERO)
                .build()
                .start();
        app.get(Events.class).publish(new Placed(1));
        begun.await();

        app.close();
        late.complete(true);

        assertThat(log).containsExactly("cancelled");
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void eachAttemptHasAScopeThatIsToldItsOutcomeAndAFailingHookFailsIt(boolean async) {
        AtomicInteger attempts = new AtomicInteger();
        Listener.Handler<String, Placed> work = (unit, event) -> {
            if (attempts.incrementAndGet() == 1) {
                throw new IOException("first");
            }
        };
        Listener listener = async
                ? Listener.ofAsync("unit", Placed.class, String.class, (unit, event) -> {
                    work.handle(unit, event);
                    return CompletableFuture.runAsync(() -> {});
                })
                : Listener.of("unit", Placed.class, String.class, work);
        try (Container app = container(binder -> {
            binder.scoped(String.class).from(() -> "unit").onClose((unit, outcome) -> {
                log.add(outcome.toString());
                if (attempts.get() == 2) {
                    throw new IllegalStateException("The commit failed.");
                }
            });
            binder.include(listener.backoff(Duration.ofMillis(1)));
        })) {
            app.start().get(Events.class).publish(new Placed(1));
        }
        assertThat(log).containsExactly("failed with java.io.IOException: first", "success", "success");
    }

    @Test
    void aFailureThatAHandlerRecoversFromIsNotRetried() {
        try (Container app = container(binder -> {
            binder.include(
                    ExceptionHandlers.on(IOException.class, (failure, source) -> log.add(((Envelope) source).event())));
            binder.include(Listener.using("failing", Placed.class, (scope, event) -> {
                throw new IOException();
            }));
        })) {
            app.start().get(Events.class).publish(new Placed(1));
        }
        assertThat(log).containsExactly(new Placed(1));
    }

    @Test
    void stepsRunInOrderOnSendingAndInReverseOnReceiving() {
        record Stamp(String mark) implements EnvelopeStep {
            @Override
            public Envelope sending(Envelope envelope) {
                return envelope.with("path", envelope.headers().getOrDefault("path", "") + mark);
            }

            @Override
            public Envelope receiving(Envelope envelope) {
                return sending(envelope);
            }
        }
        try (Container app = container(binder -> {
            for (String mark : List.of("b", "a")) {
                binder.provide(Key.of(Stamp.class).named(mark), new Stamp(mark));
                binder.listOf(EnvelopeStep.class).add(Key.of(Stamp.class).named(mark), mark.charAt(0));
            }
            binder.scoped(String.class).from(envelope -> envelope.headers().get("path"), Envelope.class);
            binder.include(Listener.of("path", Placed.class, String.class, (path, event) -> log.add(path)));
        })) {
            app.start().get(Events.class).publish(new Placed(1));
        }
        assertThat(log).containsExactly("abba");
    }

    @Test
    void aStepsCheckedFailureIsAnEventExceptionHoweverOnePublishes() {
        IOException failure = new IOException();
        EnvelopeStep failing = new EnvelopeStep() {
            @Override
            public Envelope sending(Envelope envelope) throws IOException {
                throw failure;
            }
        };
        try (Container app = container(binder -> {
            binder.include(Events.BINDINGS);
            binder.provide(EnvelopeStep.class, failing);
            binder.listOf(EnvelopeStep.class).add(EnvelopeStep.class);
        })) {
            Events events = app.start().get(Events.class);

            assertThatThrownBy(() -> events.publish(new Placed(1)))
                    .isInstanceOf(EventException.class)
                    .hasCause(failure);
            assertThatThrownBy(events.publishAsync(new Placed(2))::join)
                    .cause()
                    .isInstanceOf(EventException.class)
                    .hasCause(failure);
        }
    }

    @Test
    void aListenerSeesNoThreadLocalOfWhoeverStartedItsThread() {
        TENANT.set("first");
        try (Container app = container(
                Listener.using("tenant", Placed.class, (scope, event) -> log.add(String.valueOf(TENANT.get()))))) {
            app.start().get(Events.class).publish(new Placed(1));
        } finally {
            TENANT.remove();
        }
        assertThat(log).containsExactly("null");
    }

    @Test
    void aMissingObjectAndATakenNameAreWiringProblems() {
        assertThatThrownBy(() -> container(binder -> {
                    binder.include(Listener.of("mailer", Placed.class, Mailer.class, Mailer::send));
                    binder.include(Listener.using("mailer", Shipped.class, (scope, event) -> {}));
                }))
                .isInstanceOf(WiringException.class)
                .hasMessageContainingAll(
                        "Nothing provides Mailer", "the listener mailer of Placed", "the listener mailer of Shipped");
    }
}
