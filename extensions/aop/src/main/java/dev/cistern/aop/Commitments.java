package dev.cistern.aop;

import java.util.ArrayList;
import java.util.List;
import java.util.function.BooleanSupplier;

/** The work of one future call that cancelling cannot always take back, such as a transaction that is committing. */
final class Commitments {
    // Guarded by this.
    private final List<BooleanSupplier> withdrawals = new ArrayList<>(0);
    private boolean withdrawn;

    /**
     * Returns false if the call is already withdrawn, and the work must not take effect.
     *
     * @param withdrawal tries to take the work back, and says whether it is sure to have no effect
     */
    synchronized boolean add(BooleanSupplier withdrawal) {
        withdrawals.add(withdrawal);
        return !withdrawn;
    }

    /** Whether the caller may be told that the call was cancelled. */
    boolean withdraw() {
        for (int next = 0; ; next++) {
            BooleanSupplier withdrawal;
            synchronized (this) {
                if (withdrawn || next == withdrawals.size()) {
                    withdrawn = true;
                    return true;
                }
                withdrawal = withdrawals.get(next);
            }
            if (!withdrawal.getAsBoolean()) {
                return false;
            }
        }
    }
}
