package dev.cistern.cache;

import dev.cistern.cache.CacheFault.Kind;
import dev.cistern.cache.CacheStore.Address;
import dev.cistern.cache.Flights.Flight;
import dev.cistern.cache.Flights.Turn;
import dev.cistern.jdbc.internal.tx.CallerTransactions;
import dev.cistern.jdbc.internal.tx.Transaction;
import dev.cistern.pool.Hook;
import dev.cistern.pool.internal.support.Futures;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Serves one version of one function, for every kind of {@link Caller}. */
final class Engine {
    final Catalogue.Listing listing;
    final String version;
    final @Nullable Duration expiry;

    private final Cache cache;
    private final Flights flights;

    /** Set in the copy that serves one call from inside a transaction. */
    private final @Nullable TransactionView view;

    Engine(Cache cache, Catalogue.Listing listing, String version, @Nullable Duration expiry) {
        this(cache, listing, version, expiry, null);
    }

    private Engine(
            Cache cache,
            Catalogue.Listing listing,
            String version,
            @Nullable Duration expiry,
            @Nullable TransactionView view) {
        this.cache = cache;
        this.flights = view == null ? cache.flights : view.flights();
        this.listing = listing;
        this.version = version;
        this.expiry = expiry;
        this.view = view;
    }

    Engine with(String version, @Nullable Duration expiry) {
        return new Engine(cache, listing, version, expiry);
    }

    /** @param labels the arguments' names for messages, if they have any */
    CompletableFuture<@Nullable Object> call(Caller caller, @Nullable Object[] arguments, List<String> labels) {
        cache.store.checkOpen();
        Address address = addressOf(arguments, labels);
        TransactionView inside = TransactionView.ofCaller(cache);
        return (inside == null ? this : new Engine(cache, listing, version, expiry, inside)).serve(caller, address);
    }

    private CompletableFuture<@Nullable Object> serve(Caller caller, Address address) {
        Instant now = cache.clock.instant();
        boolean readable = true;
        if (!cache.store.mayBlock) {
            // A hit in memory needs no flight, and so no lock.
            Lookup lookup = read(address).join();
            CompletableFuture<@Nullable Object> hit = lookup.entry == null ? null : decoded(address, lookup.entry);
            if (hit != null) {
                return hit;
            }
            readable = lookup == Lookup.ABSENT;
        }
        Turn turn = flights.join(address, caller, now);
        if (turn == null) {
            throw new IllegalStateException(
                    listing.name() + " calls itself with the same arguments, and would wait for itself.");
        }
        boolean reads = readable;
        return after(caller, turn, turn.due(), outcome -> {
            if (outcome instanceof Outcome.Lead) {
                return reads ? lookUp(caller, turn) : compute(caller, turn);
            }
            return follow(address, outcome);
        });
    }

    /** Takes the next step after a wait. A caller who gives up, or whose step breaks, leaves the flight to the others. */
    private <T> CompletableFuture<@Nullable Object> after(
            Caller caller,
            Turn turn,
            CompletableFuture<T> awaited,
            Function<T, CompletableFuture<@Nullable Object>> step) {
        CompletionStage<T> ready = awaited.isDone() ? awaited : caller.await(awaited);
        return ready.thenCompose(step).toCompletableFuture().whenComplete((value, failure) -> {
            if (failure != null) {
                flights.leave(turn);
            }
        });
    }

    private CompletableFuture<@Nullable Object> follow(Address address, Outcome outcome) {
        if (outcome instanceof Outcome.Failed failed) {
            return Futures.failed(failed.failure());
        }
        Object value = outcome instanceof Outcome.Encoded encoded
                ? listing.codec().decode(address.hash(), encoded.entry())
                : ((Outcome.Shared) outcome).value();
        listing.counts().hits.increment();
        return CompletableFuture.completedFuture(value);
    }

