package dev.cistern.pool;

import dev.cistern.pool.internal.support.Closeables;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** All of a pool's user code, none of which may run under its lock. The factory ignores its argument. */
record Hooks<T>(
        UserCode<Object> factory,
        @Nullable UserCode<T> validate,
        @Nullable Predicate<? super T> validateWhen,
        @Nullable UserCode<T> reset,
        @Nullable Predicate<? super T> resetWhen,
        @Nullable UserCode<T> destroy) {

    boolean needsValidation(T item) {
        return validate != null && matches(validateWhen, item);
    }

    boolean needsReset(T item) {
        return reset != null && matches(resetWhen, item);
    }

    /** Gives the code that disposes of the item, or null if dropping it is enough. */
    @Nullable
    UserCode<T> destroyerOf(T item) {
        if (destroy == null && Closeables.canBeClosed(item)) {
            return UserCode.of(Closeables::close);
        }
        return destroy;
    }

    private boolean matches(@Nullable Predicate<? super T> condition, T item) {
        try {
            return condition == null || condition.test(item);
        } catch (Throwable undecided) {
            // The hook is the authority, and the condition only a short cut.
            return true;
        }
    }
}
