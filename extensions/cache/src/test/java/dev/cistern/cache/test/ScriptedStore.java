package dev.cistern.cache.test;

import dev.cistern.cache.CacheStore;
import dev.cistern.pool.Hook;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.CountDownLatch;

/** A store in memory whose calls a test can watch, hold up and break. */
final class ScriptedStore implements CacheStore {
    final Map<Address, byte[]> entries = new ConcurrentHashMap<>();
    final List<Instant> sweeps = new CopyOnWriteArrayList<>();
    volatile Hook<String> before = call -> {};
    volatile Hook<String> after = call -> {};
    volatile Address lastRead;
    volatile boolean closed;

    private final boolean mayBlock;

    ScriptedStore(boolean mayBlock) {
        this.mayBlock = mayBlock;
    }

    /** Holds up each call of one kind until the gate opens. */
    static Hook<String> holding(String kind, CountDownLatch reached, CountDownLatch gate) {
        return call -> {
            if (call.equals(kind)) {
                reached.countDown();
                gate.await();
            }
        };
    }

    @Override
    public byte[] read(Address address, Instant now) throws Exception {
        before.accept("read");
        lastRead = address;
        byte[] entry = entries.get(address);
        after.accept("read");
        return entry;
    }

    @Override
    public void write(Address address, byte[] entry, Instant expiry) throws Exception {
        before.accept("write");
        if (!closed) {
            entries.put(address, entry);
        }
    }

    @Override
    public void remove(Address address) throws Exception {
        before.accept("remove");
        entries.remove(address);
    }

    @Override
    public void removeAll(String namespace, String function) throws Exception {
        before.accept("remove");
        entries.keySet()
                .removeIf(
                        at -> at.namespace().equals(namespace) && at.function().equals(function));
    }

    @Override
    public void removeExpired(Instant now) {
        sweeps.add(now);
    }

    @Override
    public boolean mayBlock() {
        return mayBlock;
    }

    @Override
    public void close() {
        closed = true;
    }
}
