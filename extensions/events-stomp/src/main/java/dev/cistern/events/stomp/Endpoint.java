package dev.cistern.events.stomp;

import java.net.URI;
import java.net.URISyntaxException;
import java.net.URLDecoder;
import java.nio.charset.StandardCharsets;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import javax.net.ssl.SSLContext;
import org.jspecify.annotations.Nullable;

/** Where a broker is, and how to be let in. */
record Endpoint(
        boolean secure,
        String host,
        int port,
        @Nullable String user,
        String password,
        @Nullable SSLContext tls) {
    // URI finds no host in a name with an underscore, which containers often have.
    private static final Pattern AUTHORITY =
            Pattern.compile("(?:([^:@]*)(?::([^@]*))?@)?(?:([\\w.-]+)|\\[(.+)])(?::(\\d{1,5}))?");

    static Endpoint parse(String url) {
        URI uri;
        try {
            uri = new URI(url.strip());
        } catch (URISyntaxException quotesThePassword) {
            throw bad("is malformed");
        }
        boolean secure = "stomps".equalsIgnoreCase(uri.getScheme());
        if (!secure && !"stomp".equalsIgnoreCase(uri.getScheme())) {
            throw bad("does not begin with stomp:// or stomps://");
        }
        Matcher parts = AUTHORITY.matcher(uri.getRawAuthority() == null ? "" : uri.getRawAuthority());
        if (!parts.matches()) {
            throw bad("has no valid host and port");
        }
        if (uri.getRawPath().length() > 1 || uri.getRawQuery() != null || uri.getRawFragment() != null) {
            throw bad("has a path, query or fragment");
        }
        int usualPort = secure ? 61614 : 61613;
        int port = parts.group(5) == null ? usualPort : Integer.parseInt(parts.group(5));
        if (port < 1 || port > 65535) {
            throw bad("has a port outside 1 to 65535");
        }
        String host = parts.group(3) == null ? parts.group(4) : parts.group(3);
        Endpoint anonymous = new Endpoint(secure, host, port, null, "", null);
        return parts.group(1) == null ? anonymous : anonymous.as(decoded(parts.group(1)), decoded(parts.group(2)));
    }

    Endpoint as(String user, String password) {
        if ((user + password).chars().anyMatch(c -> c == '\n' || c == '\r' || c == 0)) {
            throw new IllegalArgumentException("STOMP cannot send a user or password with a line break or NUL.");
        }
        return new Endpoint(secure, host, port, user, password, tls);
    }

    Endpoint with(SSLContext context) {
        return new Endpoint(true, host, port, user, password, context);
    }

    @Override
    public String toString() {
        return (secure ? "stomps://" : "stomp://") + (host.contains(":") ? "[" + host + "]" : host) + ":" + port;
    }

    private static String decoded(@Nullable String part) {
        return part == null ? "" : URLDecoder.decode(part.replace("+", "%2B"), StandardCharsets.UTF_8);
    }

    private static IllegalArgumentException bad(String fault) {
        return new IllegalArgumentException("The broker's URL " + fault
                + ". Write stomp://host:port or stomps://host:port, with any user:password@ percent-encoded.");
    }
}
