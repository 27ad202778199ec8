package dev.cistern.services;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.Collections;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import javax.net.ssl.SSLHandshakeException;
import org.apache.hc.core5.concurrent.FutureCallback;
import org.apache.hc.core5.http.ContentType;
import org.apache.hc.core5.http.Header;
import org.apache.hc.core5.http.HttpHost;
import org.apache.hc.core5.http.HttpResponse;
import org.apache.hc.core5.http.Message;
import org.apache.hc.core5.http.RequestNotExecutedException;
import org.apache.hc.core5.http.impl.DefaultConnectionReuseStrategy;
import org.apache.hc.core5.http.message.BasicHttpRequest;
import org.apache.hc.core5.http.nio.AsyncClientEndpoint;
import org.apache.hc.core5.http.nio.entity.AbstractBinAsyncEntityConsumer;
import org.apache.hc.core5.http.nio.entity.BasicAsyncEntityProducer;
import org.apache.hc.core5.http.nio.support.BasicRequestProducer;
import org.apache.hc.core5.http.nio.support.BasicResponseConsumer;
import org.apache.hc.core5.http.protocol.HttpCoreContext;
import org.jspecify.annotations.Nullable;

/** One request on a leased connection, which goes back to the pool only after a whole response. */
final class HttpExchange implements FutureCallback<Message<HttpResponse, byte[]>> {
    private final AsyncClientEndpoint endpoint;
    private final int maxBodyBytes;
    private final CompletableFuture<Response> response;
    private final @Nullable Runnable again;

    /** @param again sends the request on another connection, if this one had closed in the pool */
    HttpExchange(
            AsyncClientEndpoint endpoint,
            int maxBodyBytes,
            CompletableFuture<Response> response,
            @Nullable Runnable again) {
        this.again = again;
        this.endpoint = endpoint;
        this.maxBodyBytes = maxBodyBytes;
        this.response = response;
    }

    void begin(HttpHost host, String target, Request request) {
        if (response.isDone()) {
            endpoint.releaseAndReuse();
            return;
        }
        BasicHttpRequest head = new BasicHttpRequest(request.verb(), host, target);
        request.headers().forEach(head::addHeader);
        BasicAsyncEntityProducer body =
                request.body().length == 0 ? null : new BasicAsyncEntityProducer(request.body(), null);
        try {
            endpoint.execute(new BasicRequestProducer(head, body), new BasicResponseConsumer<>(new CappedBody()), this);
        } catch (RuntimeException e) {
            failed(e);
        }
        // It does nothing once the connection is back in the pool.
        response.whenComplete((answer, failure) -> endpoint.releaseAndDiscard());
    }

    @Override
    public void completed(Message<HttpResponse, byte[]> message) {
        Map<String, String> headers = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
        for (Header header : message.getHead().getHeaders()) {
            headers.merge(header.getName(), header.getValue(), (first, second) -> first + ", " + second);
        }
        if (DefaultConnectionReuseStrategy.INSTANCE.keepAlive(null, message.getHead(), HttpCoreContext.create())) {
            endpoint.releaseAndReuse();
        }
        response.complete(new Response(
                message.getHead().getCode(),
                Collections.unmodifiableMap(headers),
                Objects.requireNonNullElse(message.getBody(), new byte[0])));
    }

    @Override
    public void failed(Exception failure) {
        if (failure instanceof RequestNotExecutedException && again != null) {
            endpoint.releaseAndDiscard();
            again.run();
            return;
        }
        boolean unsent = failure instanceof RequestNotExecutedException || failure instanceof SSLHandshakeException;
        response.completeExceptionally(
                new TransportException("The connection failed (" + Http.reason(failure) + ").", !unsent, failure));
    }

    @Override
    public void cancelled() {
        failed(new CancellationException("it was closed"));
    }

    private final class CappedBody extends AbstractBinAsyncEntityConsumer<byte[]> {
        private final ByteArrayOutputStream bytes = new ByteArrayOutputStream();

        @Override
        protected void streamStart(ContentType type) {}

        @Override
        protected int capacityIncrement() {
            return Integer.MAX_VALUE;
        }

        @Override
        protected void data(ByteBuffer chunk, boolean last) throws IOException {
            if (chunk.remaining() > maxBodyBytes - bytes.size()) {
                throw new IOException("the answer is larger than " + maxBodyBytes + " bytes");
            }
            byte[] copy = new byte[chunk.remaining()];
            chunk.get(copy);
            bytes.write(copy);
        }

        @Override
        protected byte[] generateContent() {
            return bytes.toByteArray();
        }

        @Override
        public void releaseResources() {}
    }
}
