package dev.cistern.cache;

/** An invalidation failed or was not confirmed in time, so the entries may still be there. */
public final class CacheException extends RuntimeException {
    private static final long serialVersionUID = 1;

    CacheException(String message, Throwable cause) {
        super(message, cause);
    }
}
