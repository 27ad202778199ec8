package dev.cistern.services;

import dev.cistern.container.Bindings;
import dev.cistern.pool.internal.support.DaemonThreads;
import java.net.URI;
import java.time.Duration;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Executor;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Future;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.ScheduledThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import javax.net.ssl.SSLParameters;
import org.apache.hc.core5.concurrent.FutureCallback;
import org.apache.hc.core5.http.HttpConnection;
import org.apache.hc.core5.http.HttpHost;
import org.apache.hc.core5.http.HttpRequest;
import org.apache.hc.core5.http.HttpResponse;
import org.apache.hc.core5.http.config.Http1Config;
import org.apache.hc.core5.http.impl.Http1StreamListener;
import org.apache.hc.core5.http.impl.bootstrap.AsyncRequesterBootstrap;
import org.apache.hc.core5.http.impl.bootstrap.HttpAsyncRequester;
import org.apache.hc.core5.http.nio.AsyncClientEndpoint;
import org.apache.hc.core5.http.nio.ssl.BasicClientTlsStrategy;
import org.apache.hc.core5.http.protocol.HttpProcessorBuilder;
import org.apache.hc.core5.http.protocol.RequestConnControl;
import org.apache.hc.core5.http.protocol.RequestContent;
import org.apache.hc.core5.http.protocol.RequestTargetHost;
import org.apache.hc.core5.io.CloseMode;
import org.apache.hc.core5.reactor.IOReactorConfig;
import org.apache.hc.core5.reactor.ssl.SSLBufferMode;
import org.apache.hc.core5.ssl.SSLContexts;
import org.apache.hc.core5.util.Timeout;
import org.jspecify.annotations.Nullable;

/**
 * A pooled HTTP client. It takes a connection and sends on it as two steps, because a failure of the first proves that nothing was
 * processed. It follows no redirect, and repeats only a request that was never sent, once.
 */
final class Http implements AutoCloseable {
    static final Bindings BINDINGS = binder -> {
        binder.defaults(ServiceSettings.AS_DEFAULT);
        binder.declaredAt("services").single(Http.class).from(Http::new, ServiceSettings.class);
    };

    private static final int CONNECTIONS_TO_A_HOST = 256;
    private static final Pattern NEEDS_NO_LOOKUP = Pattern.compile("[0-9.]+|.*:.*");

    /** Many servers close a connection after five idle seconds. */
    private static final Timeout IDLE = Timeout.ofSeconds(3);

    final int maxBodyBytes;

    /** Where callers' continuations run. Once closed, they run in place. */
    final ExecutorService callers =
            DaemonThreads.onDemand(DaemonThreads.named("cistern-services-caller"), (task, closed) -> task.run());

    private final ScheduledThreadPoolExecutor timer =
            new ScheduledThreadPoolExecutor(1, DaemonThreads.named("cistern-services-timer"));
    private final Set<CompletableFuture<Response>> underWay = ConcurrentHashMap.newKeySet();
    private final HttpAsyncRequester requester;

    Http(ServiceSettings settings) {
        maxBodyBytes = settings.maxBodyBytes;
        timer.setRemoveOnCancelPolicy(true);
        requester = AsyncRequesterBootstrap.bootstrap()
                .setIOReactorConfig(IOReactorConfig.custom()
                        .setTcpNoDelay(true)
                        .setIoThreadCount(Math.min(4, Runtime.getRuntime().availableProcessors()))
                        .build())
                .setHttp1Config(Http1Config.custom()
                        .setMaxHeaderCount(200)
                        .setMaxLineLength(64 << 10)
                        .build())
                .setHttpProcessor(HttpProcessorBuilder.create()
                        .addAll(new RequestTargetHost(), new RequestContent(), new RequestConnControl())
                        .build())
                .setStreamListener(new Untimed())
                .setDefaultMaxPerRoute(CONNECTIONS_TO_A_HOST)
                .setMaxTotal(Integer.MAX_VALUE)
                .setTlsStrategy(new BasicClientTlsStrategy(
                        settings.tls != null ? settings.tls : SSLContexts.createSystemDefault(),
                        SSLBufferMode.STATIC,
                        (endpoint, engine) -> {
                            SSLParameters parameters = engine.getSSLParameters();
                            parameters.setEndpointIdentificationAlgorithm("HTTPS");
                            engine.setSSLParameters(parameters);
                        },
                        null))
                .create();
        requester.start();
        // Before servers and proxies do, since a request that meets their closing could not be sent again.
        timer.scheduleWithFixedDelay(() -> requester.closeIdle(IDLE), 1, 1, TimeUnit.SECONDS);
    }

