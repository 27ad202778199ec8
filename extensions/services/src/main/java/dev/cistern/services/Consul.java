package dev.cistern.services;

import java.net.URI;
import java.time.Duration;
import java.util.Objects;
import javax.net.ssl.SSLContext;
import org.jspecify.annotations.Nullable;

/**
 * Discovery through a Consul agent. It is immutable, and has threads and connections only while a watch or registration is open.
 */
public final class Consul implements Discovery {
    private static final int LARGEST_REPLY = 16 << 20;

    private final URI url;
    private final @Nullable String token;
    private final ServiceSettings settings;
    private final Duration interval;
    private final ConsulAgent agent;

    private Consul(URI url, @Nullable String token, ServiceSettings settings, Duration interval) {
        this.url = url;
        this.token = token;
        this.settings = settings;
        this.interval = interval;
        agent = new ConsulAgent(url, token, settings);
    }

    /**
     * The agent at a URL such as {@code http://127.0.0.1:8500}. Nothing is sent yet.
     *
     * @throws IllegalArgumentException unless it is {@code http} or {@code https}, with no user, query or fragment
     */
    public static Consul at(String url) {
        return new Consul(
                Instance.parse(url), null, ServiceSettings.DEFAULT.maxBodyBytes(LARGEST_REPLY), Duration.ofSeconds(10));
    }

    /** The ACL token to send. No message shows it. */
    public Consul token(String secret) {
        if (!Objects.requireNonNull(secret, "token").matches("[!-~]+")) {
            throw new IllegalArgumentException(
                    "A Consul token is printable ASCII, and cannot be empty or have a space or line break.");
        }
        return new Consul(url, secret, settings, interval);
    }

    /** The trust and keys with which to call an {@code https} agent. Its host name is verified. */
    public Consul tls(SSLContext context) {
        return new Consul(url, token, settings.tls(context), interval);
    }

    /**
     * How often the agent checks an instance's health, and a server checks that the agent still knows it. It is also the longest
     * pause after a failure, and a third of how long a watch's query waits. The default is 10 seconds. Consul checks at most once a
     * second.
     */
    public Consul interval(Duration time) {
        if (time.compareTo(Duration.ofMillis(100)) < 0 || time.compareTo(Duration.ofMinutes(1)) > 0) {
            throw new IllegalArgumentException("interval must be from 100 ms to a minute, but is " + time + ".");
        }
        return new Consul(url, token, settings, time);
    }

    /**
     * Follows the instances whose health checks pass. It waits up to 5 seconds for the first answer, and begins with no instance if
     * the agent is down.
     *
     * @throws TransportException if the agent's first answer is to refuse the token
     */
    @Override
    public Watch watch(String component) {
        return new ConsulWatch(agent, component, interval).start();
    }

    /**
     * Registers an instance, which clients find once the agent has seen its {@code /health} pass. If the agent forgets it, it is
     * registered again.
     *
     * @throws IllegalArgumentException if the URL's address is unspecified, as {@code 0.0.0.0} is
     * @throws TransportException if the agent is down or refuses
     */
    @Override
    public AutoCloseable register(String component, URI url) {
        return new ConsulRegistration(agent, component, Instance.parse(url.toString()), interval).start();
    }

    @Override
    public String toString() {
        return agent.toString();
    }
}
