package dev.cistern.events.stomp;

import io.netty.channel.ChannelHandlerContext;
import io.vertx.core.Vertx;
import io.vertx.core.VertxOptions;
import io.vertx.core.file.FileSystemOptions;
import io.vertx.core.internal.ContextInternal;
import io.vertx.core.internal.VertxInternal;
import io.vertx.core.internal.net.NetSocketInternal;
import io.vertx.core.json.JsonObject;
import io.vertx.core.net.NetClient;
import io.vertx.core.net.NetSocket;
import io.vertx.ext.stomp.Command;
import io.vertx.ext.stomp.Frame;
import io.vertx.ext.stomp.StompClientOptions;
import io.vertx.ext.stomp.impl.StompClientConnectionImpl;
import java.io.IOException;
import java.security.NoSuchAlgorithmException;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Consumer;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLException;
import org.jspecify.annotations.Nullable;

/**
 * One STOMP connection, on an event loop of its own. Frames are handed to that loop, which keeps their order. The socket is opened
 * here and then given to the client, so that {@link FrameMender} reads first and the password is sent as it is.
 */
final class Session {
    private static final Duration PATIENCE = Duration.ofSeconds(2);

    final CompletableFuture<Throwable> lost = new CompletableFuture<>();
    /** By the subscription's id. They are called on the loop. */
    final Map<String, Consumer<Frame>> receivers = new ConcurrentHashMap<>();

    private final Endpoint endpoint;
    private final Duration timeout;
    private final long heartbeatMillis;
    private final Vertx vertx;
    private final ContextInternal loop;
    private final CompletableFuture<StompClientConnectionImpl> connected = new CompletableFuture<>();
    private final AtomicBoolean closed = new AtomicBoolean();

    // Confined to the loop.
    private final Map<String, CompletableFuture<Void>> awaitingReceipt = new HashMap<>();
    private @Nullable NetClient client; // Vert.x closes one that nothing refers to.
    private @Nullable ChannelHandlerContext channel;
    private long lastHeard = System.nanoTime();

    private Session(Endpoint endpoint, Duration timeout) {
        this.endpoint = endpoint;
        this.timeout = timeout;
        heartbeatMillis = Math.max(500, Math.min(timeout.toMillis() / 2, 10_000));
        vertx = Vertx.vertx(new VertxOptions()
                .setEventLoopPoolSize(1)
                .setUseDaemonThread(true)
                .setFileSystemOptions(
                        new FileSystemOptions().setFileCachingEnabled(false).setClassPathResolvingEnabled(false)));
        vertx.exceptionHandler(lost::complete);
        // Not the calling thread's context, which that thread would keep after the session has closed.
        loop = ((VertxInternal) vertx).createEventLoopContext();
    }

    static Session open(Endpoint endpoint, Duration timeout) throws Exception {
        Session session = new Session(endpoint, timeout);
        try {
            StompClientOptions options = session.options();
            session.onLoop(() -> session.dial(options));
            session.await(session.connected);
            return session;
        } catch (Exception e) {
            session.close();
            throw e;
        }
    }

    /** Completes with the frame's receipt, fails with its ERROR, and stays as it is if the connection is lost. */
    CompletableFuture<Void> request(Frame frame) {
        CompletableFuture<Void> answer = new CompletableFuture<>();
        onLoop(() -> {
            if (!answer.isCancelled()) {
                connected.join().send(frame).onSuccess(sent -> {
                    awaitingReceipt.remove(sent.getReceipt());
                    answer.complete(null);
                });
                awaitingReceipt.put(frame.getReceipt(), answer);
                frame.setBody(null); // The client keeps the frame until its receipt, and has written it by now.
            }
        });
        return answer;
    }

    /** Sends without asking for a receipt. */
    void tell(Frame frame) {
        onLoop(() -> connected.join().send(frame, null));
    }

    void await(CompletableFuture<?> answer) throws IOException, InterruptedException {
        await(answer, timeout);
    }

    void close() {
        if (!closed.compareAndSet(false, true)) {
            return;
        }
        boolean interrupted = Thread.interrupted();
        try {
            if (connected.isDone()) {
                // The receipt shows that the broker has read all acknowledgements.
                await(request(new Frame(Command.DISCONNECT, new HashMap<>(), null)), PATIENCE);
            }
        } catch (InterruptedException e) {
            interrupted = true;
        } catch (IOException ignored) {
            // Artemis often hangs up, or sends an ERROR, in place of that receipt.
        }
        lost.complete(new IOException("The connection was closed."));
        loop.runOnContext(now -> hangUp());
        vertx.close()
                .toCompletionStage()
                .toCompletableFuture()
                .handle((done, failure) -> true)
                .completeOnTimeout(false, PATIENCE.toMillis(), TimeUnit.MILLISECONDS)
                .join();
        if (interrupted) {
            Thread.currentThread().interrupt();
        }
    }

