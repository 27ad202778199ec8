package dev.cistern.events;

import dev.cistern.container.Container;
import dev.cistern.container.Scope;
import java.time.Duration;
import java.util.HashSet;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * Makes a closing container wait for events. It waits for its open scopes and refuses new ones, so a permit is an empty scope, in
 * which a delivery opens its own. A broker keeps what has not begun, so each attempt asks anew. In one process nobody would, so
 * all events that have been accepted share a permit, until none is left.
 */
final class Permits {
    private final Container container;
    private final boolean inProcess;

    // Guarded by this.
    private final Set<Scope> ofAttempts = new HashSet<>();
    private int accepted;
    private boolean started;
    private @Nullable Scope shared;

    Permits(Container container, boolean inProcess) {
        this.container = container;
        this.inProcess = inProcess;
    }

    /** Until now events only queue, and a container that fails to start must not wait for them. */
    synchronized void start() {
        started = true;
        if (accepted > 0 && shared == null) {
            shared = open();
        }
    }

    /** Counts an event as accepted until {@link #settled}, whatever the result. False if it comes too late to be delivered. */
    boolean accept() {
        if (!inProcess) {
            return true;
        }
        synchronized (this) {
            if (started && shared == null) {
                shared = open();
            }
            accepted++;
            return !started || shared != null;
        }
    }

    void settled() {
        if (!inProcess) {
            return;
        }
        Scope ended;
        synchronized (this) {
            ended = --accepted == 0 ? shared : null;
            if (ended != null) {
                shared = null;
                notifyAll();
            }
        }
        if (ended != null) {
            ended.closeAsync();
        }
    }

    /** Waits a while for the permits, unless the container has given up on them. A reset does not wait by itself. */
    synchronized void drain(Duration patience) {
        long deadline = System.nanoTime() + patience.toNanos();
        try {
            while (anyHolds() && deadline - System.nanoTime() > 0) {
                TimeUnit.NANOSECONDS.timedWait(this, deadline - System.nanoTime());
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }

    /** The scope to open an attempt's own in, which is then given to {@link #release}. Null if the container is closing. */
    @Nullable
    synchronized Scope acquire() {
        if (inProcess) {
            return shared;
        }
        Scope permit = open();
        if (permit != null) {
            ofAttempts.add(permit);
        }
        return permit;
    }

    void release(Scope permit) {
        if (!inProcess) {
            synchronized (this) {
                ofAttempts.remove(permit);
                notifyAll();
            }
            permit.closeAsync();
        }
    }

    /** A broker still has such events. */
    void noteDropped(Listener listener, int count) {
        if (inProcess && count > 0) {
            Log.warn("The container closed before " + listener + " had dealt with " + count + " of its events.", null);
        }
    }

    /** False once the container has stopped waiting for it. */
    static boolean holds(Scope permit) {
        try {
            permit.complete();
            return true;
        } catch (IllegalStateException ended) {
            return false;
        }
    }

    private boolean anyHolds() {
        return shared != null ? holds(shared) : ofAttempts.stream().anyMatch(Permits::holds);
    }

    private @Nullable Scope open() {
        try {
            return container.openScope();
        } catch (IllegalStateException closing) {
            return null;
        }
    }
}
