package dev.cistern.container;

import java.util.concurrent.CancellationException;
import org.jspecify.annotations.Nullable;

/** How the work in a scope or container ended: it succeeded, was cancelled, or failed. It is immutable. */
public final class Outcome {
    static final Outcome SUCCESS = new Outcome(false, null);
    static final Outcome CANCELLED = new Outcome(true, null);

    private final boolean cancelled;
    private final @Nullable Throwable failure;

    private Outcome(boolean cancelled, @Nullable Throwable failure) {
        this.cancelled = cancelled;
        this.failure = failure;
    }

    static Outcome of(@Nullable Throwable thrown) {
        if (thrown == null) {
            return SUCCESS;
        }
        boolean cancelled = thrown instanceof CancellationException || thrown instanceof InterruptedException;
        return cancelled ? CANCELLED : failed(thrown);
    }

    static Outcome failed(Throwable thrown) {
        return new Outcome(false, thrown);
    }

    /** Whether the work completed and no earlier hook has thrown. Commit only then. */
    public boolean isSuccess() {
        return !cancelled && failure == null;
    }

    /** Whether the work was cancelled or interrupted, or its scope was closed without {@link Scope#complete()}. */
    public boolean isCancelled() {
        return cancelled;
    }

    /** What the work threw, or else the first hook that threw. Null on success and on cancellation. */
    public @Nullable Throwable failure() {
        return failure;
    }

    @Override
    public String toString() {
        if (failure != null) {
            return "failed with " + failure;
        }
        return cancelled ? "cancelled" : "success";
    }
}
