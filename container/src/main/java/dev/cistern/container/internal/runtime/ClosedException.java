package dev.cistern.container.internal.runtime;

import dev.cistern.container.Key;

/** Use of a closed scope or container. Its own type lets it pass through factories without being blamed on them. */
final class ClosedException extends IllegalStateException {
    private static final long serialVersionUID = 1L;

    ClosedException(String message) {
        super(message);
    }

    static ClosedException cannotGet(Key<?> key, boolean inScope) {
        return new ClosedException("Cannot get " + key + ": "
                + (inScope
                        ? "the scope has ended. Work that outlives a scope needs a scope of its own."
                        : "the container is closed."));
    }
}
