package dev.cistern.container.internal.runtime;

import com.google.errorprone.annotations.concurrent.GuardedBy;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The open scopes or child containers of one owner. They are linked through their own fields, which this monitor guards. */
final class OpenChildren<T extends Owner> {
    /** Written under the monitor. */
    private @Nullable Owner newest;

    @GuardedBy("this")
    private boolean refusing;

    /** Read without the lock, so it is sure to be true only for those who work in one of them. */
    boolean mayHaveAny() {
        return newest != null;
    }

    synchronized boolean add(T child) {
        if (refusing) {
            return false;
        }
        child.older = newest;
        if (newest != null) {
            newest.newer = child;
        }
        newest = child;
        return true;
    }

    /** Does nothing if it is not listed. */
    synchronized void remove(T child) {
        if (child.newer != null) {
            child.newer.older = child.older;
        } else if (newest == child) {
            newest = child.older;
        }
        if (child.older != null) {
            child.older.newer = child.newer;
        }
        child.older = null;
        child.newer = null;
    }

    /** Refuses new ones, and returns those that are open. */
    synchronized List<T> refuse() {
        refusing = true;
        return newest == null ? List.of() : list();
    }

    /** The newest first. */
    @SuppressWarnings("unchecked") // Only add links them.
    synchronized List<T> list() {
        List<T> open = new ArrayList<>();
        for (Owner child = newest; child != null; child = child.older) {
            open.add((T) child);
        }
        return open;
    }
}