    private CompletableFuture<@Nullable Object> lookUp(Caller caller, Turn turn) {
        Address address = turn.flight().address;
        return after(caller, turn, read(address), lookup -> {
            byte[] entry = lookup.entry;
            CompletableFuture<@Nullable Object> hit = entry == null ? null : decoded(address, entry);
            if (entry == null || hit == null) {
                return compute(caller, turn);
            }
            flights.land(turn.flight(), new Outcome.Encoded(entry, null));
            return hit;
        });
    }

    private static final class Lookup {
        static final Lookup ABSENT = new Lookup(null);
        static final Lookup FAULTY = new Lookup(null);

        final byte @Nullable [] entry;

        Lookup(byte @Nullable [] entry) {
            this.entry = entry;
        }
    }

    private CompletableFuture<Lookup> read(Address address) {
        Instant now = cache.clock.instant();
        if (view != null) {
            byte[] own = view.entry(address, now);
            if (own != null || view.hasRemoved(address)) {
                return CompletableFuture.completedFuture(own == null ? Lookup.ABSENT : new Lookup(own));
            }
        }
        return cache.store.call(store -> store.read(address, now)).handle((entry, failure) -> {
            if (failure != null) {
                reportStore("read an entry", failure);
                return Lookup.FAULTY;
            }
            return entry == null ? Lookup.ABSENT : new Lookup(entry);
        });
    }

    /** Null for an entry that cannot be read. */
    private @Nullable CompletableFuture<@Nullable Object> decoded(Address address, byte[] entry) {
        try {
            Object value = listing.codec().decode(address.hash(), entry);
            listing.counts().hits.increment();
            return CompletableFuture.completedFuture(value);
        } catch (EntryFormat.Unreadable unreadable) {
            report(
                    Kind.UNREADABLE,
                    "An entry of " + listing.name() + " cannot be read: " + unreadable.getMessage() + ".",
                    null);
            return null;
        }
    }

    @SuppressWarnings("unchecked") // Nobody completes the future but the computation.
    private CompletableFuture<@Nullable Object> compute(Caller caller, Turn turn) {
        Flight flight = turn.flight();
        listing.counts().misses.increment();
        long opened = flights.opened();
        long computedFrom = CallerTransactions.now();
        boolean leftBehind = view != null && view.isConnected() && !view.isOnThisThread();
        CompletionStage<?> computation;
        flight.computing = Thread.currentThread();
        try {
            computation = caller.compute(flight);
        } finally {
            flight.computing = null;
        }
        boolean onThisStack = computation.toCompletableFuture().isDone();
        // A failure of any kind makes the caller leave, which passes on a flight that has not landed.
        return (CompletableFuture<@Nullable Object>) computation
                .whenComplete((value, failure) -> {
                    if (leftBehind || (CallerTransactions.usedFromOutside() != null && !isPrivate())) {
                        // It ran beside a transaction, and nobody can tell whether it saw that one's rows.
                        flights.leave(turn);
                    } else if (isPrivate() && flights == cache.flights) {
                        // Its transaction began during the computation. Those who wait must compute for themselves.
                        flights.leave(turn);
                        if (failure == null) {
                            keep(null, flight.address, value, computedFrom);
                        }
                    } else if (failure == null) {
                        keep(flight, flight.address, value, computedFrom);
                    } else if (!Causes.isCancellation(failure) && !caller.isCancelled()) {
                        Outcome failed = new Outcome.Failed(Futures.unwrapped(failure));
                        flights.land(flight, failed);
                        if (onThisStack && Causes.include(failure, StackOverflowError.class)) {
                            flights.landInner(opened, failed);
                        }
                    }
                })
                .toCompletableFuture();
    }

    /** Whether what is computed now may rest on data that is not committed. */
    private boolean isPrivate() {
        return view != null && view.isConnected();
    }

