package dev.cistern.jdbc;

import static java.util.Objects.requireNonNull;

import dev.cistern.jdbc.internal.tx.Access;
import dev.cistern.jdbc.internal.tx.Rules;
import java.time.Duration;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** How a transaction runs. Options are immutable: each method returns new ones. */
public final class TransactionOptions {
    /** The data source's isolation and read-only setting, {@link Propagation#JOIN}, no retry and no timeout. */
    public static final TransactionOptions DEFAULT = new TransactionOptions(null, false, 0);

    static {
        Access.lazily = options -> new TransactionOptions(options.rules.lazily());
    }

    final Rules rules;

    TransactionOptions(@Nullable Isolation isolation, boolean readOnly, int retries) {
        this(new Rules(isolation, readOnly, retries, Propagation.JOIN, null, null, false));
    }

    private TransactionOptions(Rules rules) {
        this.rules = rules;
    }

    /** Sets the isolation. A nested call fails if it asks for a stricter one than its transaction has. */
    public TransactionOptions isolation(Isolation level) {
        return new TransactionOptions(rules.with(requireNonNull(level, "level"), rules.readOnly(), rules.retries()));
    }

    /** Makes the transaction read-only, as far as the driver enforces that. A nested call ignores it. */
    public TransactionOptions readOnly() {
        return new TransactionOptions(rules.with(rules.isolation(), true, rules.retries()));
    }

    /**
     * Runs the block again, at most this many times, after a serialization failure or a deadlock (SQLState 40001 or
     * 40P01). The block must be safe to repeat. A nested call leaves retrying to the outermost.
     */
    public TransactionOptions retries(int count) {
        return new TransactionOptions(rules.with(rules.isolation(), rules.readOnly(), count));
    }

    /** Says what the call does inside another transaction. With {@code SEPARATE} it is no nested call, and all its options count. */
    public TransactionOptions propagation(Propagation propagation) {
        return new TransactionOptions(
                rules.with(requireNonNull(propagation, "propagation"), rules.timeout(), rules.rollbackIf()));
    }

    /**
     * Limits the whole call: the wait for a connection, the block and its retries. When the time is up, the running
     * statement is stopped, a coroutine or stage is cancelled, and the call rolls back and throws {@link
     * java.sql.SQLTimeoutException}. A thread is not interrupted.
     *
     * <p>A commit that has begun is left to finish. If the call has not ended one second after the limit, its connection
     * is aborted, which for a commit means {@link CommitUnknownException}, and for a nested call ends the whole transaction.
     *
     * @throws IllegalArgumentException if it is not positive
     */
    public TransactionOptions timeout(Duration timeout) {
        return new TransactionOptions(
                rules.with(rules.propagation(), requireNonNull(timeout, "timeout"), rules.rollbackIf()));
    }

    /**
     * Rolls back if the block's result passes the test, for code that returns its failures. The call still returns that
     * result. In all else it counts as a block that threw. Tests that were set before still apply.
     */
    public TransactionOptions rollbackIf(Predicate<@Nullable Object> isFailure) {
        Predicate<@Nullable Object> earlier = rules.rollbackIf();
        requireNonNull(isFailure, "isFailure");
        return new TransactionOptions(
                rules.with(rules.propagation(), rules.timeout(), earlier == null ? isFailure : earlier.or(isFailure)));
    }

    /** As {@link #rollbackIf}, for a failed Kotlin {@code Result}. One that holds a conflict is retried like the exception. */
    public TransactionOptions rollbackOnFailedResult() {
        return rollbackIf(result -> Rules.failureIn(result) != null);
    }
}
