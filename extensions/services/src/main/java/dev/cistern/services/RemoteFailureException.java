package dev.cistern.services;

import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The other side has answered: the service threw, or the request was refused. The message is its own. */
public final class RemoteFailureException extends ServiceException {
    private static final long serialVersionUID = 1L;

    private final int status;
    private final @Nullable String remoteType;

    /** For a {@link Channel}. */
    public RemoteFailureException(String message, int status, @Nullable String remoteType) {
        super(Names.printable(message), null);
        this.status = status;
        this.remoteType = remoteType;
    }

    /** The HTTP status, which on a dispatch channel is 200 for what the service threw. */
    public int status() {
        return status;
    }

    /** The name of the exception's class, if the other side told it. */
    public Optional<String> remoteType() {
        return Optional.ofNullable(remoteType);
    }
}
