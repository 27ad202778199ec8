package dev.cistern.cache;

import java.lang.System.Logger.Level;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.HashMap;
import java.util.Map;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Tells the listener every fault or, if there is none, the log one of each kind a minute. */
final class Reporter {
    private static final System.Logger LOG = System.getLogger("dev.cistern.cache");
    private static final Duration QUIET = Duration.ofMinutes(1);

    private final String namespace;
    private final Clock clock;
    private final @Nullable Consumer<? super CacheFault> listener;

    // Both by topic, and guarded by this.
    private final Map<Object, Instant> logged = new HashMap<>();
    private final Map<Object, Long> passedOver = new HashMap<>();

    Reporter(String namespace, Clock clock, @Nullable Consumer<? super CacheFault> listener) {
        this.namespace = namespace;
        this.clock = clock;
        this.listener = listener;
    }

    void report(CacheFault fault) {
        if (listener != null) {
            try {
                listener.accept(fault);
                return;
            } catch (Throwable thrown) {
                log("listener", "The fault listener threw.", thrown);
            }
        }
        log(fault.kind(), fault.message(), fault.cause());
    }

    private void log(Object topic, String message, @Nullable Throwable cause) {
        Instant now = clock.instant();
        Long others;
        synchronized (this) {
            Instant last = logged.get(topic);
            if (last != null && Duration.between(last, now).abs().compareTo(QUIET) < 0) {
                passedOver.merge(topic, 1L, Long::sum);
                return;
            }
            logged.put(topic, now);
            others = passedOver.remove(topic);
        }
        String since = others == null ? "" : " " + others + " more of this kind went unlogged.";
        LOG.log(Level.WARNING, "Cache " + namespace + ": " + message + since, cause);
    }
}
