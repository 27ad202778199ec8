package dev.cistern.events.stomp;

import io.netty.handler.ssl.ClientAuth;
import io.netty.handler.ssl.DelegatingSslContext;
import io.netty.handler.ssl.IdentityCipherSuiteFilter;
import io.netty.handler.ssl.JdkSslContext;
import io.vertx.core.net.JdkSSLEngineOptions;
import io.vertx.core.spi.tls.SslContextFactory;
import java.util.List;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLEngine;
import javax.net.ssl.SSLParameters;

/** Has Vert.x use a given context. It leaves the check of the host's name to the engines, so that is turned on here. */
final class Tls extends JdkSSLEngineOptions {
    private final SSLContext context;

    Tls(SSLContext context) {
        this.context = context;
    }

    @Override
    public JdkSSLEngineOptions copy() {
        return new Tls(context);
    }

    @Override
    public SslContextFactory sslContextFactory() {
        SSLParameters defaults = context.getDefaultSSLParameters();
        JdkSslContext client = new JdkSslContext(
                context,
                true,
                List.of(defaults.getCipherSuites()),
                IdentityCipherSuiteFilter.INSTANCE,
                null,
                ClientAuth.NONE,
                defaults.getProtocols(),
                false);
        return () -> new DelegatingSslContext(client) {
            @Override
            protected void initEngine(SSLEngine engine) {
                SSLParameters parameters = engine.getSSLParameters();
                parameters.setEndpointIdentificationAlgorithm("HTTPS");
                engine.setSSLParameters(parameters);
            }
        };
    }
}
