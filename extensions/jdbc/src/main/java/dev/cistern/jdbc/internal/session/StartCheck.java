package dev.cistern.jdbc.internal.session;

import dev.cistern.jdbc.internal.Log;
import dev.cistern.pool.Pool;
import dev.cistern.pool.PoolException;
import java.sql.SQLException;
import java.time.Duration;
import java.util.Objects;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * The start check. While it lasts, connections are opened one at a time and the first failure stands for all, so a wrong
 * password is sent once and cannot lock the account.
 */
public final class StartCheck {
    private static final Duration PAUSE = Duration.ofMillis(250);

    private final JdbcSettings settings;
    private final ConnectionLifecycle sessions;
    private final ReentrantLock turn = new ReentrantLock();
    private volatile boolean awaited;
    private volatile @Nullable Exception failure;

    StartCheck(JdbcSettings settings, ConnectionLifecycle sessions) {
        this.settings = settings;
        this.sessions = sessions;
        this.awaited = settings.start() != JdbcSettings.Start.SKIP;
    }

    /** The pool's factory. */
    PooledConnection open() throws Exception {
        if (awaited) {
            turn.lockInterruptibly();
            try {
                if (awaited) {
                    return openFirst();
                }
            } finally {
                turn.unlock();
            }
        }
        return sessions.open();
    }

    private PooledConnection openFirst() throws Exception {
        Exception earlier = failure;
        if (earlier != null) {
            throw earlier;
        }
        try {
            PooledConnection session = sessions.open();
            awaited = false;
            return session;
        } catch (SQLException | RuntimeException e) {
            failure = e;
            throw e;
        }
    }

    /** Waits for the first connection, and closes the pool if the start must fail. */
    void await(Pool<PooledConnection> pool) {
        if (settings.start() == JdbcSettings.Start.SKIP) {
            return;
        }
        try {
            pool.acquire().close();
        } catch (InterruptedException e) {
            pool.closeAsync();
            Thread.currentThread().interrupt();
            throw new PoolException("Interrupted while starting " + sessions + ".", e);
        } catch (PoolException e) {
            Throwable cause = Objects.requireNonNullElse(
                    failure, Objects.requireNonNullElse(e.getCause(), PoolErrors.reworded(e)));
            String problem = "Pool \"%s\" cannot connect to %s: %s"
                    .formatted(settings.name(), settings.connector(), cause.getMessage());
            if (settings.start() == JdbcSettings.Start.REQUIRE || !SqlErrors.isUnreachable(cause)) {
                pool.closeAsync();
                throw new PoolException(problem, cause);
            }
            awaited = false;
            Log.warn(problem + " It starts anyway.");
        }
    }

    /** Starts something that makes a start check, and tries again while its database is still coming up. */
    public static <T> T patiently(Supplier<T> start, Duration patience) {
        long began = System.nanoTime();
        while (true) {
            try {
                return start.get();
            } catch (PoolException failure) {
                if (!SqlErrors.isUnreachable(failure.getCause())
                        || PAUSE.plusNanos(System.nanoTime() - began).compareTo(patience) > 0) {
                    throw failure;
                }
                pause(failure);
            }
        }
    }

    private static void pause(PoolException failure) {
        try {
            Thread.sleep(PAUSE.toMillis());
        } catch (InterruptedException interrupt) {
            Thread.currentThread().interrupt();
            failure.addSuppressed(interrupt);
            throw failure;
        }
    }
}
