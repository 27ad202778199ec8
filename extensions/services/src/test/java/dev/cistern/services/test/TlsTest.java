package dev.cistern.services.test;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.sun.net.httpserver.HttpsConfigurator;
import com.sun.net.httpserver.HttpsServer;
import dev.cistern.services.Channel;
import dev.cistern.services.ServiceSettings;
import dev.cistern.services.TransportException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.file.Path;
import java.security.KeyStore;
import javax.net.ssl.KeyManagerFactory;
import javax.net.ssl.SSLContext;
import javax.net.ssl.TrustManagerFactory;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;

class TlsTest {
    @RegisterExtension
    final Apps apps = new Apps();

    @Test
    void someoneElsesApiNeedsATrustedCertificateForItsHost(@TempDir Path folder) throws Exception {
        SSLContext context = selfSigned(folder);
        HttpsServer server = HttpsServer.create(new InetSocketAddress(InetAddress.getAllByName("127.0.0.1")[0], 0), 0);
        server.setHttpsConfigurator(new HttpsConfigurator(context));
        server.createContext("/stock/tea", exchange -> {
            exchange.sendResponseHeaders(200, 1);
            exchange.getResponseBody().write('7');
            exchange.close();
        });
        server.start();
        try {
            int port = server.getAddress().getPort();

            assertThat(levelAt("127.0.0.1:" + port, context)).isEqualTo(7);
            assertThatThrownBy(() -> levelAt("localhost:" + port, context))
                    .isInstanceOf(TransportException.class)
                    .hasMessageContaining("localhost found");
            assertThatThrownBy(() -> levelAt("127.0.0.1:" + port, SSLContext.getDefault()))
                    .isInstanceOf(TransportException.class)
                    .hasMessageContaining("certif");
        } finally {
            server.stop(0);
        }
    }

    private int levelAt(String authority, SSLContext trust) {
        return apps.client(
                        Stock.WAREHOUSE.remote(Channel.rest()).at("https://" + authority),
                        binder -> binder.provide(ServiceSettings.class, ServiceSettings.DEFAULT.tls(trust)))
                .level("tea");
    }

    private static SSLContext selfSigned(Path folder) throws Exception {
        String options =
                " -genkeypair -keyalg EC -dname CN=test -ext san=ip:127.0.0.1 -keystore keys -storepass secret";
        ProcessBuilder keytool = new ProcessBuilder(options.split(" ", -1)).directory(folder.toFile());
        keytool.command()
                .set(
                        0,
                        Path.of(System.getProperty("java.home"), "bin", "keytool")
                                .toString());
        assertThat(keytool.start().waitFor()).isZero();
        char[] password = "secret".toCharArray();
        KeyStore store = KeyStore.getInstance(folder.resolve("keys").toFile(), password);
        KeyManagerFactory keys = KeyManagerFactory.getInstance("PKIX");
        keys.init(store, password);
        TrustManagerFactory trust = TrustManagerFactory.getInstance("PKIX");
        trust.init(store);
        SSLContext context = SSLContext.getInstance("TLS");
        context.init(keys.getKeyManagers(), trust.getTrustManagers(), null);
        return context;
    }
}