    Future<?> after(Duration delay, Runnable task) {
        try {
            return timer.schedule(task, delay.toNanos(), TimeUnit.NANOSECONDS);
        } catch (RejectedExecutionException closed) {
            throw new IllegalStateException("Cannot call a service: the container is closed.");
        }
    }

    /** A future that fails if it is still open when this closes, since no timeout could end it then. */
    @SuppressWarnings("CollectionUndefinedEquality") // Identity is meant.
    CompletableFuture<Response> newResponse() {
        CompletableFuture<Response> response = new CompletableFuture<>();
        underWay.add(response);
        response.whenComplete((answer, failure) -> underWay.remove(response));
        return response;
    }

    /** Cancelling the future closes the connection. The caller keeps the time. */
    CompletableFuture<Response> send(URI base, Request request, Duration patience) {
        CompletableFuture<Response> response = newResponse();
        HttpHost host = HttpHost.create(base);
        String target = base.getRawPath() + request.target();
        Consumer<@Nullable Runnable> attempt = again -> connect(
                host,
                patience,
                response,
                endpoint -> new HttpExchange(endpoint, maxBodyBytes, response, again).begin(host, target, request));
        attempt.accept(() -> attempt.accept(null));
        return response;
    }

    private void connect(
            HttpHost host,
            Duration patience,
            CompletableFuture<Response> response,
            Consumer<AsyncClientEndpoint> user) {
        FutureCallback<AsyncClientEndpoint> callback = new FutureCallback<>() {
            @Override
            public void completed(AsyncClientEndpoint endpoint) {
                user.accept(endpoint);
            }

            @Override
            public void failed(Exception failure) {
                response.completeExceptionally(
                        new TransportException("Cannot connect (" + reason(failure) + ").", false, failure));
            }

            @Override
            public void cancelled() {
                failed(new CancellationException("the client has closed"));
            }
        };
        // The library looks a name up on the thread that calls it, and takes an interrupt for a failure to connect.
        boolean here = NEEDS_NO_LOOKUP.matcher(host.getHostName()).matches()
                && !Thread.currentThread().isInterrupted();
        Executor place = here ? Runnable::run : callers;
        place.execute(() -> {
            try {
                requester.connect(host, Timeout.ofMilliseconds(patience.toMillis() + 1), null, callback);
            } catch (RuntimeException e) {
                callback.failed(e);
            }
        });
    }

    static String reason(Exception failure) {
        return Names.printable(Objects.requireNonNullElse(
                failure.getMessage(), failure.getClass().getSimpleName()));
    }

    @Override
    public void close() {
        timer.shutdownNow();
        underWay.forEach(response -> response.completeExceptionally(
                new TransportException("The container closed during the call.", true, null)));
        requester.close(CloseMode.IMMEDIATE);
        callers.shutdown();
    }

    /** The library would keep the time for connecting as the connection's time for reading, in all later calls too. */
    private static final class Untimed implements Http1StreamListener {
        @Override
        public void onRequestHead(HttpConnection connection, HttpRequest request) {
            connection.setSocketTimeout(Timeout.DISABLED);
        }

        @Override
        public void onResponseHead(HttpConnection connection, HttpResponse response) {}

        @Override
        public void onExchangeComplete(HttpConnection connection, boolean keepAlive) {}
    }
}
