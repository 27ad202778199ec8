package dev.cistern.cache;

import dev.cistern.cache.CacheStore.Address;
import dev.cistern.jdbc.internal.tx.CallerTransactions;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/**
 * The calls under way, one flight for each key. Its leader reads the store and computes, and the others queue. A leader who gives
 * up hands the flight to the next in the queue, so nobody starts over. A flight with a result stays until that is written.
 *
 * <p>An invalidation detaches flights: they still serve their queue, but nobody joins them and they write nothing. It then waits
 * for the writes that have begun. All state is guarded by this object, and no future is completed under its lock.
 */
final class Flights {
    /** One key's work. */
    static final class Flight {
        final Address address;

        /** The thread that is inside the function, as far as that can be seen. */
        volatile @Nullable Thread computing;

        private final Thread opener = Thread.currentThread();
        private final long serial;
        private final Set<Turn> queue = new LinkedHashSet<>();
        private @Nullable Turn leader;
        private Outcome.@Nullable Encoded result;

        private Flight(Address address, long serial) {
            this.address = address;
            this.serial = serial;
        }
    }

    /** One caller's place in a flight. */
    record Turn(Flight flight, CompletableFuture<Outcome> due) {}

    /** An invalidation of one hash, or with null of a whole function. */
    record Removal(
            String namespace, String function, @Nullable String hash) {
        static Removal of(Address address) {
            return new Removal(address.namespace(), address.function(), address.hash());
        }

        static Removal ofFunction(Address address) {
            return new Removal(address.namespace(), address.function(), null);
        }

        boolean covers(Address address) {
            return address.function().equals(function)
                    && (hash == null || address.hash().equals(hash));
        }
    }

    private static final int REMOVAL_SLOTS = 1024;

    private final Map<Address, Flight> flights = new HashMap<>();
    private final IdentityHashMap<CompletableFuture<?>, Address> writes = new IdentityHashMap<>();
    private final List<Removal> removals = new ArrayList<>();
    private long opened;

    /**
     * When each removal was last under way, by the transactions' clock. Removals share these slots so that they take no more
     * room over time. A clash only keeps a result from being stored.
     */
    private final Map<Integer, Long> removedAt = new HashMap<>();

    /** Null if the caller would wait for itself. */
    synchronized @Nullable Turn join(Address address, Caller caller, Instant now) {
        Flight flight = flights.get(address);
        if (flight != null && flight.result != null) {
            Instant expiry = flight.result.expiry();
            if (expiry == null || now.isBefore(expiry)) {
                return new Turn(flight, CompletableFuture.completedFuture(flight.result));
            }
            flight = null;
        }
        if (flight == null) {
            flight = new Flight(address, opened++);
            Turn lead = new Turn(flight, CompletableFuture.completedFuture(new Outcome.Lead()));
            flight.leader = lead;
            flights.put(address, flight);
            return lead;
        }
        if (flight.computing == Thread.currentThread() || caller.isInside(flight)) {
            return null;
        }
        Turn turn = new Turn(flight, new CompletableFuture<>());
        flight.queue.add(turn);
        return turn;
    }

    /** For a caller who has given up, whether it leads or waits. */
    void leave(Turn turn) {
        Flight flight = turn.flight();
        Turn next;
        synchronized (this) {
            if (!turn.equals(flight.leader)) {
                flight.queue.remove(turn);
                return;
            }
            next = flight.queue.isEmpty() ? null : flight.queue.iterator().next();
            flight.leader = next;
            if (next == null) {
                forget(flight);
                return;
            }
            flight.queue.remove(next);
        }
        next.due().complete(new Outcome.Lead());
    }

    /** Ends a flight that has nothing to write. */
    void land(Flight flight, Outcome outcome) {
        forget(flight);
        tell(flight, outcome);
    }

    /**
     * Ends a flight with a new result, and says whether that may be written. If so, {@code written} must be completed once the
     * store can no longer be changed by it, and the flight {@linkplain #forget forgotten}.
     */
    boolean landToWrite(Flight flight, Outcome.Encoded result, CompletableFuture<?> written) {
        boolean attached;
        synchronized (this) {
            if (removals.stream().anyMatch(removal -> removal.covers(flight.address))) {
                // It may have built on an entry that is about to go.
                forget(flight);
            }
            attached = flights.get(flight.address) == flight;
            flight.result = result;
            if (attached) {
                writes.put(written, flight.address);
            }
        }
        forgetWhenDone(written);
        return attached;
    }

    /**
     * As {@link #landToWrite}, for a result that a transaction has held back. It gives the flight to forget afterwards, or null
     * if the result may be older than an invalidation.
     */
    @Nullable
    Flight landLate(Address address, Outcome.Encoded result, long readFrom, CompletableFuture<?> written) {
        Flight flight;
        synchronized (this) {
            if (wasRemovedSince(address, readFrom)) {
                return null;
            }
            flight = new Flight(address, opened++);
            flight.result = result;
            flights.putIfAbsent(address, flight);
            writes.put(written, address);
        }
        forgetWhenDone(written);
        return flight;
    }

    private void forgetWhenDone(CompletableFuture<?> written) {
        written.thenRun(() -> {
            synchronized (this) {
                writes.remove(written);
            }
        });
    }

    /** Whether an invalidation of the entry may have been under way at any time since that reading of the clock. */
    synchronized boolean wasRemovedSince(Address address, long tick) {
        return removedAt.getOrDefault(slotOf(Removal.of(address)), 0L) > tick
                || removedAt.getOrDefault(slotOf(Removal.ofFunction(address)), 0L) > tick
                || removals.stream().anyMatch(removal -> removal.covers(address));
    }

    private static int slotOf(Removal removal) {
        return Math.floorMod(removal.hashCode(), REMOVAL_SLOTS);
    }

    void tell(Flight flight, Outcome outcome) {
        List<Turn> queue;
        synchronized (this) {
            queue = List.copyOf(flight.queue);
            flight.queue.clear();
            flight.leader = null;
        }
        queue.forEach(turn -> turn.due().complete(outcome));
    }

    synchronized void forget(Flight flight) {
        flights.remove(flight.address, flight);
    }

    synchronized long opened() {
        return opened;
    }

    /**
     * After a stack overflow, ends the flights that this thread opened inside a computation: they may have had no room to end.
     *
     * @param since what {@link #opened} gave as that computation began
     */
    void landInner(long since, Outcome outcome) {
        List<Flight> inner;
        synchronized (this) {
            inner = flights.values().stream()
                    .filter(flight -> flight.opener == Thread.currentThread() && flight.serial >= since)
                    .toList();
        }
        inner.forEach(flight -> land(flight, outcome));
    }

    /** Detaches the flights that it covers, lets none write until {@link #end}, and gives the end of their writes. */
    synchronized CompletableFuture<?> begin(Removal removal) {
        removals.add(removal);
        detach(removal);
        return CompletableFuture.allOf(writes.entrySet().stream()
                .filter(write -> removal.covers(write.getValue()))
                .map(Map.Entry::getKey)
                .toArray(CompletableFuture<?>[]::new));
    }

    /** Detaches again, since a flight that began meanwhile may have read an old entry. */
    synchronized void end(Removal removal) {
        removals.remove(removal);
        removedAt.put(slotOf(removal), CallerTransactions.tick());
        detach(removal);
    }

    private void detach(Removal removal) {
        if (removal.hash() != null) {
            flights.remove(new Address(removal.namespace(), removal.function(), removal.hash()));
        } else {
            flights.keySet().removeIf(removal::covers);
        }
    }
}
