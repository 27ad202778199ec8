package dev.cistern.container.internal.runtime;

import dev.cistern.container.Outcome;
import dev.cistern.container.internal.Access;
import org.jspecify.annotations.Nullable;

/** How one close is going: what its hooks are told, and what its closer will be. One step writes it at a time. */
final class CloseReport {
    /** A blocking closer's interrupt, put aside until the end. */
    boolean interrupted;

    /** What the work threw. The closer rethrows it, so failures are suppressed under it and not thrown. */
    private final @Nullable Throwable primary;

    private Outcome outcome;
    private @Nullable Throwable firstFailure;

    CloseReport(Outcome outcome, @Nullable Throwable primary) {
        this.outcome = outcome;
        this.primary = primary;
    }

    /** For work that threw this, or with null returned. */
    static CloseReport after(@Nullable Throwable thrown) {
        return new CloseReport(Access.get().outcomeOf(thrown), thrown);
    }

    Outcome outcome() {
        return outcome;
    }

    void fail(Throwable unchecked) {
        fail(unchecked, unchecked);
    }

    /** Records a failure, and the form in which to throw it if it is the first. */
    void fail(Throwable thrown, Throwable unchecked) {
        if (outcome.failure() == null) {
            outcome = Access.get().failed(thrown);
        }
        Throwable leading = primary != null ? primary : firstFailure;
        if (leading == null) {
            firstFailure = unchecked;
        } else {
            Failures.suppress(leading, thrown, unchecked);
        }
    }

    /** Throws the first failure, unless the closer has one of its own to throw. */
    Outcome conclude() {
        if (firstFailure != null) {
            throw Failures.rethrow(firstFailure);
        }
        return outcome;
    }
}
