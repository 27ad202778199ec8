package dev.cistern.services;

import java.util.Objects;

/** Refuses a request with an HTTP status. A server's interceptor, a service or an exception handler may throw it. */
public final class RejectionException extends RuntimeException {
    private static final long serialVersionUID = 1L;

    private final int status;

    /** The message is sent to the caller. The status is from 400 to 599. */
    public RejectionException(int status, String message) {
        super(Objects.requireNonNull(message, "message"), null, true, false);
        if (status < 400 || status > 599) {
            throw new IllegalArgumentException("The status of a rejection is from 400 to 599, but is " + status + ".");
        }
        this.status = status;
    }

    /** The HTTP status. */
    public int status() {
        return status;
    }
}
