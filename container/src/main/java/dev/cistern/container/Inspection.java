package dev.cistern.container;

import dev.cistern.container.internal.inspect.Diagram;
import dev.cistern.container.internal.inspect.StartReport;
import dev.cistern.container.internal.runtime.DefaultContainer;

/**
 * Describes a container as it is at each call, from any thread. It makes nothing. The texts are for people, and their
 * form may change.
 */
public final class Inspection {
    private final DefaultContainer container;

    Inspection(DefaultContainer container) {
        this.container = container;
    }

    /**
     * The bindings and their lifetimes as a Mermaid flowchart. An arrow leads to a dependency: plain if it is declared,
     * "later" if it may be asked for, "asks" or "may ask" if it was read from a lambda, and "seen" if only a running
     * factory showed it.
     */
    public String mermaid() {
        return new Diagram(container).mermaid();
    }

    /** As {@link #mermaid}, for Graphviz. */
    public String dot() {
        return new Diagram(container).dot();
    }

    /**
     * How long each singleton took to make until the container had started, without its waits for other singletons, and
     * the slowest chain of dependencies.
     */
    public String startReport() {
        return StartReport.of(container);
    }
}
