package dev.cistern.jdbc.internal.tx;

import dev.cistern.jdbc.SqlFunction;
import dev.cistern.jdbc.internal.session.ConnectionPool;
import dev.cistern.jdbc.internal.session.PoolErrors;
import dev.cistern.pool.PoolTimeoutException;
import dev.cistern.pool.internal.support.TaskRunner;
import dev.cistern.pool.internal.support.ThreadContext;
import dev.cistern.pool.internal.support.ThreadRunner;
import dev.cistern.pool.internal.support.WorkScope;
import java.sql.Connection;
import java.sql.SQLException;
import java.time.Duration;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.ExecutionException;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** One data source's transactions: it leads each caller to the one that it is in, or begins one. */
public final class Transactions {
    final ConnectionPool pool;
    final boolean perScope;
    final TaskRunner threads = new ThreadRunner("cistern-jdbc-transaction", Duration.ofSeconds(5));
    final Warnings warnings;

    /** Keeps the thread-local off the path of those who use no transactions. */
    private volatile boolean inUse;

    public Transactions(ConnectionPool pool) {
        this.pool = pool;
        perScope = pool.settings.transactionPerScope();
        warnings = new Warnings(pool.settings.name());
        inUse = perScope;
        if (perScope) {
            ThreadContext.scopesHaveTransactions();
            CallerTransactions.PER_SCOPE.add(this);
        }
    }

    public Connection connection() throws SQLException {
        if (!inUse) {
            return pool.borrow(null);
        }
        Connection ofScope = ScopeLeases.wantedThroughWrapper(this);
        if (ofScope != null) {
            return ofScope;
        }
        Level level = levelAt(Place.ofThread());
        if (level == null) {
            return pool.borrow(null);
        }
        await(level.transaction.connected());
        return new LibraryConnection(level);
    }

    public CompletableFuture<Connection> connectionAsync() {
        Level level = inUse ? levelAt(Place.ofThread()) : null;
        return level == null
                ? pool.borrowAsync(null, null, connection -> connection, PoolErrors::asSql)
                : whenConnected(level.transaction, () -> new LibraryConnection(level), PoolErrors::asSql);
    }

    public <R extends @Nullable Object, E extends Exception> R run(Rules rules, SqlFunction<R, E> block)
            throws SQLException, E {
        Call call = new Call(this, rules, Place.ofThread());
        try {
            return BlockingRunner.run(call, block);
        } finally {
            call.end(Runnable::run);
        }
    }

    public <R extends @Nullable Object> CompletableFuture<R> runAsync(
            Rules rules, SqlFunction<? extends CompletionStage<R>, Exception> block) {
        FutureRunner<R> runner = new FutureRunner<>(new Call(this, rules, Place.ofThread()), block);
        runner.connect();
        return runner;
    }

    /** Has the hook run if the caller's transaction ends in this way. Returns false if the caller is in none. */
    public boolean after(Transaction.Ending ending, Runnable hook) {
        Level level = inUse ? levelAt(Place.ofThread()) : null;
        if (level != null) {
            level.transaction.hooks().add(level, ending, hook);
        } else if (isUsedFromOutside()) {
            warnings.hookOnOtherThread.warn();
        }
        return level != null;
    }

    private boolean isUsedFromOutside() {
        Transaction used = CallerTransactions.usedFromOutside();
        return used != null && used.source == this;
    }

    /** Transactions under way still end as usual. */
    public void close() {
        CallerTransactions.PER_SCOPE.remove(this);
        threads.release();
    }

    @Nullable
    Level levelForBlock(Place place) {
        if (!inUse) {
            inUse = true;
        }
        return levelAt(place);
    }

    private @Nullable Level levelAt(Place place) {
        if (perScope && warnings.scopeOpenedByHand.isDue() && place.frameOf(this) == null) {
            WorkScope opened = ThreadContext.lastOpened();
            if (opened != null && opened != place.scope() && opened.isUsedByHand()) {
                warnings.scopeOpenedByHand.warn();
            }
        }
        return place.levelOf(this);
    }

    /** A future of the caller's own, which it may cancel without harm to others who wait for the same connection. */
    static <R extends @Nullable Object> CompletableFuture<R> whenConnected(
            Transaction transaction, Supplier<R> result, UnaryOperator<Throwable> reword) {
        CompletableFuture<R> ready = new CompletableFuture<>();
        transaction.connected().whenComplete((done, refusal) -> {
            if (refusal == null) {
                ready.complete(result.get());
            } else {
                ready.completeExceptionally(reword.apply(refusal));
            }
        });
        return ready;
    }

    void await(CompletableFuture<?> connected) throws SQLException {
        try {
            connected.get();
        } catch (InterruptedException e) {
            throw PoolErrors.interrupted(e);
        } catch (ExecutionException e) {
            SQLException refusal = PoolErrors.asSql(Objects.requireNonNull(e.getCause()));
            if (perScope && isOutOfTime(refusal) && isOnSharedThread()) {
                warnings.blockedSharedThread.warn();
            }
            throw refusal;
        }
    }

    /** Whether the scope's timeout ran out, or the pool's with no failure to connect. */
    private static boolean isOutOfTime(SQLException refusal) {
        return Deadline.isExceeded(refusal) || refusal.getCause() instanceof PoolTimeoutException;
    }

    /** Whether the scopes that hold the connections may need this very thread to go on. */
    private static boolean isOnSharedThread() {
        String type = Thread.currentThread().getClass().getName();
        return type.startsWith("kotlinx.coroutines.") || type.startsWith("io.netty.");
    }
}
