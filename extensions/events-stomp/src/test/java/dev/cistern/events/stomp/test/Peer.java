package dev.cistern.events.stomp.test;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.BufferedInputStream;
import java.io.ByteArrayOutputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.net.InetAddress;
import java.net.Socket;

/** Either end of a STOMP connection, as text on a plain socket. */
final class Peer implements AutoCloseable {
    private final Socket socket;
    private final InputStream in;

    Peer(Socket socket) throws IOException {
        this.socket = socket;
        socket.setSoTimeout(5000);
        in = new BufferedInputStream(socket.getInputStream());
    }

    static Peer clientOf(int port) throws IOException {
        Peer client = new Peer(new Socket(InetAddress.getAllByName("127.0.0.1")[0], port));
        client.write("CONNECT\naccept-version:1.2\nhost:127.0.0.1\n\n");
        assertThat(client.read()).startsWith("CONNECTED");
        return client;
    }

    void subscribe(String destination, String type) throws IOException {
        write("SUBSCRIBE\nid:1\nreceipt:1\ndestination:" + destination + "\nsubscription-type:" + type + "\n\n");
        assertThat(read()).startsWith("RECEIPT");
    }

    void write(String frame) throws IOException {
        socket.getOutputStream().write((frame + "\0").getBytes(UTF_8));
    }

    String read() throws IOException {
        ByteArrayOutputStream frame = new ByteArrayOutputStream();
        for (int next = in.read(); next != 0; next = in.read()) {
            if (next < 0) {
                throw new EOFException();
            }
            frame.write(next);
        }
        return frame.toString(UTF_8).stripLeading();
    }

    @Override
    public void close() throws IOException {
        socket.close();
    }
}
