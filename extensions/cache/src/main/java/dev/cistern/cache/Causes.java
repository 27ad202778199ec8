package dev.cistern.cache;

import java.io.InterruptedIOException;
import java.net.SocketTimeoutException;
import java.nio.channels.ClosedByInterruptException;
import java.util.concurrent.CancellationException;

/** Tells what lies behind a computation's failure, however it was wrapped. */
final class Causes {
    /** Causes may form a cycle. */
    private static final int MAX_CAUSES = 16;

    private Causes() {}

    static boolean isCancellation(Throwable failure) {
        return include(failure, CancellationException.class)
                || include(failure, InterruptedException.class)
                || include(failure, ClosedByInterruptException.class)
                || (include(failure, InterruptedIOException.class) && !include(failure, SocketTimeoutException.class));
    }

    static boolean include(Throwable failure, Class<? extends Throwable> kind) {
        Throwable cause = failure;
        for (int i = 0; cause != null && i < MAX_CAUSES; i++, cause = cause.getCause()) {
            if (kind.isInstance(cause)) {
                return true;
            }
        }
        return false;
    }
}
