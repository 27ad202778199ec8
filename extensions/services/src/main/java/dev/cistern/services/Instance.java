package dev.cistern.services;

import java.net.InetAddress;
import java.net.URI;
import java.net.URISyntaxException;
import java.net.UnknownHostException;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/** One place where a component runs. Instances are immutable, and equal if their ids are. */
public final class Instance {
    /** Set for one in this process. */
    final @Nullable Services local;

    private final String id;
    private final Map<String, URI> urls;
    private final @Nullable URI forAny;

    private Instance(String id, Map<String, URI> urls, @Nullable URI forAny, @Nullable Services local) {
        this.id = id;
        this.urls = urls;
        this.forAny = forAny;
        this.local = local;
    }

    /**
     * An instance that serves every channel under one URL.
     *
     * @throws IllegalArgumentException unless it is {@code http} or {@code https}, with no user, query or fragment
     */
    public static Instance at(String url) {
        URI parsed = parse(url);
        return new Instance(parsed.toString(), Map.of(), parsed, null);
    }

    /** An instance that serves the channels of these {@linkplain Channel#name names}, for a {@link Discovery}. */
    public static Instance of(String id, Map<String, URI> urls) {
        return new Instance(Names.printable(id), Map.copyOf(urls), null, null);
    }

    static Instance local(Services services) {
        return new Instance(
                "local-" + UUID.randomUUID(), Map.of(LocalChannel.NAME, URI.create("local:/")), null, services);
    }

    static URI parse(String url) {
        try {
            URI parsed = new URI(url.strip().replaceFirst("/+$", ""));
            if (String.valueOf(parsed.getScheme()).matches("(?i)https?")
                    && parsed.getHost() != null
                    && parsed.getPort() <= 65_535
                    && parsed.getRawUserInfo() == null
                    && parsed.getRawQuery() == null
                    && parsed.getRawFragment() == null) {
                return URI.create(parsed.toASCIIString());
            }
        } catch (URISyntaxException e) {
            // Its message would quote the URL, which may hold a password.
        }
        throw new IllegalArgumentException(
                "A service's URL is like http://host:8080 or https://host/prefix, with no user, query or fragment, and no underscore in its host.");
    }

    /** Refuses an address that only a listener can use, such as {@code 0.0.0.0}. */
    static void requireCallable(URI url) {
        if (isUnspecified(url.getHost())) {
            throw new IllegalArgumentException(
                    url + " cannot be registered, since nobody can call the address " + url.getHost()
                            + ". Announce a host that clients can reach, as ServiceServer's announcedHost does.");
        }
    }

    /** Looks up no name. */
    private static boolean isUnspecified(String host) {
        try {
            return host.startsWith("[") ? InetAddress.getByName(host).isAnyLocalAddress() : host.matches("[0.]+");
        } catch (UnknownHostException foreignZone) {
            return false;
        }
    }

    /** What tells it from the component's other instances. */
    public String id() {
        return id;
    }

    /** Its URL for the channel of this name, if it serves that. */
    public Optional<URI> url(String channel) {
        return Optional.ofNullable(urls.getOrDefault(channel, channel.equals(LocalChannel.NAME) ? null : forAny));
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Instance instance && id.equals(instance.id);
    }

    @Override
    public int hashCode() {
        return id.hashCode();
    }

    @Override
    public String toString() {
        return id;
    }
}
