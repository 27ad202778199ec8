package dev.cistern.events.amqp.test;

import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;

/** Stands before a port on 127.0.0.1, and can swallow what its present connections carry. */
final class Relay implements AutoCloseable {
    private final InetAddress loopback = InetAddress.getByAddress(new byte[] {127, 0, 0, 1});
    private final ServerSocket server = new ServerSocket(0, 10, loopback);
    private final ExecutorService threads = Executors.newCachedThreadPool();
    private final List<Socket> sockets = new CopyOnWriteArrayList<>();
    private volatile List<Socket> silenced = List.of();

    Relay(int port) throws IOException {
        threads.submit(() -> {
            while (true) {
                Socket near = server.accept();
                Socket far = new Socket(loopback, port);
                sockets.addAll(List.of(near, far));
                threads.submit(() -> carry(near, far));
                threads.submit(() -> carry(far, near));
            }
        });
    }

    String authority() {
        return "127.0.0.1:" + server.getLocalPort();
    }

    void fallSilent() {
        silenced = List.copyOf(sockets);
    }

    @Override
    public void close() throws IOException {
        server.close();
        for (Socket socket : sockets) {
            socket.close();
        }
        threads.shutdown();
    }

    private boolean carry(Socket from, Socket to) throws IOException {
        try {
            byte[] bytes = new byte[8192];
            for (int count = 0; count >= 0; count = from.getInputStream().read(bytes)) {
                if (!silenced.contains(from)) {
                    to.getOutputStream().write(bytes, 0, count);
                }
            }
        } finally {
            if (!silenced.contains(from)) {
                to.close();
            }
        }
        return true;
    }
}
