package dev.cistern.cache;

import java.util.List;
import java.util.concurrent.atomic.LongAdder;

/** The counters of one function. */
final class Counts {
    final LongAdder hits = new LongAdder();
    final LongAdder misses = new LongAdder();
    final LongAdder faults = new LongAdder();

    static CacheStats sum(List<Counts> all) {
        return new CacheStats(
                all.stream().mapToLong(counts -> counts.hits.sum()).sum(),
                all.stream().mapToLong(counts -> counts.misses.sum()).sum(),
                all.stream().mapToLong(counts -> counts.faults.sum()).sum());
    }
}
