package dev.cistern.aop;

import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/**
 * One method of one object, and its advice with the outermost first.
 *
 * @param entry the declaration by which the target is called
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared, and an array is faster to walk.
record AdvisedMethod(Object target, Method entry, Operation operation, Advice[] advice) {
    /** Calls the target as the JVM does: a suspending method's last argument is its continuation. */
    @Nullable
    Object invoke(@Nullable Object[] arguments) throws Throwable {
        try {
            return entry.invoke(target, arguments);
        } catch (InvocationTargetException wrapped) {
            throw Objects.requireNonNull(wrapped.getCause());
        }
    }

    CompletableFuture<@Nullable Object> begin(Caller caller, @Nullable Object[] arguments) {
        return new Call(caller, this, arguments, 0).proceedFor(caller, arguments);
    }
}
