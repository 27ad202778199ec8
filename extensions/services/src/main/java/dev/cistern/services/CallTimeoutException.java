package dev.cistern.services;

/** A call had no answer in time, and was cancelled. The service may have run. */
public final class CallTimeoutException extends ServiceException {
    private static final long serialVersionUID = 1L;

    CallTimeoutException(String message) {
        super(message, null);
    }
}
