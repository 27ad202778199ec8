package dev.cistern.events;

import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;

/** Hands each message straight to its receivers, whose inboxes are thus the queues, and holds it back while one is full. */
record InProcessTransport(int capacity) implements Transport {
    private static final class Queue {
        final Consumer<Delivery> receiver;
        int unacknowledged;

        Queue(Consumer<Delivery> receiver) {
            this.receiver = receiver;
        }
    }

    @Override
    public Link connect(Duration timeout) {
        Map<String, Topic> topics = new ConcurrentHashMap<>();
        return new Link() {
            @Override
            public CompletableFuture<?> send(Message message) {
                return topic(message.address()).send(message);
            }

            @Override
            public CompletableFuture<?> sendDeadLetter(Message message) {
                return CompletableFuture.completedFuture(true);
            }

            @Override
            public AutoCloseable subscribe(Route route, Consumer<Delivery> receiver) {
                return topic(route.address()).subscribe(new Queue(receiver));
            }

            @Override
            public CompletionStage<Throwable> lost() {
                return new CompletableFuture<>();
            }

            @Override
            public void close() {
                topics.clear();
            }

            private Topic topic(String address) {
                return topics.computeIfAbsent(address, unused -> new Topic(capacity));
            }
        };
    }

    @Override
    public String toString() {
        return "the in-process transport";
    }

    /** A message goes to all queues or to none, so one that timed out has reached nobody. */
    private static final class Topic {
        /** Completes when its message has been handed out, and from the moment that begins cannot be cancelled. */
        private final class Waiting extends CompletableFuture<Boolean> {
            final Message message;

            Waiting(Message message) {
                this.message = message;
            }

            @Override
            public boolean cancel(boolean interrupt) {
                boolean withdrawn;
                synchronized (Topic.this) {
                    withdrawn = waiting.remove(this);
                }
                return withdrawn ? super.cancel(interrupt) : isCancelled();
            }
        }

        private final int capacity;

        // Guarded by this, as are the counts of the queues.
        private final List<Queue> queues = new ArrayList<>();
        private final Set<Waiting> waiting = new LinkedHashSet<>();

        Topic(int capacity) {
            this.capacity = capacity;
        }

        synchronized CompletableFuture<?> send(Message message) {
            if (waiting.isEmpty() && hasRoom()) {
                handOut(message);
                return CompletableFuture.completedFuture(true);
            }
            Waiting turn = new Waiting(message);
            waiting.add(turn);
            return turn;
        }

        synchronized AutoCloseable subscribe(Queue queue) {
            queues.add(queue);
            return () -> makeRoom(() -> queues.remove(queue));
        }

        private void makeRoom(Runnable change) {
            List<Waiting> admitted = new ArrayList<>(0);
            synchronized (this) {
                change.run();
                while (!waiting.isEmpty() && hasRoom()) {
                    Waiting oldest = waiting.iterator().next();
                    waiting.remove(oldest);
                    handOut(oldest.message);
                    admitted.add(oldest);
                }
            }
            admitted.forEach(turn -> turn.complete(true));
        }

        private boolean hasRoom() {
            return queues.stream().allMatch(queue -> queue.unacknowledged < capacity);
        }

        private void handOut(Message message) {
            for (Queue queue : queues) {
                queue.unacknowledged++;
                queue.receiver.accept(new Delivery() {
                    @Override
                    public Message message() {
                        return message;
                    }

                    @Override
                    public void acknowledge() {
                        makeRoom(() -> queue.unacknowledged--);
                    }
                });
            }
        }
    }
}
