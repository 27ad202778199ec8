package dev.cistern.events.amqp;

import dev.cistern.events.Transport;
import java.time.Duration;
import java.util.Objects;
import javax.net.ssl.SSLContext;

/**
 * Carries events through an AMQP 1.0 broker, by the addresses of ActiveMQ Artemis. It is immutable and holds nothing open: each
 * container that binds it as its {@link Transport} has one connection and two daemon threads, which end as it closes.
 *
 * <p>A connection counts as lost once the broker has been silent for three times the timeout of the settings, or for a second
 * if that is longer.
 */
public final class AmqpTransport implements Transport {
    private final Peer peer;

    private AmqpTransport(Peer peer) {
        this.peer = peer;
    }

    /**
     * A transport to {@code amqp://[user:password@]host[:port]}, or to {@code amqps://…} for TLS with the JVM's default trust.
     * The ports default to 5672 and 5671. The user and password are percent-decoded.
     *
     * @throws IllegalArgumentException if the URL has another form
     */
    public static AmqpTransport to(String url) {
        return new AmqpTransport(Peer.at(Objects.requireNonNull(url, "url")));
    }

    /** The same with these credentials, in place of any in the URL. Without TLS they may travel in the clear. */
    public AmqpTransport credentials(String user, String password) {
        return new AmqpTransport(
                peer.as(Objects.requireNonNull(user, "user"), Objects.requireNonNull(password, "password")));
    }

    /** The same over TLS, whatever the URL's scheme, with this context's trust and keys. The host's name is always verified. */
    public AmqpTransport tls(SSLContext context) {
        return new AmqpTransport(peer.securedBy(Objects.requireNonNull(context, "context")));
    }

    @Override
    public Link connect(Duration timeout) throws Exception {
        return AmqpLink.open(peer, timeout);
    }

    /** The URL, without credentials. */
    @Override
    public String toString() {
        return peer.toString();
    }
}
