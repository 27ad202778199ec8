package dev.cistern.container.internal.runtime;

import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;

/** The open child containers of one container. */
final class OpenContainers {
    private final Set<DefaultContainer> open = new LinkedHashSet<>();
    private boolean refusing;

    synchronized boolean add(DefaultContainer child) {
        return !refusing && open.add(child);
    }

    synchronized void remove(DefaultContainer child) {
        open.remove(child);
    }

    synchronized List<DefaultContainer> list() {
        return List.copyOf(open);
    }

    /** Refuses new ones, and returns those that are open. */
    synchronized List<DefaultContainer> refuse() {
        refusing = true;
        return list();
    }
}
