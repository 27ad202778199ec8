package dev.cistern.services;

import org.jspecify.annotations.Nullable;

/** No instance could be reached, the connection broke, or the answer cannot be read. */
public final class TransportException extends ServiceException {
    private static final long serialVersionUID = 1L;

    private final boolean mayHaveBeenProcessed;

    /** For a {@link Channel}. Only if the request cannot have been processed is another instance tried. */
    public TransportException(String message, boolean mayHaveBeenProcessed, @Nullable Throwable cause) {
        super(message, cause);
        this.mayHaveBeenProcessed = mayHaveBeenProcessed;
    }

    /** False if it is sure that the service did not run, so that calling again is safe. */
    public boolean mayHaveBeenProcessed() {
        return mayHaveBeenProcessed;
    }
}
