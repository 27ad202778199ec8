package dev.cistern.container.internal.runtime;

import dev.cistern.container.internal.graph.Graph;
import dev.cistern.container.internal.graph.Node;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/**
 * The fast paths that a container is running. They are too brief to pay for a lock, so each only marks a stripe that is picked
 * by its thread. Whoever needs to wait for them enters them in the record of work in flight, and polls for their end.
 *
 * <p>A run marks its stripe before it checks that the container is open and reads any slot. A closer seals, or empties slots,
 * before it reads the stripes. So either the run sees that and gives way, or the closer sees the run.
 */
final class FastPathRuns {
    /** It holds a count of its runs, so that one is told from the next, and below that the running node or zero. */
    @SuppressWarnings({"serial", "unused"})
    static final class Stripe extends AtomicLong {
        /** The id of the running thread, or zero. Only that thread can find its own id here, so it needs no fence. */
        private long thread;

        // These keep each stripe in a cache line of its own.
        private long pad1, pad2, pad3, pad4, pad5;

        void end() {
            thread = 0;
            setRelease(getPlain() & ~NODE_BITS);
        }
    }

    private static final int STRIPES = 32;
    private static final long NODE_BITS = 0xFFFF_FFFFL;
    private static final int LEVEL_SHIFT = 24;
    private static final long LONGEST_POLL_NANOS = 20_000_000;

    private final DefaultContainer container;
    private final Stripe[] stripes;

    FastPathRuns(DefaultContainer container, boolean needed) {
        this.container = container;
        stripes = new Stripe[needed ? STRIPES : 0];
        for (int i = 0; i < stripes.length; i++) {
            stripes[i] = new Stripe();
        }
    }

    /** The stripe to end, or null if it is in use, as it is for a constructor that asks its own container. */
    @Nullable
    Stripe begin(Node node) {
        long thread = threadId();
        Stripe stripe = stripeOf(thread);
        long idle = stripe.getOpaque();
        long running = idle + NODE_BITS + 1 + ((long) node.level << LEVEL_SHIFT) + node.index + 1;
        if ((idle & NODE_BITS) != 0 || !stripe.compareAndSet(idle, running)) {
            return null;
        }
        stripe.thread = thread;
        return stripe;
    }

    /** Whether the calling thread is on a fast path of this container or one below it. */
    boolean includeThisThread() {
        long thread = threadId();
        if (stripes.length > 0 && stripeOf(thread).thread == thread) {
            return true;
        }
        for (DefaultContainer child : container.children.list()) {
            if (child.fastPathRuns.includeThisThread()) {
                return true;
            }
        }
        return false;
    }

    private Stripe stripeOf(long thread) {
        return stripes[(int) (thread & (STRIPES - 1))];
    }

    @SuppressWarnings("deprecation") // Its replacement, threadId, needs Java 19.
    private static long threadId() {
        return Thread.currentThread().getId();
    }

    /** Enters the runs that are going on now in the container's record, each until it ends. */
    void enterInRecord() {
        for (Stripe stripe : stripes) {
            long run = stripe.get();
            if ((run & NODE_BITS) != 0) {
                InFlight.Entry entry = container.store.add(new InFlight.Entry(nodeOf((int) run - 1)));
                container.tasks.own.execute(() -> {
                    for (long pause = 50_000; stripe.get() == run; pause = Math.min(2 * pause, LONGEST_POLL_NANOS)) {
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
