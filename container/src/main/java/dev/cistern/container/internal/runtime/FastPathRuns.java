package dev.cistern.container.internal.runtime;

import dev.cistern.container.internal.graph.Graph;
import dev.cistern.container.internal.graph.Node;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicLongArray;
import java.util.concurrent.locks.LockSupport;

/**
 * The fast paths that a container is running. They are too brief to pay for a lock, so each only marks a stripe that is picked
 * by its thread. Whoever needs to wait for them enters them in the record of work in flight, and polls for their end.
 *
 * <p>A run marks its stripe before it checks that the container is open and reads any slot. A closer seals, or empties slots,
 * before it reads the stripes. So either the run sees that and gives way, or the closer sees the run.
 */
final class FastPathRuns {
    /** What {@link #begin} gives if the stripe is in use. A constructor that asks its own container gets it too. */
    static final int TAKEN = -1;

    private static final int STRIPES = 32;

    /** Keeps each stripe in a cache line of its own. */
    private static final int SPACING = 8;

    // A stripe holds a count of its runs, so that one is told from the next, and below that the running node or zero.
    // The word after it has the id of the running thread, or zero.
    private static final long NODE_BITS = 0xFFFF_FFFFL;
    private static final int LEVEL_SHIFT = 24;
    private static final long LONGEST_POLL_NANOS = 20_000_000;

    private final DefaultContainer container;
    private final AtomicLongArray stripes;

    FastPathRuns(DefaultContainer container, boolean needed) {
        this.container = container;
        stripes = new AtomicLongArray(needed ? STRIPES * SPACING : 0);
    }

    /** Returns the stripe to {@link #end}, or {@link #TAKEN}. */
    int begin(Node node) {
        long thread = threadId();
        int stripe = stripeOf(thread);
        long idle = stripes.getOpaque(stripe);
        long running = idle + NODE_BITS + 1 + ((long) node.level << LEVEL_SHIFT) + node.index + 1;
        if ((idle & NODE_BITS) != 0 || !stripes.compareAndSet(stripe, idle, running)) {
            return TAKEN;
        }
        stripes.setPlain(stripe + 1, thread);
        return stripe;
    }

    void end(int stripe) {
        stripes.setPlain(stripe + 1, 0);
        stripes.setRelease(stripe, stripes.getPlain(stripe) & ~NODE_BITS);
    }

    /** Whether the calling thread is on a fast path of this container or one below it. */
    boolean includeThisThread() {
        long thread = threadId();
        if (stripes.length() > 0 && stripes.getOpaque(stripeOf(thread) + 1) == thread) {
            return true;
        }
        for (DefaultContainer child : container.children.list()) {
            if (child.fastPathRuns.includeThisThread()) {
                return true;
            }
        }
        return false;
    }

    private static int stripeOf(long thread) {
        return (int) (thread & (STRIPES - 1)) * SPACING;
    }

    @SuppressWarnings("deprecation") // Its replacement, threadId, needs Java 19.
    private static long threadId() {
        return Thread.currentThread().getId();
    }

    /** Enters the runs that are going on now in the container's record, each until it ends. */
    void enterInRecord() {
        for (int i = 0; i < stripes.length(); i += SPACING) {
            int stripe = i;
            long run = stripes.get(stripe);
            if ((run & NODE_BITS) != 0) {
                InFlight.Entry entry = container.store.add(new InFlight.Entry(nodeOf((int) run - 1)));
                container.tasks.own.execute(() -> {
                    for (long pause = 50_000;
                            stripes.get(stripe) == run;
                            pause = Math.min(2 * pause, LONGEST_POLL_NANOS)) {
                        LockSupport.parkNanos(pause);
                    }
                    container.store.remove(entry);
                });
            }
        }
    }

    private Node nodeOf(int code) {
        Graph graph = container.graph;
        while (graph.level != code >>> LEVEL_SHIFT) {
            graph = Objects.requireNonNull(graph.parent);
        }
        return graph.nodes.get(code & ((1 << LEVEL_SHIFT) - 1));
    }
}
