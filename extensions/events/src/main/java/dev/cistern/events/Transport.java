package dev.cistern.events;

import java.time.Duration;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.function.Consumer;

/**
 * Carries messages between publishers and listeners. Bind one to replace {@link #inProcess()}. {@link Events} does the rest:
 * timeouts, connecting again, sending again what was not confirmed, retries and dead letters. A transport's {@code toString}
 * and exceptions appear in messages, so they must hold no secret.
 */
public interface Transport {
    /** The default: queues in memory, of 1,000 events for each listener. */
    static Transport inProcess() {
        return inProcess(1000);
    }

    /** Queues in memory, which one container has to itself. A publish waits while one of its listeners has this many. */
    static Transport inProcess(int capacity) {
        return new InProcessTransport(Limits.count("capacity", capacity, 1, Integer.MAX_VALUE));
    }

    /** Opens a link, which the caller closes. This and each blocking call of the link must end within the timeout. */
    Link connect(Duration timeout) throws Exception;

    /** One connection. Its methods are called from any thread. */
    interface Link extends AutoCloseable {
        /**
         * Sends to each subscription of the address, in the order of the calls, and must not block. The future completes once the
         * message is accepted, and fails only if it is refused: if the link is lost, it stays as it is. It is cancelled when
         * nobody waits for it any more.
         */
        CompletableFuture<?> send(Message message);

        /** As {@link #send}, to one durable queue, which keeps the message although nobody subscribes. */
        CompletableFuture<?> sendDeadLetter(Message message);

        /**
         * Blocks until the route's queue exists, and from then on passes its messages to the receiver, in order, one call at a
         * time. The receiver does not block. Closing the result may block, and gives back all that was not acknowledged.
         */
        AutoCloseable subscribe(Route route, Consumer<Delivery> receiver) throws Exception;

        /** Completes with the cause when the link, or one of its subscriptions, can no longer be used. */
        CompletionStage<Throwable> lost();

        /** Sends the acknowledgements made so far if it can, and frees everything. It may block, but not for long. */
        @Override
        void close();
    }

    /**
     * A message as it travels.
     *
     * @param body JSON text, if it is sound; nobody may change it
     */
    @SuppressWarnings("ArrayRecordComponent") // A copy for each step would cost more than the sending.
    record Message(String address, Map<String, String> headers, byte[] body, boolean durable) {
        @Override
        public String toString() {
            return "a message to " + address + " of " + body.length + " bytes";
        }
    }

    /** The queue by which a listener gets the messages of an address. It is immutable, and later releases may add to it. */
    final class Route {
        private final String address;
        private final String queue;
        private final boolean shared;
        private final int window;

        /** Cistern makes routes. This is for testing a transport. */
        public Route(String address, String queue, boolean shared, int window) {
            this.address = address;
            this.queue = queue;
            this.shared = shared;
            this.window = window;
        }

        /** Where the messages are sent. */
        public String address() {
            return address;
        }

        /** The queue's name. */
        public String queue() {
            return queue;
        }

        /** Whether the queue is durable, and all who subscribe to it take turns. If not, it ends with the subscription. */
        public boolean shared() {
            return shared;
        }

        /** About how many messages may be unacknowledged. */
        public int window() {
            return window;
        }
    }

    /** A message that a listener has been handed. */
    interface Delivery {
        /** The message, whatever state its body is in. */
        Message message();

        /** Takes it off its queue for good. It does not block or throw, and does nothing once the link is lost. */
        void acknowledge();
    }
}
