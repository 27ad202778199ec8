package dev.cistern.services;

import java.util.Map;
import java.util.Objects;

/** An answer as it travels. Responses are immutable, and nobody may change a body. */
public final class Response {
    /** On a 503, promises that the service has not run. */
    static final String UNPROCESSED = "Cistern-Unprocessed";

    private final int status;
    private final Map<String, String> headers;
    private final byte[] body;

    Response(int status, Map<String, String> headers, byte[] body) {
        this.status = status;
        this.headers = headers;
        this.body = body;
    }

    /** For a {@link Channel} or an {@link Interceptor}. */
    public static Response of(int status, byte[] body) {
        if (status < 200 || status > 599) {
            throw new IllegalArgumentException("The status of a response is from 200 to 599, but is " + status + ".");
        }
        return new Response(status, Headers.NONE, Objects.requireNonNull(body, "body"));
    }

    /** The HTTP status. */
    public int status() {
        return status;
    }

    /** As {@link Request#headers}. */
    public Map<String, String> headers() {
        return headers;
    }

    /** The body, which may be empty. */
    public byte[] body() {
        return body;
    }

    /** As {@link Request#with}. */
    public Response with(String header, String value) {
        return new Response(status, Headers.with(headers, header, value), body);
    }

    boolean isUnprocessed() {
        return status == 503 && headers.containsKey(UNPROCESSED);
    }

    @Override
    public String toString() {
        return "HTTP " + status;
    }
}
