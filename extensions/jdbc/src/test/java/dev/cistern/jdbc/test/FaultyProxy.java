package dev.cistern.jdbc.test;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.Closeable;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.util.ArrayList;
import java.util.List;
import java.util.function.UnaryOperator;

/** A TCP proxy on loopback that fails as networks do. A connection that a fault has touched never works again. */
public final class FaultyProxy implements AutoCloseable {
    public enum Fault {
        /** Open connections are reset, and nothing listens on the port. */
        REFUSE,
        /** Open connections are reset, and so is each new one. */
        RESET,
        /** Nothing gets through, not even that one side has hung up. New connections are accepted and unanswered. */
        SILENCE
    }

    private static final InetAddress LOOPBACK = InetAddress.getLoopbackAddress();

    private final int targetPort;
    private final int port;
    private final UnaryOperator<String> rewrite;
    private final List<Link> links = new ArrayList<>();
    private ServerSocket listener;
    private Fault fault;

    public FaultyProxy(int targetPort) {
        this(targetPort, UnaryOperator.identity());
    }

    /** Passes what either side sends through {@code rewrite}, a character for each byte. */
    public FaultyProxy(int targetPort, UnaryOperator<String> rewrite) {
        this.targetPort = targetPort;
        this.rewrite = rewrite;
        port = listen(0);
    }

    public int port() {
        return port;
    }

    public synchronized void begin(Fault fault) {
        this.fault = fault;
        if (fault == Fault.REFUSE) {
            closeQuietly(listener);
        }
        links.forEach(link -> link.suffer(fault));
    }

    public synchronized void end() {
        fault = null;
        if (listener.isClosed()) {
            listen(port);
        }
    }

    @Override
    public void close() {
        begin(Fault.REFUSE);
    }

    private int listen(int port) {
        try {
            ServerSocket socket = new ServerSocket();
            socket.setReuseAddress(true);
            socket.bind(new InetSocketAddress(LOOPBACK, port));
            listener = socket;
            inBackground(() -> acceptAll(socket));
            return socket.getLocalPort();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private void acceptAll(ServerSocket socket) {
        try {
            while (true) {
                admit(new Link(socket.accept()));
            }
        } catch (IOException e) {
            if (!socket.isClosed()) {
                throw new UncheckedIOException(e);
            }
        }
    }

    private synchronized void admit(Link link) {
        links.add(link);
        if (fault == null) {
            link.connect(targetPort);
        } else {
            link.suffer(fault);
        }
    }

    private static void inBackground(Runnable work) {
        Thread thread = new Thread(work, "faulty-proxy");
        thread.setDaemon(true);
        thread.start();
    }

    private static void closeQuietly(Closeable socket) {
        try {
            socket.close();
        } catch (IOException ignored) {
            // It is of no more use either way.
        }
    }

    private final class Link {
        private final Socket client;
        private final Socket server = new Socket();
        private volatile boolean silent;

        Link(Socket client) throws IOException {
            this.client = client;
            client.setSoLinger(true, 0); // Closing then sends a reset.
            client.setTcpNoDelay(true);
            server.setTcpNoDelay(true);
        }

        void connect(int port) {
            try {
                server.connect(new InetSocketAddress(LOOPBACK, port));
            } catch (IOException serverIsDown) {
                reset();
                return;
            }
            inBackground(() -> copy(client, server));
            inBackground(() -> copy(server, client));
        }

        void suffer(Fault fault) {
            if (fault == Fault.SILENCE) {
                silent = true;
            } else {
                reset();
            }
        }

        private void copy(Socket from, Socket to) {
            byte[] buffer = new byte[8192];
            try {
                int count;
                while ((count = from.getInputStream().read(buffer)) >= 0 && !silent) {
                    to.getOutputStream()
                            .write(rewrite.apply(new String(buffer, 0, count, ISO_8859_1))
                                    .getBytes(ISO_8859_1));
                }
            } catch (IOException ignored) {
                // A reset ends the link just as a close does.
            }
            if (!silent) {
                reset();
            }
        }

        private void reset() {
            closeQuietly(client);
            closeQuietly(server);
        }
    }
}
