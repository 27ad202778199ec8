package dev.cistern.jdbc.internal.tx;

import dev.cistern.jdbc.SqlFunction;
import dev.cistern.pool.internal.support.Futures;
import java.sql.SQLException;
import org.jspecify.annotations.Nullable;

/** Runs a transaction's block on the calling thread. */
final class BlockingRunner {
    private BlockingRunner() {}

    @SuppressWarnings("NullAway") // R may be nullable.
    static <R extends @Nullable Object, E extends Exception> R run(Call call, SqlFunction<R, E> work)
            throws SQLException, E {
        while (true) {
            Block block = call.block(call.connect());
            R result = null;
            Throwable thrown = null;
            Frame before = Frame.swap(block.frame);
            try {
                result = work.apply(block.begin());
                block.complete(result);
            } catch (Throwable failure) {
                thrown = failure;
            } finally {
                Frame.swap(before);
            }
            Throwable failure = block.end(thrown);
            long pause = call.takePause();
            if (pause < 0 || !sleep(pause)) {
                if (failure != null) {
                    // It is an SQLException, the block's own, or unchecked.
                    throw Futures.rethrow(failure);
                }
                return result;
            }
        }
    }

    private static boolean sleep(long milliseconds) {
        try {
            Thread.sleep(milliseconds);
            return true;
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            return false;
        }
    }
}
