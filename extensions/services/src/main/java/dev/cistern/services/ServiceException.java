package dev.cistern.services;

import org.jspecify.annotations.Nullable;

/** A call of a service did not give its result. */
public abstract sealed class ServiceException extends RuntimeException
        permits RemoteFailureException, TransportException, CallTimeoutException {
    private static final long serialVersionUID = 1L;

    ServiceException(String message, @Nullable Throwable cause) {
        super(message, cause);
    }
}
