package dev.cistern.jdbc.internal.tx;

import dev.cistern.jdbc.internal.Log;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;

/** What waits for the end of one transaction. Its monitor guards it, and is not held while any of that runs. */
final class Hooks {
    private record Hook(Level level, Transaction.Ending dueOn, Runnable action) {}

    private final Transactions source;
    private final List<Hook> hooks = new ArrayList<>();
    private final Map<Object, TransactionObserver> observers = new LinkedHashMap<>();

    Hooks(Transactions source) {
        this.source = source;
    }

    synchronized void add(Level level, Transaction.Ending dueOn, Runnable action) {
        hooks.add(new Hook(level, dueOn, action));
    }

    synchronized TransactionObserver observer(Object key, Supplier<? extends TransactionObserver> make) {
        return observers.computeIfAbsent(key, unused -> make.get());
    }

    synchronized int count() {
        return hooks.size();
    }

    /** Drops those that were added since there were so many. */
    synchronized void keepFirst(int count) {
        hooks.subList(Math.min(count, hooks.size()), hooks.size()).clear();
    }

    void partlyUndone() {
        observers().forEach(TransactionObserver::partlyUndone);
    }

    void tellObservers(Transaction.Ending ending) {
        for (TransactionObserver observer : observers()) {
            run(() -> observer.ended(ending), ending);
        }
    }

    void runHooks(Transaction.Ending ending) {
        for (Hook hook : hooks()) {
            if (hook.dueOn == ending && !hook.level.isUndone()) {
                run(hook.action, ending);
            }
        }
    }

    /** Outside any transaction of the data source. A failure is only logged, since the outcome is settled. */
    private void run(Runnable action, Transaction.Ending ending) {
        Frame before = Frame.swap(new Frame(source, null, null, Place.ofThread()));
        try {
            action.run();
        } catch (Throwable failure) {
            Log.error(
                    ending == Transaction.Ending.COMMITTED
                            ? "A hook failed after a commit. The transaction stays committed."
                            : "A hook failed after a transaction that did not commit.",
                    failure);
        } finally {
            Frame.swap(before);
        }
    }

    private synchronized List<Hook> hooks() {
        return List.copyOf(hooks);
    }

    private synchronized List<TransactionObserver> observers() {
        return List.copyOf(observers.values());
    }
}
