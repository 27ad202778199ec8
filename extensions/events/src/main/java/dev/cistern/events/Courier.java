package dev.cistern.events;

import dev.cistern.aop.ExceptionHandlers;
import dev.cistern.container.Interop;
import dev.cistern.container.Scope;
import dev.cistern.container.ScopeOptions;
import dev.cistern.pool.internal.support.Futures;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/** Takes one delivery to its end: acknowledged, given up as a dead letter, or left to its transport. */
final class Courier {
    private static final long FIRST_REPOST_MILLIS = 200;
    private static final long LONGEST_PAUSE_MILLIS = 30_000;
    private static final ScopeOptions OPTIONS = ScopeOptions.DEFAULT.named(Events.DELIVERY);

    private enum Next {
        DONE,
        RETRY,
        STOP
    }

    private final EventSettings settings;
    private final Bodies bodies;
    private final List<EnvelopeStep> steps;
    private final Permits permits;
    private final Outbox outbox;
    private final Executor threads;

    Courier(
            EventSettings settings,
            Bodies bodies,
            List<EnvelopeStep> steps,
            Permits permits,
            Outbox outbox,
            Executor threads) {
        this.settings = settings;
        this.bodies = bodies;
        this.steps = steps;
        this.permits = permits;
        this.outbox = outbox;
        this.threads = threads;
    }

    /** Never fails. Gives false if the container is closing, so that no later event may begin either. */
    CompletableFuture<Boolean> deliver(
            Listener listener, Transport.Delivery delivery, BooleanSupplier wanted, Pauses pauses) {
        Trip trip = new Trip(listener, delivery, wanted, pauses);
        trip.attempt();
        return trip.ended;
    }

    private final class Trip {
        final CompletableFuture<Boolean> ended = new CompletableFuture<>();
        private final Listener listener;
        private final Transport.Delivery delivery;
        private final BooleanSupplier wanted;
        private final Pauses pauses;
        private int attempts;

        Trip(Listener listener, Transport.Delivery delivery, BooleanSupplier wanted, Pauses pauses) {
            this.listener = listener;
            this.delivery = delivery;
            this.wanted = wanted;
            this.pauses = pauses;
        }

        void attempt() {
            if (!wanted.getAsBoolean()) {
                if (attempts > 0) {
                    Log.warn(
                            "The retry of " + listener + " is called off: it has stopped, or lost its connection.",
                            null);
                }
                ended.complete(true);
                return;
            }
            Scope permit = permits.acquire();
            if (permit == null) {
                ended.complete(false);
                return;
            }
            attempts++;
            run(permit).whenComplete((next, unforeseen) -> {
                permits.release(permit);
                if (unforeseen != null) {
                    Log.error("A delivery to " + listener + " was left unacknowledged.", unforeseen);
                }
                if (next == Next.RETRY) {
                    pauses.take(pause()).thenRunAsync(this::attempt, threads);
                } else {
                    ended.complete(next != Next.STOP);
                }
            });
        }

        private CompletableFuture<Next> run(Scope permit) {
            Envelope envelope;
            try {
                envelope = open(delivery.message());
            } catch (Bodies.Undecodable e) {
                return giveUp(Objects.requireNonNull(e.getMessage()), null);
            } catch (RuntimeException | Error e) {
                return giveUp("Decoding it failed with " + e.getClass().getName() + ".", e);
            }
            return Futures.of(() -> {
                        Envelope received = afterSteps(envelope);
                        return listener.run.start(permit, OPTIONS.with(Envelope.class, received), received.event());
                    })
                    .handle((done, failure) ->
                            failure == null ? acknowledge() : failed(Futures.unwrapped(failure), envelope, permit))
                    .thenCompose(next -> next);
        }

        private Envelope open(Transport.Message message) throws Bodies.Undecodable {
            Map<String, String> headers = new LinkedHashMap<>(message.headers());
            headers.keySet().removeIf(name -> !Names.isUsersHeader(name) || name.equals(Bodies.FORM));
            return new Envelope(bodies.decode(listener.type, message), Collections.unmodifiableMap(headers));
        }

        private Envelope afterSteps(Envelope arrived) throws Exception {
            Envelope envelope = arrived;
            for (int i = steps.size() - 1; i >= 0; i--) {
                envelope = steps.get(i).receiving(envelope);
            }
            return envelope;
        }

        private CompletableFuture<Next> failed(Throwable failure, Envelope envelope, Scope permit) {
            if (!Permits.holds(permit)) {
                return CompletableFuture.completedFuture(Next.STOP);
            }
            try {
                offer(failure, envelope, permit);
                return acknowledge();
            } catch (Throwable left) {
                if (attempts > listener.options.retries()) {
                    String times = attempts == 1 ? "It failed" : "It failed " + attempts + " times, last";
                    return giveUp(times + " with " + left.getClass().getName() + ".", left);
                }
                Log.warn(
                        "Attempt " + attempts + " of " + listener + " failed, and another follows.",
                        attempts == 1 ? left : null);
                return CompletableFuture.completedFuture(Next.RETRY);
            }
        }

        /**
         * In a scope, so that a handler which closes the container is not waited for. The handlers are no dependency of
         * {@link Events}, so they may publish, and a reset of theirs leaves the queues alone.
         */
        private void offer(Throwable failure, Envelope envelope, Scope permit) throws Throwable {
            try (Scope scope = permit.openScope(OPTIONS.with(Envelope.class, envelope))) {
                Object entered = Interop.enter(scope);
                try {
                    scope.get(ExceptionHandlers.class).handle(failure, envelope);
                    scope.complete();
                } catch (Throwable left) {
                    scope.fail(left);
                    throw left;
                } finally {
                    Interop.exit(scope, entered);
                }
            }
        }

        private CompletableFuture<Next> giveUp(String reason, @Nullable Throwable cause) {
            DeadLetter letter = new DeadLetter(listener.name, delivery.message(), reason);
            Log.error(letter.toString(), cause);
            return post(letter, FIRST_REPOST_MILLIS);
        }

        /** If it is not taken, later deliveries go on, and it is sent again for as long as its own is unacknowledged. */
        private CompletableFuture<Next> post(DeadLetter letter, long pauseMillis) {
            return outbox.send(letter.addressedTo(settings.deadLetterAddress), true)
                    .handle((kept, refusal) -> {
                        if (refusal == null) {
                            tellObserver(letter);
                            delivery.acknowledge();
                        } else {
                            Log.warn("A dead letter of " + listener + " is held back. " + refusal.getMessage(), null);
                            pauses.take(pauseMillis).thenRunAsync(() -> repost(letter, pauseMillis), threads);
                        }
                        return Next.DONE;
                    });
        }

        private void repost(DeadLetter letter, long pausedMillis) {
            if (wanted.getAsBoolean()) {
                post(letter, Math.min(2 * pausedMillis, LONGEST_PAUSE_MILLIS));
            }
        }

        private void tellObserver(DeadLetter letter) {
            try {
                settings.onDeadLetter.accept(letter);
            } catch (RuntimeException e) {
                Log.error("The observer of dead letters failed.", e);
            }
        }

        private CompletableFuture<Next> acknowledge() {
            delivery.acknowledge();
            return CompletableFuture.completedFuture(Next.DONE);
        }

        private long pause() {
            long first = listener.options.firstPause().toMillis();
            return Math.max(first, Math.min(first << Math.min(attempts - 1, 20), LONGEST_PAUSE_MILLIS));
        }
    }
}
