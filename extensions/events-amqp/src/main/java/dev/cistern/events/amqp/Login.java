package dev.cistern.events.amqp;

import java.security.Principal;
import org.apache.qpid.protonj2.engine.sasl.client.SaslCredentialsProvider;
import org.jspecify.annotations.Nullable;

/** A peer's credentials, as SASL asks for them. */
record Login(Peer peer) implements SaslCredentialsProvider {
    @Override
    public String vhost() {
        return peer.host();
    }

    @Override
    public @Nullable String username() {
        return peer.user();
    }

    @Override
    public @Nullable String password() {
        return peer.password();
    }

    @Override
    public boolean isSecure() {
        return peer.secure();
    }

    @Override
    public @Nullable Principal localPrincipal() {
        return null;
    }
}
