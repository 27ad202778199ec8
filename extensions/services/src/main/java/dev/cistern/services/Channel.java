package dev.cistern.services;

import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/** How a client turns calls into requests and carries them. It is used from any thread, and nothing in it may block. */
public interface Channel {
    /** {@code POST /invoke} with JSON. */
    static Channel json() {
        return new DispatchChannel("dispatch-json", Encoding.json());
    }

    /** {@code POST /invoke} with MessagePack. */
    static Channel messagePack() {
        return new DispatchChannel("dispatch-msgpack", Encoding.messagePack());
    }

    /** What the {@code jakarta.ws.rs} annotations of each method say, with JSON bodies. */
    static Channel rest() {
        return new RestChannel();
    }

    /** As {@link #json}, but with no socket, to a container that is bound to the same {@link Discovery#inProcess} directory. */
    static Channel local() {
        return new LocalChannel();
    }

    /** The name under which an {@link Instance} has its URL for this channel. */
    String name();

    /** Prepares for a method as the client is made, and may refuse it by throwing. */
    Codec codecFor(ServiceMethod method);

    /** What carries the requests, which is by default the container's pooled HTTP client. */
    default Carrier carrier(Carrier http) {
        return http;
    }

    /** The two translations of one method. */
    interface Codec {
        /** The request for these arguments. */
        Request encode(List<@Nullable Object> arguments);

        /** The result, or else it throws a {@link ServiceException}. */
        @Nullable
        Object decode(Response response);
    }

    /** Takes a request to an instance. */
    @FunctionalInterface
    interface Carrier {
        /**
         * The future fails with a {@link TransportException}, and is cancelled when the call is.
         *
         * @param patience how long to try to reach the instance before giving way to another
         */
        CompletableFuture<Response> send(Instance instance, Request request, Duration patience);
    }
}
