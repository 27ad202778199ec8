package dev.cistern.cache;

import dev.cistern.cache.CacheStore.Address;
import dev.cistern.jdbc.internal.tx.CallerTransactions;
import dev.cistern.jdbc.internal.tx.Transaction;
import java.time.Instant;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * A cache as a caller inside transactions sees it. There may be one for each data source. A scope's transaction counts only
 * once it has a connection, which may happen in the middle of a computation.
 */
record TransactionView(Cache cache, List<Transaction> transactions) {
    /** Null for a caller that is in none. */
    static @Nullable TransactionView ofCaller(Cache cache) {
        List<Transaction> transactions = CallerTransactions.current();
        return transactions.isEmpty() ? null : new TransactionView(cache, transactions);
    }

    /** Whether this thread is in all of them. A future that has had to wait goes on in none. */
    boolean isOnThisThread() {
        return CallerTransactions.current().containsAll(transactions);
    }

    /** Whether the caller may see data that others cannot. */
    boolean isConnected() {
        return transactions.stream().anyMatch(Transaction::isConnected);
    }

    /** Where the caller's calls meet: with those of its own transaction alone, once that has a connection. */
    Flights flights() {
        if (!isConnected()) {
            return cache.flights;
        }
        PendingChanges own = sole();
        return own == null ? new Flights() : own.flights;
    }

    /** What the transaction has computed for itself, if that is still valid. */
    byte @Nullable [] entry(Address address, Instant now) {
        PendingChanges own = sole();
        PendingChanges.Result result = own == null ? null : own.result(address);
        if (result == null || cache.flights.wasRemovedSince(address, result.computedFrom())) {
            return null;
        }
        Instant expiry = result.encoded().expiry();
        return expiry == null || now.isBefore(expiry) ? result.encoded().entry() : null;
    }

    boolean hasRemoved(Address address) {
        return isConnected() && all().stream().anyMatch(pending -> pending.hasRemoved(address));
    }

    /** A result from the transactions of several databases is dropped, since one may commit and another not. */
    void holdBack(PendingChanges.Result result) {
        PendingChanges own = sole();
        if (own != null) {
            own.add(result);
        }
    }

    void repeatAfterCommit(Flights.Removal removal, Supplier<CompletableFuture<?>> repeat) {
        all().forEach(pending -> pending.add(removal, repeat));
    }

    private @Nullable PendingChanges sole() {
        List<Transaction> begun =
                transactions.stream().filter(Transaction::isConnected).toList();
        return begun.size() == 1 ? changesOf(begun.get(0)) : null;
    }

    private List<PendingChanges> all() {
        return transactions.stream()
                .map(this::changesOf)
                .filter(Objects::nonNull)
                .toList();
    }

    private @Nullable PendingChanges changesOf(Transaction transaction) {
        return transaction.observer(cache, PendingChanges.class, () -> new PendingChanges(transaction));
    }
}
