package dev.cistern.cache.mongodb.test;

import de.bwaldvogel.mongo.MongoServer;
import de.bwaldvogel.mongo.backend.memory.MemoryBackend;
import de.bwaldvogel.mongo.bson.Document;
import de.bwaldvogel.mongo.wire.message.MongoMessage;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Path;

/** A server on loopback. A driver waits by itself for one that is still starting. */
record Mongod(int port, Runnable stop) {
    /** The real one that {@code -Dmongod.binary=PATH} names, which logs to {@code target/mongod.log}, or else the imitation. */
    static Mongod start(Path folder) throws IOException {
        String binary = System.getProperty("mongod.binary", "");
        if (binary.isEmpty()) {
            return imitation();
        }
        int port;
        try (ServerSocket free = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
            port = free.getLocalPort();
        }
        Process process = new ProcessBuilder(
                        binary,
                        "--bind_ip=127.0.0.1",
                        "--port=" + port,
                        "--dbpath=" + folder,
                        "--nounixsocket",
                        "--wiredTigerCacheSizeGB=0.25")
                .redirectErrorStream(true)
                .redirectOutput(Path.of("target", "mongod.log").toFile())
                .start();
        return new Mongod(port, () -> process.destroyForcibly().onExit().join());
    }

    static Mongod imitation() {
        MongoServer server = new MongoServer(new MemoryBackend() {
            // One at a time, since it can fail with "Unknown error" when writers race on a new collection.
            @Override
            public synchronized Document handleMessage(MongoMessage message) {
                return super.handleMessage(message);
            }
        });
        server.bind("127.0.0.1", 0);
        return new Mongod(server.getLocalAddress().getPort(), server::shutdownNow);
    }

    String url() {
        return "mongodb://127.0.0.1:" + port;
    }
}
