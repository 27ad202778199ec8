package dev.cistern.events.amqp;

import dev.cistern.pool.internal.support.DaemonThreads;
import java.io.BufferedOutputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.net.Socket;
import java.net.SocketTimeoutException;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import javax.security.sasl.AuthenticationException;
import org.apache.qpid.protonj2.buffer.ProtonBuffer;
import org.apache.qpid.protonj2.buffer.ProtonBufferAllocator;
import org.apache.qpid.protonj2.engine.Endpoint;
import org.apache.qpid.protonj2.engine.Engine;
import org.apache.qpid.protonj2.engine.EngineFactory;
import org.apache.qpid.protonj2.types.transport.ErrorCondition;
import org.jspecify.annotations.Nullable;

/**
 * Runs Proton's engine on a socket. One thread reads. The other runs tasks, which alone may touch the engine, and writes what a
 * batch of them has produced in one go.
 */
final class Wire {
    static final int FRAME_BYTES = 1 << 16;

    private static final long LONGEST_JOIN_MILLIS = 1000;
    private static final byte[] EMPTY_FRAME = {0, 0, 0, 8, 2, 0, 0, 0};

    final Engine engine = EngineFactory.PROTON.createEngine();
    final CompletableFuture<Throwable> lost = new CompletableFuture<>();

    private final Peer peer;
    private final int silenceMillis;
    private final Socket socket = new Socket();
    private final BlockingQueue<Runnable> tasks = new LinkedBlockingQueue<>();
    private final Thread reader = DaemonThreads.newThread("cistern-amqp-reader", this::read);
    private final Thread worker = DaemonThreads.newThread("cistern-amqp", this::work);
    private OutputStream output = OutputStream.nullOutputStream();
    private long lastHeartbeat = System.nanoTime();

    Wire(Peer peer, int silenceMillis) {
        this.peer = peer;
        this.silenceMillis = silenceMillis;
    }

    /** What the broker gave as its reason for closing something. */
    static IOException failure(String what, @Nullable ErrorCondition reason) {
        if (reason == null) {
            return new IOException(what + ".");
        }
        String words = reason.getDescription() == null ? "" : ": " + reason.getDescription();
        return new IOException(what + words + " (" + reason.getCondition() + ")");
    }

    /** The reader connects, since neither that nor the look-up of a name can be interrupted. Tasks wait until it has. */
    void start() {
        engine.outputConsumer(this::write);
        engine.errorHandler(failed -> lose(failed.failureCause()));
        reader.start();
    }

    void execute(Runnable task) {
        if (!lost.isDone()) {
            tasks.add(task);
        }
    }

    boolean isCurrentThread() {
        return Thread.currentThread().equals(worker);
    }

    void loseBecauseClosed(String what, Endpoint<?> closed) {
        lose(failure("The broker closed " + what, closed.getRemoteCondition()));
    }

    /** Ends both threads. The first cause is the one that counts. */
    void lose(Throwable cause) {
        lost.complete(explained(cause));
        tasks.add(() -> {});
        try {
            socket.close();
        } catch (IOException e) {
            cause.addSuppressed(e);
        }
    }

    void awaitThreads() throws InterruptedException {
        reader.join(LONGEST_JOIN_MILLIS);
        if (!isCurrentThread()) {
            worker.join(LONGEST_JOIN_MILLIS);
        }
    }

    private Throwable explained(Throwable cause) {
        if (cause instanceof SocketTimeoutException) {
            return new IOException("The broker was silent for " + silenceMillis + " ms.", cause);
        }
        if (cause instanceof AuthenticationException) {
            return new IOException(
                    peer.user() == null
                            ? "The broker asks for a user and password."
                            : "The broker refused the user or password.",
                    cause);
        }
        return cause;
    }

    private void read() {
        try {
            Socket connected = peer.connect(socket);
            connected.setSoTimeout(silenceMillis);
            output = new BufferedOutputStream(connected.getOutputStream(), FRAME_BYTES);
            worker.start();
            InputStream input = connected.getInputStream();
            byte[] bytes = new byte[FRAME_BYTES];
            for (int count = input.read(bytes); count >= 0; count = input.read(bytes)) {
                ProtonBuffer arrived = ProtonBufferAllocator.defaultAllocator().copy(bytes, 0, count);
                execute(() -> engine.ingest(arrived.convertToReadOnly()));
            }
            // In turn, since the last frames may give a better reason.
            execute(() -> lose(new EOFException("The broker closed the connection.")));
        } catch (Throwable e) {
            lose(e);
        }
    }

    private void work() {
        List<Runnable> batch = new ArrayList<>();
        try {
            long pause = silenceMillis;
            while (!lost.isDone()) {
                Runnable first = tasks.poll(pause, TimeUnit.MILLISECONDS);
                if (first != null) {
                    batch.add(first);
                    tasks.drainTo(batch);
                    batch.forEach(Runnable::run);
                    batch.clear();
                }
                pause = keepAlive();
                output.flush();
            }
        } catch (Throwable e) {
            lose(e);
        } finally {
            tasks.clear();
        }
    }

    /**
     * Sends a heartbeat if one is due, and gives the milliseconds until the next. The engine's own would also hold the broker
     * to the timeout that it was told.
     */
    private long keepAlive() throws IOException {
        long interval =
                engine.connection().isLocallyOpen() ? engine.connection().getRemoteIdleTimeout() / 2 : 0;
        if (interval == 0) {
            return silenceMillis;
        }
        long waited = TimeUnit.NANOSECONDS.toMillis(System.nanoTime() - lastHeartbeat);
        if (waited < interval) {
            return interval - waited;
        }
        output.write(EMPTY_FRAME);
        lastHeartbeat = System.nanoTime();
        return interval;
    }

    private void write(ProtonBuffer frames) {
        try (frames) {
            output.write(Messages.remainderOf(frames));
        } catch (IOException e) {
            lose(e);
            throw new UncheckedIOException(e);
        }
    }
}
