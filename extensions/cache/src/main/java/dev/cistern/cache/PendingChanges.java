package dev.cistern.cache;

import dev.cistern.cache.CacheStore.Address;
import dev.cistern.cache.Flights.Removal;
import dev.cistern.jdbc.internal.tx.CallerTransactions;
import dev.cistern.jdbc.internal.tx.Transaction;
import dev.cistern.jdbc.internal.tx.TransactionObserver;
import java.util.HashMap;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * What one cache holds back for one transaction. Results that were computed in it serve it alone, and are stored if it
 * commits. Its invalidations are repeated then, since others have gone on reading and caching the old data.
 */
final class PendingChanges implements TransactionObserver {
    /** The oldest results are dropped beyond this, and computed again if they are asked for. */
    private static final long MOST_BYTES = 32L << 20;

    /** About what a result takes beside its entry. */
    private static final long OVERHEAD_BYTES = 256;

    /**
     * A result that is held back.
     *
     * @param computedFrom the reading of {@link CallerTransactions#now} before its computation
     */
    record Result(Engine engine, Address address, Outcome.Encoded encoded, long computedFrom) {
        private long bytes() {
            return encoded.entry().length + OVERHEAD_BYTES;
        }
    }

    /** The transaction's own calls, which nobody else may join. */
    final Flights flights = new Flights();

    private final Transaction transaction;

    // Guarded by this.
    private final Map<Address, Result> results = new LinkedHashMap<>();
    private final Map<Removal, Supplier<CompletableFuture<?>>> removals = new HashMap<>();
    private long bytes;
    private long undoneAt;

    PendingChanges(Transaction transaction) {
        this.transaction = transaction;
    }

    synchronized @Nullable Result result(Address address) {
        return results.get(address);
    }

    synchronized void add(Result result) {
        if (result.computedFrom < undoneAt) {
            return;
        }
        Result replaced = results.put(result.address, result);
        bytes += result.bytes() - (replaced == null ? 0 : replaced.bytes());
        for (Iterator<Result> oldest = results.values().iterator(); bytes > MOST_BYTES; oldest.remove()) {
            bytes -= oldest.next().bytes();
        }
    }

    synchronized void add(Removal removal, Supplier<CompletableFuture<?>> repeat) {
        removals.put(removal, repeat);
    }

    /** Whether the transaction has invalidated the entry, so that what others have stored since is old for it. */
    synchronized boolean hasRemoved(Address address) {
        return removals.containsKey(Removal.of(address)) || removals.containsKey(Removal.ofFunction(address));
    }

    /** Any result may rest on what was undone. */
    @Override
    public synchronized void partlyUndone() {
        undoneAt = CallerTransactions.tick();
        results.clear();
        bytes = 0;
    }

    @Override
    public void ended(Transaction.Ending ending) {
        if (ending == Transaction.Ending.ROLLED_BACK || !transaction.isConnected()) {
            return;
        }
        List<Result> computed;
        List<Supplier<CompletableFuture<?>>> repeats;
        synchronized (this) {
            computed = ending == Transaction.Ending.COMMITTED ? List.copyOf(results.values()) : List.of();
            repeats = List.copyOf(removals.values());
        }
        repeatAll(repeats);
        for (Result result : computed) {
            // The transaction may have read a snapshot from its start.
            result.engine.store(result.address, result.encoded, Math.min(result.computedFrom, transaction.beganAt()));
        }
    }

    /**
     * One at a time, since a long queue would use up the store's timeout. After a failure the rest are still sent, but the
     * caller does not wait for them.
     */
    private static void repeatAll(List<Supplier<CompletableFuture<?>>> repeats) {
        Iterator<Supplier<CompletableFuture<?>>> left = repeats.iterator();
        try {
            while (left.hasNext()) {
                BlockingCaller.outcomeOf(left.next().get());
            }
        } finally {
            left.forEachRemaining(repeat -> repeat.get().exceptionally(alreadyReported -> null));
        }
    }
}
