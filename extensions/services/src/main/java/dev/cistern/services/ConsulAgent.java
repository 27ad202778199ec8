package dev.cistern.services;

import dev.cistern.pool.internal.support.Futures;
import java.net.URI;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeoutException;
import org.jspecify.annotations.Nullable;

/** Calls a Consul agent, over one HTTP client that is open while anybody has retained it. */
final class ConsulAgent {
    /** For connecting, and for a request that does not wait for a change. */
    static final Duration PROMPTLY = Duration.ofSeconds(5);

    final Encoding json = Encoding.json();

    private final URI url;
    private final @Nullable String token;
    private final ServiceSettings settings;
    private volatile @Nullable Http http;
    private int users;

    ConsulAgent(URI url, @Nullable String token, ServiceSettings settings) {
        this.url = url;
        this.token = token;
        this.settings = settings;
    }

    static String path(String prefix, String name) {
        return new PathTemplate(prefix, "{name}").filledWith(Map.of("name", name));
    }

    synchronized void retain() {
        if (users == 0) {
            http = new Http(settings);
        }
        users++;
    }

    synchronized void release() {
        if (--users == 0) {
            Objects.requireNonNull(http).close();
            http = null;
        }
    }

    /** An interrupt gives the request up. */
    Response get(String target, Duration limit) throws InterruptedException {
        CompletableFuture<Response> response = send(Request.of("GET", target, new byte[0]), limit);
        try {
            return response.get();
        } catch (ExecutionException e) {
            throw unanswered(e);
        } finally {
            response.cancel(false);
        }
    }

    /** Ignores interrupts, so that writes arrive in order, and an interrupted server still deregisters. */
    Response put(String target, byte[] body) {
        try {
            return send(Request.of("PUT", target, body).with(Headers.CONTENT_TYPE, json.mediaType), PROMPTLY)
                    .join();
        } catch (CompletionException e) {
            throw unanswered(e);
        }
    }

    Response accepted(Response response) {
        if (response.status() != 200) {
            throw refusal(response);
        }
        return response;
    }

    TransportException refusal(Response response) {
        String text = quote(new String(response.body(), StandardCharsets.UTF_8).strip());
        return new TransportException(this + " answered " + response + " (" + text + ").", false, null);
    }

    /** The agent's text, fit for a message. A proxy's error page may repeat the request's headers. */
    String quote(String text) {
        return Names.printable(token == null ? text : text.replace(token, "<token>"));
    }

    private CompletableFuture<Response> send(Request request, Duration limit) {
        Http client = Objects.requireNonNull(http);
        Request signed = token == null ? request : request.with("X-Consul-Token", token);
        CompletableFuture<Response> response = new CompletableFuture<>();
        Futures.forward(
                Futures.cancelledWith(response, Futures.of(() -> client.send(url, signed, PROMPTLY))), response);
        Runnable giveUp =
                () -> response.completeExceptionally(new TimeoutException("It had " + limit.toMillis() + " ms."));
        Futures.cancelledWith(response, client.after(limit, giveUp));
        return response;
    }

    /** Has no cause, whose message could quote the token. */
    private TransportException unanswered(Exception wrapper) {
        Throwable failure = Objects.requireNonNullElse(wrapper.getCause(), wrapper);
        return new TransportException(
                this + " did not answer. " + quote(String.valueOf(failure.getMessage())), true, null);
    }

    @Override
    public String toString() {
        return "Consul at " + url;
    }
}
