package dev.cistern.events;

import org.jspecify.annotations.Nullable;

/** An event was not accepted, or a transport cannot be reached. The message says why. */
public final class EventException extends RuntimeException {
    private static final long serialVersionUID = 1L;

    EventException(String message, @Nullable Throwable cause) {
        super(message, cause);
    }
}
