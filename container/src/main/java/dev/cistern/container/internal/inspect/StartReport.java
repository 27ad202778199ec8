package dev.cistern.container.internal.inspect;

import dev.cistern.container.internal.graph.GraphSearch;
import dev.cistern.container.internal.graph.Node;
import dev.cistern.container.internal.runtime.DefaultContainer;
import java.util.ArrayDeque;
import java.util.Collections;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Words the times of a start: the slowest singletons first, and the chain that no overlap could shorten. */
public final class StartReport {
    /** The slowest way to a node: its total time, and the node before it. */
    private record Chain(Node node, long nanos, @Nullable Chain before) {}

    private StartReport() {}

    public static String of(DefaultContainer container) {
        Map<Node, Long> times = container.timings.ownTimes();
        if (times.isEmpty()) {
            return "Nothing has been made.\n";
        }
        StringBuilder text = new StringBuilder("Started in " + millis(container.timings.elapsed()) + "\n\n");
        times.entrySet().stream()
                .sorted(Map.Entry.<Node, Long>comparingByValue().reversed())
                .forEach(entry -> text.append(line(entry.getKey(), entry.getValue())));
        Chain critical = slowestChain(container, times);
        text.append("\nCritical path, ").append(millis(critical.nanos())).append('\n');
        Deque<String> steps = new ArrayDeque<>();
        for (Chain step = critical; step != null; step = step.before()) {
            Long own = times.get(step.node());
            if (own != null) {
                steps.push(line(step.node(), own));
            }
        }
        return text + String.join("", steps);
    }

    private static Chain slowestChain(DefaultContainer container, Map<Node, Long> times) {
        Comparator<Chain> byTime = Comparator.comparingLong(Chain::nanos);
        Map<Node, Chain> chains = new HashMap<>();
        for (List<Node> group : GraphSearch.groups(times.keySet(), container.observed::needs)) {
            for (Node node : group) {
                Chain before = container.observed.needs(node).stream()
                        .map(chains::get)
                        .filter(Objects::nonNull)
                        .max(byTime)
                        .orElse(null);
                long nanos = times.getOrDefault(node, 0L) + (before == null ? 0 : before.nanos());
                chains.put(node, new Chain(node, nanos, before));
            }
        }
        return Collections.max(chains.values(), byTime);
    }

    private static String line(Node node, long nanos) {
        return "%12s  %s%s\n".formatted(millis(nanos), node.starts ? "onStart of " : "", node);
    }

    private static String millis(long nanos) {
        return String.format(Locale.ROOT, "%.1f ms", nanos / 1e6);
    }
}
