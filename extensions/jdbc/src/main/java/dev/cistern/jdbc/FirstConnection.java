package dev.cistern.jdbc;

import dev.cistern.pool.Pool;
import dev.cistern.pool.PoolException;
import java.sql.SQLException;
import java.util.Objects;
import java.util.concurrent.locks.ReentrantLock;
import org.jspecify.annotations.Nullable;

/**
 * The start check. While it lasts, connections are opened one at a time and the first failure stands for all, so a wrong
 * password is sent once and cannot lock the account.
 */
final class FirstConnection {
    private final JdbcSettings settings;
    private final Sessions sessions;
    private final ReentrantLock turn = new ReentrantLock();
    private volatile boolean awaited;
    private volatile @Nullable Exception failure;

    FirstConnection(JdbcSettings settings, Sessions sessions) {
        this.settings = settings;
        this.sessions = sessions;
        this.awaited = settings.start() != JdbcSettings.Start.SKIP;
    }

    /** The pool's factory. */
    Session open() throws Exception {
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

    private Session openFirst() throws Exception {
        Exception earlier = failure;
        if (earlier != null) {
            throw earlier;
        }
        try {
            Session session = sessions.open();
            awaited = false;
            return session;
        } catch (SQLException | RuntimeException e) {
            failure = e;
            throw e;
        }
    }

    /** Waits for the first connection, and closes the pool if the start must fail. */
    void await(Pool<Session> pool) {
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
            Throwable cause =
                    Objects.requireNonNullElse(failure, Objects.requireNonNullElse(e.getCause(), Refusals.reworded(e)));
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
}