    /** @param flight those to tell of the result, if any */
    private void keep(@Nullable Flight flight, Address address, @Nullable Object value, long computedFrom) {
        byte[] entry;
        try {
            entry = listing.codec().encode(address.hash(), value);
        } catch (IllegalStateException refused) {
            land(flight, new Outcome.Failed(refused));
            throw refused;
        }
        if (entry == null) {
            land(flight, new Outcome.Shared(value));
            report(
                    Kind.TOO_LARGE,
                    "A result of " + listing.name() + " is not stored: it is over " + EntryFormat.LIMIT + ".",
                    null);
            return;
        }
        Outcome.Encoded result = new Outcome.Encoded(
                entry, expiry == null ? null : cache.clock.instant().plus(expiry));
        if (flight == null || flights != cache.flights) {
            Objects.requireNonNull(view).holdBack(new PendingChanges.Result(this, address, result, computedFrom));
            land(flight, result);
            return;
        }
        CompletableFuture<?> written = new CompletableFuture<>();
        if (flights.landToWrite(flight, result, written)) {
            write(flight, result, written);
        }
        flights.tell(flight, result);
    }

    private void land(@Nullable Flight flight, Outcome outcome) {
        if (flight != null) {
            flights.land(flight, outcome);
        }
    }

    /** Stores a result whose transaction has committed, unless it was invalidated after the transaction could have read it. */
    void store(Address address, Outcome.Encoded result, long readFrom) {
        CompletableFuture<?> written = new CompletableFuture<>();
        Flight flight = cache.flights.landLate(address, result, readFrom, written);
        if (flight != null) {
            write(flight, result, written);
        }
    }

    private void write(Flight flight, Outcome.Encoded result, CompletableFuture<?> written) {
        cache.store
                .change(StoreCalls.NOW, written, store -> store.write(flight.address, result.entry(), result.expiry()))
                .whenComplete((done, failure) -> {
                    cache.flights.forget(flight);
                    reportStore("write an entry", failure);
                });
        cache.store
                .sweepIfDue(cache.clock.instant())
                .whenComplete((done, failure) -> reportStore("remove what expired after a write", failure));
    }

    CompletableFuture<?> invalidate(@Nullable Object[] arguments) {
        Address address = addressOf(arguments, List.of());
        return remove(address.hash(), store -> store.remove(address));
    }

    CompletableFuture<?> invalidateAll() {
        return remove(null, store -> store.removeAll(cache.namespace, listing.name()));
    }

    private CompletableFuture<?> remove(@Nullable String hash, Hook<CacheStore> removal) {
        cache.store.checkOpen();
        Flights.Removal what = new Flights.Removal(cache.namespace, listing.name(), hash);
        List<Transaction> open = new ArrayList<>(CallerTransactions.current());
        Optional.ofNullable(CallerTransactions.usedFromOutside()).ifPresent(open::add);
        new TransactionView(cache, open).repeatAfterCommit(what, () -> removeNow(what, removal));
        return removeNow(what, removal);
    }

    private CompletableFuture<?> removeNow(Flights.Removal what, Hook<CacheStore> removal) {
        CompletableFuture<?> writes = flights.begin(what);
        return cache.store.change(writes, new CompletableFuture<>(), removal).handle((done, failure) -> {
            flights.end(what);
            if (failure != null) {
                reportStore("remove entries", failure);
                throw new CacheException(
                        "The store did not confirm an invalidation of " + listing.name() + ". Old results may remain.",
                        failure);
            }
            return null;
        });
    }

    private Address addressOf(@Nullable Object[] arguments, List<String> labels) {
        return new Address(
                cache.namespace, listing.name(), KeyEncoder.hash(listing.name(), version, arguments, labels));
    }

    private void reportStore(String action, @Nullable Throwable failure) {
        if (failure != null && !(failure instanceof StoreCalls.Closed)) {
            report(Kind.STORE, "The store could not " + action + " of " + listing.name() + ".", failure);
        }
    }

    private void report(Kind kind, String message, @Nullable Throwable cause) {
        listing.counts().faults.increment();
        cache.reporter.report(new CacheFault(kind, listing.name(), message, cause));
    }
}
