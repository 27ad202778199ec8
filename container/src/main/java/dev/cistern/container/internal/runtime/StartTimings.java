package dev.cistern.container.internal.runtime;

import com.google.errorprone.annotations.concurrent.GuardedBy;
import dev.cistern.container.internal.graph.Node;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** When each singleton was made, and when it had to wait for another. It records until the container has started. */
public final class StartTimings {
    private record Pause(Node awaited, long since) {}

    private static final class Run {
        final long begin = System.nanoTime();
        final List<Pause> pauses = new ArrayList<>(0);
        long end;
        boolean ended;
    }

    @GuardedBy("this")
    private final Map<Node, Run> runs = new HashMap<>();

    private volatile boolean stopped;

    void stop() {
        stopped = true;
    }

    void begin(Node node) {
        if (!stopped && node.declaration != null) {
            synchronized (this) {
                runs.put(node, new Run());
            }
        }
    }

    /** Notes that a singleton, or a part of it, needs another that is not made yet. */
    void awaits(@Nullable Frame dependent, Node awaited) {
        if (!stopped && dependent != null && dependent.holder != null) {
            synchronized (this) {
                Run run = runs.get(dependent.holder.node);
                if (run != null) {
                    run.pauses.add(new Pause(awaited, System.nanoTime()));
                }
            }
        }
    }

    void end(Node node) {
        if (!stopped) {
            synchronized (this) {
                Run run = runs.get(node);
                if (run != null) {
                    run.end = System.nanoTime();
                    run.ended = true;
                }
            }
        }
    }

    /** Each singleton's nanoseconds, without those in which it waited for others. */
    public synchronized Map<Node, Long> ownTimes() {
        Map<Node, Long> times = new HashMap<>();
        for (Map.Entry<Node, Run> run : runs.entrySet()) {
            if (run.getValue().ended) {
                times.put(run.getKey(), ownTime(run.getValue()));
            }
        }
        return times;
    }

    /** From the first beginning to the last end. */
    public synchronized long elapsed() {
        List<Run> ended = runs.values().stream().filter(run -> run.ended).toList();
        long anchor = ended.isEmpty() ? 0 : ended.get(0).begin;
        return ended.stream().mapToLong(run -> run.end - anchor).max().orElse(0)
                - ended.stream().mapToLong(run -> run.begin - anchor).min().orElse(0);
    }

    @GuardedBy("this")
    private long ownTime(Run run) {
        long whole = run.end - run.begin;
        long own = whole;
        // Pauses are in the order of their beginnings, and overlap if the factory asks in parallel.
        long counted = 0;
        for (Pause pause : run.pauses) {
            Run awaited = runs.get(pause.awaited());
            if (awaited != null && awaited.ended) {
                long until = Math.min(whole, awaited.end - run.begin);
                own -= Math.max(0, until - Math.max(counted, pause.since() - run.begin));
                counted = Math.max(counted, until);
            }
        }
        return own;
    }
}
