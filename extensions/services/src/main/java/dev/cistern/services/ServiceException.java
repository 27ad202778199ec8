package dev.cistern.services;

import org.jspecify.annotations.Nullable;

/** A call of a service did not give its result. Later releases may add subclasses. */
public abstract class ServiceException extends RuntimeException {
    private static final long serialVersionUID = 1L;

    ServiceException(String message, @Nullable Throwable cause) {
        super(message, cause);
    }
}
