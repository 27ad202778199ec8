package app;

import static app.Checks.check;
import static java.util.concurrent.TimeUnit.SECONDS;

import com.mongodb.client.MongoClient;
import com.mongodb.client.MongoClients;
import dev.cistern.cache.mongodb.MongoCacheStore;
import java.net.ServerSocket;

/** The store and its driver, as far as greeting a server. */
public final class UseCacheMongodb {
    public static void main(String[] args) throws Exception {
        try (ServerSocket server = Checks.listen();
                MongoClient client = MongoClients.create("mongodb://127.0.0.1:" + server.getLocalPort())) {
            MongoCacheStore.of(client.getDatabase("shop")).close();
            check("cache-mongodb", true, Checks.hear(server, "isMaster", "").get(30, SECONDS));
        }
    }
}
