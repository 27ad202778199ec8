package dev.cistern.events.brokers;

import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.atomic.AtomicReference;
import javax.net.ssl.SSLContext;
import org.apache.activemq.artemis.api.core.Message;
import org.apache.activemq.artemis.api.core.SimpleString;
import org.apache.activemq.artemis.core.config.Configuration;
import org.apache.activemq.artemis.core.config.impl.ConfigurationImpl;
import org.apache.activemq.artemis.core.security.CheckType;
import org.apache.activemq.artemis.core.security.Role;
import org.apache.activemq.artemis.core.server.ActiveMQServer;
import org.apache.activemq.artemis.core.server.JournalType;
import org.apache.activemq.artemis.core.server.Queue;
import org.apache.activemq.artemis.core.server.impl.ActiveMQServerImpl;
import org.apache.activemq.artemis.core.settings.impl.AddressSettings;
import org.apache.activemq.artemis.spi.core.security.ActiveMQSecurityManager;

/** An Artemis on 127.0.0.1 that speaks AMQP and STOMP, or whichever of them is on the class path. */
public final class Broker implements AutoCloseable {
    public static final String USER = "shop";
    public static final String PASSWORD = "s3cret:/@ é+";

    private final Path folder;
    private final boolean asksPassword;
    private final boolean tls;
    private final int port;
    private ActiveMQServer server;

    private Broker(Path folder, boolean asksPassword, boolean tls) throws Exception {
        this.folder = folder;
        this.asksPassword = asksPassword;
        this.tls = tls;
        try (ServerSocket free = new ServerSocket(0, 1, InetAddress.getByAddress(new byte[] {127, 0, 0, 1}))) {
            port = free.getLocalPort();
        }
        server = started();
    }

    /** Lets everybody in. The caller deletes the folder. */
    public static Broker open(Path folder) throws Exception {
        return new Broker(folder, false, false);
    }

    /** Asks for {@link #USER} and {@link #PASSWORD}. */
    public static Broker withPassword(Path folder) throws Exception {
        return new Broker(folder, true, false);
    }

    /** Asks for them too, over TLS. */
    public static Broker withTls(Path folder) throws Exception {
        Certificate.madeIn(folder);
        return new Broker(folder, true, true);
    }

    public int port() {
        return port;
    }

    /** The host and port, for a URL. */
    public String authority() {
        return "127.0.0.1:" + port;
    }

    /** A context that trusts the certificate of {@link #withTls}. */
    public SSLContext trust() throws Exception {
        return new Certificate(folder.resolve("broker.p12")).trusted();
    }

    public ActiveMQServer server() {
        return server;
    }

    public void stop() throws Exception {
        if (server.isStarted()) {
            // Clients first: while Artemis stops it rejects what still arrives.
            server.getRemotingService().getAcceptor("tests").stop();
        }
        server.stop();
    }

    /** Starts again, on the same port and journal, unless it runs. */
    public void start() throws Exception {
        if (!server.isStarted()) {
            server = started();
        }
    }

    public void restart() throws Exception {
        stop();
        start();
    }

    public List<Queue> queuesOf(String address) throws Exception {
        return server.getPostOffice().listQueuesForAddress(SimpleString.of(address));
    }

    /** The properties of each message that waits in the queues of an address. */
    public List<Map<String, String>> headersIn(String address) throws Exception {
        List<Map<String, String>> all = new ArrayList<>();
        for (Queue queue : queuesOf(address)) {
            try (var references = queue.browserIterator()) {
                while (references.hasNext()) {
                    Message message = references.next().getMessage();
                    Map<String, String> headers = new HashMap<>();
                    message.getPropertyNames()
                            .forEach(name ->
                                    headers.put(name.toString(), String.valueOf(message.getObjectProperty(name))));
                    all.add(headers);
                }
            }
        }
        return all;
    }

    @Override
    public void close() {
        try {
            stop();
        } catch (Exception e) {
            throw new IllegalStateException(e);
        }
    }

    private ActiveMQServer started() throws Exception {
        String secure = tls
                ? ";sslEnabled=true;keyStoreType=PKCS12;keyStorePassword=" + Certificate.PASSWORD + ";keyStorePath="
                        + folder.resolve("broker.p12").toString().replace('\\', '/')
                : "";
        Configuration configuration = new ConfigurationImpl()
                .addAcceptorConfiguration(
                        "tests",
                        "tcp://" + authority() + "?protocols=AMQP,STOMP;quietPeriod=0;remotingThreads=2" + secure)
                // As in the broker.xml that "artemis create" writes.
                .addAddressSetting(
                        "#", new AddressSettings().setAutoDeleteQueues(false).setAutoDeleteAddresses(false))
                .setSecurityEnabled(asksPassword)
                .setJMXManagementEnabled(false)
                .setMaxDiskUsage(-1)
                .setJournalType(JournalType.NIO)
                .setJournalDatasync(false)
                .setJournalBufferTimeout_NIO(500_000)
                .setJournalFileSize(4 << 20);
        configuration.setBrokerInstance(folder.toFile());
        ActiveMQServer made = new ActiveMQServerImpl(configuration, new OneUser());
        AtomicReference<Exception> failure = new AtomicReference<>();
        made.registerActivationFailureListener(failure::set);
        made.start();
        if (!made.isActive()) {
            made.stop(); // Or the next would wait for its lock.
            throw new IllegalStateException("The broker did not start on " + authority(), failure.get());
        }
        return made;
    }

    private static final class OneUser implements ActiveMQSecurityManager {
        @Override
        public boolean validateUser(String user, String password) {
            return USER.equals(user) && PASSWORD.equals(password);
        }

        @Override
        public boolean validateUserAndRole(String user, String password, Set<Role> roles, CheckType type) {
            return validateUser(user, password);
        }
    }
}
