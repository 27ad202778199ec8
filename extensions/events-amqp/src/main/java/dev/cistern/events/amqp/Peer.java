package dev.cistern.events.amqp;

import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.net.URLDecoder;
import java.nio.charset.StandardCharsets;
import java.security.NoSuchAlgorithmException;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLParameters;
import javax.net.ssl.SSLSocket;
import org.jspecify.annotations.Nullable;

/**
 * Where a broker is, and how to get in.
 *
 * @param givenPort 0 for the default
 */
record Peer(
        String host,
        int givenPort,
        boolean secure,
        @Nullable SSLContext tls,
        @Nullable String user,
        @Nullable String password) {
    // Not java.net.URI, whose errors quote the password, and which finds no host in a name with an underscore.
    private static final Pattern URL =
            Pattern.compile("(?i)amqp(?<secure>s)?://(?:(?<user>[^:/]*)(?::(?<password>.*))?@)?"
                    + "(?:\\[(?<ipv6>[0-9a-f:.]+)]|(?<host>[a-z0-9._-]+))(?::(?<port>\\d{1,9}))?/?");

    static Peer at(String url) {
        Matcher parts = URL.matcher(url.strip());
        if (!parts.matches()) {
            throw new IllegalArgumentException(
                    "The broker's URL must be amqp://[user:password@]host[:port], or the same with amqps, with no path or query.");
        }
        String port = parts.group("port");
        int number = port == null ? 0 : Integer.parseInt(port);
        if (port != null && (number < 1 || number > 65_535)) {
            throw new IllegalArgumentException("The port in the broker's URL must be from 1 to 65535.");
        }
        String host = parts.group("host") == null ? parts.group("ipv6") : parts.group("host");
        Peer peer = new Peer(host, number, parts.group("secure") != null, null, null, null);
        return parts.group("user") == null
                ? peer
                : peer.as(decoded(parts.group("user")), decoded(parts.group("password")));
    }

    Peer as(String name, String secret) {
        // SASL has no form for these, and would log in as nobody.
        if (name.isEmpty() || secret.isEmpty() || (name + secret).indexOf(0) >= 0) {
            throw new IllegalArgumentException("The broker's user and password must both be given, and hold no NUL.");
        }
        return new Peer(host, givenPort, secure, tls, name, secret);
    }

    Peer securedBy(SSLContext context) {
        return new Peer(host, givenPort, true, context, user, password);
    }

    /** Connects the socket, and gives the one to talk on. Closing the first ends both. */
    Socket connect(Socket plain) throws IOException, NoSuchAlgorithmException {
        InetSocketAddress address = new InetSocketAddress(host, port());
        if (address.isUnresolved()) {
            throw new IOException("The host " + host + " is unknown.");
        }
        plain.setTcpNoDelay(true);
        plain.connect(address);
        if (!secure) {
            return plain;
        }
        SSLContext context = tls == null ? SSLContext.getDefault() : tls;
        SSLSocket socket = (SSLSocket) context.getSocketFactory().createSocket(plain, host, port(), true);
        SSLParameters parameters = socket.getSSLParameters();
        parameters.setEndpointIdentificationAlgorithm("HTTPS");
        socket.setSSLParameters(parameters);
        socket.startHandshake();
        return socket;
    }

    @Override
    public String toString() {
        return (secure ? "amqps://" : "amqp://") + (host.contains(":") ? "[" + host + "]" : host) + ":" + port();
    }

    private int port() {
        int usual = secure ? 5671 : 5672;
        return givenPort == 0 ? usual : givenPort;
    }

    private static String decoded(@Nullable String part) {
        try {
            return part == null ? "" : URLDecoder.decode(part.replace("+", "%2B"), StandardCharsets.UTF_8);
        } catch (IllegalArgumentException quotesThePassword) {
            throw new IllegalArgumentException(
                    "Write a percent sign in the user or password of the broker's URL as %25.");
        }
    }
}
