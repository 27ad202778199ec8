package app;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.io.InputStream;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Future;

/** What the uses of the libraries share. It needs none of them. */
final class Checks {
    private Checks() {}

    static void check(String name, Object expected, Object actual) {
        if (!expected.equals(actual)) throw new AssertionError(name + ": expected " + expected + ", but got " + actual);
        System.out.println("  ok      " + name);
    }

    static ServerSocket listen() throws IOException {
        return new ServerSocket(0, 1, InetAddress.getByName("127.0.0.1"));
    }

    /** Stands in for a server: reads from one client up to the greeting, answers, and hangs up once the client has. */
    static Future<Boolean> hear(ServerSocket server, String greeting, String answer) {
        CompletableFuture<Boolean> greeted = new CompletableFuture<>();
        Thread thread = new Thread(() -> {
            try (Socket client = server.accept()) {
                InputStream in = client.getInputStream();
                StringBuilder heard = new StringBuilder();
                for (int next; heard.indexOf(greeting) < 0 && (next = in.read()) >= 0; ) heard.append((char) next);
                greeted.complete(heard.indexOf(greeting) >= 0);
                if (answer.isEmpty()) return;
                client.getOutputStream().write(answer.getBytes(ISO_8859_1));
                in.readAllBytes();
            } catch (IOException e) {
                greeted.completeExceptionally(e);
            }
        });
        thread.setDaemon(true);
        thread.start();
        return greeted;
    }
}
