package dev.cistern.services;

import java.util.Map;
import java.util.Objects;

/** A call as it travels. On the server, each call's scope binds it. Requests are immutable, and nobody may change a body. */
public final class Request {
    private final String verb;
    private final String target;
    private final Map<String, String> headers;
    private final byte[] body;

    Request(String verb, String target, Map<String, String> headers, byte[] body) {
        this.verb = verb;
        this.target = target;
        this.headers = headers;
        this.body = body;
    }

    /**
     * For a {@link Channel}.
     *
     * @param target the path from the instance's URL on, with any query, escaped
     */
    public static Request of(String verb, String target, byte[] body) {
        if (!verb.matches("[A-Z]+") || !target.matches("/[!-~]*")) {
            throw new IllegalArgumentException(
                    "A request needs a verb in capitals, and an escaped target that begins with /.");
        }
        return new Request(verb, target, Headers.NONE, Objects.requireNonNull(body, "body"));
    }

    /** Such as {@code POST}. */
    public String verb() {
        return verb;
    }

    /** The path and query, escaped. */
    public String target() {
        return target;
    }

    /** The headers, in any case. The values of one that came several times are joined by commas. */
    public Map<String, String> headers() {
        return headers;
    }

    /** The body, which may be empty. */
    public byte[] body() {
        return body;
    }

    /**
     * This with one header added or replaced.
     *
     * @throws IllegalArgumentException unless the value is printable ASCII
     */
    public Request with(String header, String value) {
        return new Request(verb, target, Headers.with(headers, header, value), body);
    }

    String path() {
        int query = target.indexOf('?');
        return query < 0 ? target : target.substring(0, query);
    }

    /** The verb and path. It leaves out the rest, which may be secret. */
    @Override
    public String toString() {
        return Names.printable(verb + " " + path());
    }
}
