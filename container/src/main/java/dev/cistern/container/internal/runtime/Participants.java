package dev.cistern.container.internal.runtime;

import dev.cistern.container.Outcome;
import dev.cistern.pool.internal.support.WorkScope.Participant;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import org.jspecify.annotations.Nullable;

/** What takes part in a scope's work, such as its transaction. The scope's lock guards it until it is taken to be ended. */
final class Participants {
    /** Stands for a scope that takes no more. It stays empty. */
    static final Participants REFUSED = new Participants();

    final Map<Object, Participant> byKey = new LinkedHashMap<>(2);

    /** Ends each, and gives the first thing thrown. Those that come after it are told of that as the work's failure. */
    @Nullable
    Throwable end(Outcome outcome, boolean inUse) {
        Throwable failure = outcome.isCancelled() ? new CancellationException() : outcome.failure();
        Throwable first = null;
        for (Participant participant : byKey.values()) {
            try {
                participant.end(failure != null ? failure : first, inUse);
            } catch (Throwable thrown) {
                if (first == null) {
                    first = thrown;
                } else {
                    first.addSuppressed(thrown);
                }
            }
        }
        return first;
    }

    /** As {@link #end}, for a caller that must not block. The future fails with what was thrown. */
    CompletableFuture<Void> endOn(Executor executor, Outcome outcome, boolean inUse) {
        CompletableFuture<Void> ended = new CompletableFuture<>();
        executor.execute(() -> {
            Throwable thrown = end(outcome, inUse);
            if (thrown == null) {
                ended.complete(null);
            } else {
                ended.completeExceptionally(thrown);
            }
        });
        return ended;
    }
}
