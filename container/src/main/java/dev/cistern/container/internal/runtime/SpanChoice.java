package dev.cistern.container.internal.runtime;

import dev.cistern.container.Lifespan;
import dev.cistern.container.internal.graph.Node;
import dev.cistern.container.internal.graph.Problem;
import java.util.HashMap;
import java.util.Map;

/** The spans that one request works in. It asks each lifespan once, on the caller's thread if it can: it may go on on others. */
final class SpanChoice {
    /** A span has ended under it, and it has begun again. */
    boolean hasRetried;

    private final Map<Lifespan, Object> chosen = new HashMap<>(2);

    DefaultScope scopeFor(Node node, Lifespan lifespan, AbstractResolver from) {
        RuntimeChecks.notKeptBy(from instanceof Frame frame ? frame : null, node);
        Object span = chosen.computeIfAbsent(lifespan, Lifespan::current);
        if (span == null) {
            throw Problem.noSpan(node).toException();
        }
        return from.container().home(node).spans.scopeOf(node, lifespan, span, from.scope());
    }
}
