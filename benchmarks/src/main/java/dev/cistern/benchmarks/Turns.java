package dev.cistern.benchmarks;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/**
 * Times rivals that take turns in one JVM. Code that speaks over a socket needs a minute of warm-up on two cores, which JMH would
 * pay again in each rival's fork. A noisy moment also hits all alike.
 */
final class Turns {
    /** One rival's share of a round. */
    interface Batch {
        void run(int operations) throws Exception;
    }

    private Turns() {}

    /** Nanoseconds for an operation: the median of the last fifth of the rounds, of which there is at least one. */
    static Map<String, Double> measure(Map<String, Batch> rivals, int operations, Duration time) throws Exception {
        Map<String, List<Long>> times = new TreeMap<>();
        long end = System.nanoTime() + time.toNanos();
        do {
            for (Map.Entry<String, Batch> rival : rivals.entrySet()) {
                long start = System.nanoTime();
                rival.getValue().run(operations);
                long took = System.nanoTime() - start;
                times.computeIfAbsent(rival.getKey(), name -> new ArrayList<>()).add(took);
            }
        } while (System.nanoTime() - end < 0);
        Map<String, Double> figures = new TreeMap<>();
        times.forEach((name, all) -> {
            List<Long> warm = all.stream().skip(all.size() * 4L / 5).sorted().toList();
            figures.put(name, (double) warm.get(warm.size() / 2) / operations);
        });
        return figures;
    }
}
