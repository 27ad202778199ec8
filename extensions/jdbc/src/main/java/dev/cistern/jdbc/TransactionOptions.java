package dev.cistern.jdbc;

import dev.cistern.jdbc.internal.tx.Rules;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** How a transaction runs. Options are immutable: each method returns new ones. */
public final class TransactionOptions {
    /** The data source's isolation and read-only setting, and no retry. */
    public static final TransactionOptions DEFAULT = new TransactionOptions(null, false, 0);

    final Rules rules;

    TransactionOptions(@Nullable Isolation isolation, boolean readOnly, int retries) {
        rules = new Rules(isolation, readOnly, retries);
    }

    /** Sets the isolation. A nested call fails if it asks for a stricter one than its transaction has. */
    public TransactionOptions isolation(Isolation level) {
        return new TransactionOptions(Objects.requireNonNull(level, "level"), rules.readOnly(), rules.retries());
    }

    /** Makes the transaction read-only, as far as the driver enforces that. A nested call ignores it. */
    public TransactionOptions readOnly() {
        return new TransactionOptions(rules.isolation(), true, rules.retries());
    }

    /**
     * Runs the block again, at most this many times, after a serialization failure or a deadlock (SQLState 40001 or
     * 40P01). The block must be safe to repeat. A nested call leaves retrying to the outermost.
     */
    public TransactionOptions retries(int count) {
        return new TransactionOptions(rules.isolation(), rules.readOnly(), count);
    }
}
