package dev.cistern.container.internal.runtime;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/** The open scopes of one parent, newest first. They are linked through their own fields, which this monitor guards. */
final class OpenScopes {
    private @Nullable DefaultScope newest;
    private boolean refusing;
    private @Nullable CompletableFuture<Void> emptied;

    /** Read without the lock, so it is sure to be true only for those who work in one of the scopes. */
    boolean mayHaveAny() {
        return newest != null;
    }

    synchronized boolean add(DefaultScope scope) {
        if (refusing) {
            return false;
        }
        scope.older = newest;
        if (newest != null) {
            newest.newer = scope;
        }
        newest = scope;
        return true;
    }

    void remove(DefaultScope scope) {
        CompletableFuture<Void> nowEmpty;
        synchronized (this) {
            if (scope.newer == null) {
                newest = scope.older;
            } else {
                scope.newer.older = scope.older;
            }
            if (scope.older != null) {
                scope.older.newer = scope.newer;
            }
            scope.older = null;
            scope.newer = null;
            nowEmpty = newest == null ? emptied : null;
        }
        if (nowEmpty != null) {
            nowEmpty.complete(null);
        }
    }

    /** Refuses new scopes. Returns null if none is open, else a future of that. */
    synchronized @Nullable CompletableFuture<Void> refuse() {
        refusing = true;
        if (newest != null && emptied == null) {
            emptied = new CompletableFuture<>();
        }
        return emptied;
    }

    /** Closes those still open as cancelled. */
    void abortAll() {
        list().forEach(DefaultScope::abort);
    }

    synchronized List<DefaultScope> list() {
        List<DefaultScope> open = new ArrayList<>();
        for (DefaultScope scope = newest; scope != null; scope = scope.older) {
            open.add(scope);
        }
        return open;
    }
}
