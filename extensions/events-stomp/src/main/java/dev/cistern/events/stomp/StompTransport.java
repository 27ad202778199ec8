package dev.cistern.events.stomp;

import dev.cistern.events.Transport;
import java.time.Duration;
import java.util.Objects;
import javax.net.ssl.SSLContext;

/**
 * Events over STOMP 1.2, on the same addresses and durable queues of an Artemis broker as over AMQP. It is immutable and holds
 * nothing open: each link has a connection and daemon threads of its own, which end with it.
 */
public final class StompTransport implements Transport {
    private final Endpoint endpoint;
    private final Destinations destinations;

    private StompTransport(Endpoint endpoint, Destinations destinations) {
        this.endpoint = endpoint;
        this.destinations = destinations;
    }

    /**
     * The broker at {@code stomp://[user:password@]host[:port]}, or at {@code stomps://} for TLS with the JVM's trust store. The
     * default ports are 61613 and 61614. The user and password are percent-encoded.
     *
     * @throws IllegalArgumentException if the URL is not of that form; the message does not quote it
     */
    public static StompTransport to(String url) {
        return new StompTransport(Endpoint.parse(Objects.requireNonNull(url, "url")), Destinations.TOPICS);
    }

    /**
     * This with credentials, in place of any in the URL.
     *
     * @throws IllegalArgumentException if either holds a line break or NUL, which STOMP cannot send
     */
    public StompTransport credentials(String user, String password) {
        return new StompTransport(
                endpoint.as(Objects.requireNonNull(user, "user"), Objects.requireNonNull(password, "password")),
                destinations);
    }

    /** This over TLS, whatever the URL's scheme, with the context's trust and keys. The host's name is always verified. */
    public StompTransport tls(SSLContext context) {
        return new StompTransport(endpoint.with(Objects.requireNonNull(context, "context")), destinations);
    }

    /**
     * This with one queue for each event, {@code /queue/<event>}, as aspyx has it. All listeners of an event then compete for it,
     * whatever their names, and one that is meant for every process is refused.
     */
    public StompTransport competingQueues() {
        return new StompTransport(endpoint, Destinations.QUEUES);
    }

    @Override
    public Link connect(Duration timeout) throws Exception {
        return new StompLink(Session.open(endpoint, timeout), destinations);
    }

    /** The URL, without credentials. */
    @Override
    public String toString() {
        return endpoint.toString();
    }
}
