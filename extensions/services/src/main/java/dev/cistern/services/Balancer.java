package dev.cistern.services;

import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;

/** Chooses the instance for a call. It is called from any thread, and must not block. */
@FunctionalInterface
public interface Balancer {
    /** Always the first that works. */
    static Balancer first() {
        return candidates -> candidates.get(0);
    }

    /** Each in turn. The result counts for itself, so give each client its own. */
    static Balancer roundRobin() {
        AtomicInteger turn = new AtomicInteger();
        return candidates -> candidates.get(Math.floorMod(turn.getAndIncrement(), candidates.size()));
    }

    /** Gives one of the candidates, of which there is at least one. Those that have just failed are left out while others remain. */
    Instance choose(List<Instance> candidates);
}
