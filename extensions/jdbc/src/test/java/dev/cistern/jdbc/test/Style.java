package dev.cistern.jdbc.test;

import dev.cistern.jdbc.PooledDataSource;
import dev.cistern.jdbc.SqlConsumer;
import dev.cistern.jdbc.TransactionOptions;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;

/** Runs the same block as a blocking call, or as a future that is waited for. */
enum Style {
    BLOCKING,
    FUTURE;

    void run(PooledDataSource source, TransactionOptions options, SqlConsumer<Exception> block) throws Exception {
        if (this == BLOCKING) {
            source.runInTransaction(options, block);
            return;
        }
        try {
            source.inTransactionAsync(options, connection -> {
                        block.accept(connection);
                        return CompletableFuture.supplyAsync(() -> true);
                    })
                    .get();
        } catch (ExecutionException e) {
            throw e.getCause() instanceof Exception cause ? cause : e;
        }
    }
}
