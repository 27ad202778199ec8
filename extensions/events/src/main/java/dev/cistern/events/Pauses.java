package dev.cistern.events;

import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;

/** The waits before one listener's retries, which are cut short when it stops. */
final class Pauses {
    private final Set<CompletableFuture<Boolean>> underWay = ConcurrentHashMap.newKeySet();
    private volatile boolean ended;

    /** It may complete on the JVM's timer thread. */
    @SuppressWarnings("CollectionUndefinedEquality") // Identity is meant.
    CompletableFuture<?> take(long millis) {
        CompletableFuture<Boolean> pause = new CompletableFuture<>();
        underWay.add(pause);
        pause.thenRun(() -> underWay.remove(pause));
        return pause.completeOnTimeout(true, ended ? 0 : millis, TimeUnit.MILLISECONDS);
    }

    void end() {
        ended = true;
        underWay.forEach(pause -> pause.complete(true));
    }
}