    private StompClientOptions options() throws NoSuchAlgorithmException {
        // No limits: a frame that is refused here would come again, whereas one that is passed on becomes a dead
        // letter.
        StompClientOptions options = new StompClientOptions()
                .setMaxBodyLength(Integer.MAX_VALUE)
                .setMaxHeaders(Integer.MAX_VALUE)
                .setMaxHeaderLength(Integer.MAX_VALUE)
                .setMaxHeaderLineLength(Integer.MAX_VALUE)
                .setHeartbeat(JsonObject.of("x", (int) heartbeatMillis, "y", (int) heartbeatMillis));
        options.setConnectTimeout((int) Math.min(timeout.toMillis(), Integer.MAX_VALUE));
        if (endpoint.secure()) {
            SSLContext given = endpoint.tls();
            options.setSsl(true)
                    .setHostnameVerificationAlgorithm("HTTPS")
                    .setSslEngineOptions(new Tls(given == null ? SSLContext.getDefault() : given));
        }
        return options;
    }

    private void dial(StompClientOptions options) {
        client = vertx.createNetClient(options);
        client.connect(endpoint.port(), endpoint.host())
                .onSuccess(socket -> greet(socket, options))
                .onFailure(lost::complete);
    }

    private void greet(NetSocket socket, StompClientOptions options) {
        channel = ((NetSocketInternal) socket).channelHandlerContext();
        channel.pipeline().addBefore(channel.name(), "mender", new FrameMender());
        StompClientConnectionImpl connection = new StompClientConnectionImpl(loop, socket, options);
        connection
                .receivedFrameHandler(this::receive)
                .exceptionHandler(lost::complete)
                .closeHandler(ended -> dropped())
                .connectionDroppedHandler(ended -> dropped());
        connection.connectFuture().onSuccess(done -> {
            if ("1.2".equals(connection.version())) {
                connected.complete(connection);
            } else {
                lost.complete(new IOException("The broker does not speak STOMP 1.2."));
            }
        });
        // CONNECT has no escapes, but the client's own would double a backslash.
        String login =
                endpoint.user() == null ? "" : "login:" + endpoint.user() + "\npasscode:" + endpoint.password() + "\n";
        socket.write("CONNECT\naccept-version:1.2\nhost:" + endpoint.host() + "\nheart-beat:" + heartbeatMillis + ","
                + heartbeatMillis + "\n" + login + "\n\0");
    }

    private void receive(Frame frame) {
        lastHeard = System.nanoTime();
        if (frame.getCommand() == Command.MESSAGE) {
            Consumer<Frame> receiver = receivers.get(Objects.toString(frame.getHeader(Frame.SUBSCRIPTION), ""));
            if (receiver != null && !lost.isDone()) {
                receiver.accept(frame);
            }
        } else if (frame.getCommand() == Command.ERROR) {
            IOException error = new IOException(reasonOf(frame));
            CompletableFuture<Void> refused = awaitingReceipt.remove(frame.getHeader(Frame.RECEIPT_ID));
            if (refused != null) {
                refused.completeExceptionally(error);
            }
            // Every ERROR ends the connection. The refusal comes first, so that its frame is not sent again.
            lost.complete(error);
        }
    }

    private String reasonOf(Frame error) {
        String body = error.hasEmptyBody() ? "The broker sent an ERROR." : error.getBodyAsString();
        String text = Objects.requireNonNullElse(error.getHeader(Frame.MESSAGE), body);
        // Artemis quotes the message that it refuses, with its headers' values, in place of the cause.
        text = text.replaceFirst("(?s) \\w*Message ?[\\[(].*", ". The broker may be full, or not permit it.");
        return endpoint.password().isEmpty() ? text : text.replace(endpoint.password(), "***");
    }

    private void dropped() {
        long silence = TimeUnit.NANOSECONDS.toMillis(System.nanoTime() - lastHeard);
        lost.complete(new IOException(
                silence >= 2 * heartbeatMillis
                        ? "The broker was silent for " + silence + " ms."
                        : "The broker closed the connection."));
    }

    /** Past the handlers, which would wait to write to a broker that no longer reads. */
    private void hangUp() {
        ChannelHandlerContext first =
                channel == null ? null : channel.pipeline().firstContext();
        if (first != null) {
            var unused = first.close();
        }
    }

    private void await(CompletableFuture<?> answer, Duration limit) throws IOException, InterruptedException {
        CompletableFuture<Object> first = CompletableFuture.anyOf(answer, lost);
        try {
            if (first.get(limit.toNanos(), TimeUnit.NANOSECONDS) instanceof Throwable cause) {
                throw failure(cause);
            }
        } catch (ExecutionException e) {
            throw failure(Objects.requireNonNullElse(e.getCause(), e));
        } catch (TimeoutException e) {
            IOException late = new IOException("The broker did not answer within " + limit.toMillis() + " ms.", e);
            // What it made of the frame is unknown, and only a new connection clears that up.
            lost.complete(late);
            throw late;
        }
    }

    private static IOException failure(Throwable cause) {
        // Vert.x wraps a failed handshake in an exception that does not say why.
        Throwable told = cause instanceof SSLException && cause.getCause() != null ? cause.getCause() : cause;
        return new IOException(Objects.requireNonNullElse(told.getMessage(), told.toString()), cause);
    }

    private void onLoop(Runnable task) {
        try {
            if (!lost.isDone()) {
                loop.runOnContext(now -> {
                    if (!lost.isDone()) {
                        task.run();
                    }
                });
            }
        } catch (RejectedExecutionException closedMeanwhile) {
            lost.complete(closedMeanwhile);
        }
    }
}
