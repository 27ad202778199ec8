package dev.cistern.aop;

import java.lang.reflect.InvocationHandler;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/**
 * One method of one object, and its advice with the outermost first.
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared, and an array is faster to walk.
record AdvisedMethod(
        Object target, boolean mayReturnProxy, InvocationHandler invoker, Operation operation, Advice[] advice) {
    /** Calls the target as the JVM does: a suspending method's last argument is its continuation. */
    @Nullable
    Object invoke(@Nullable Object[] arguments) throws Throwable {
        return invoker.invoke(target, null, arguments);
    }

    CompletableFuture<@Nullable Object> begin(Caller caller, @Nullable Object[] arguments) {
        return Call.advise(caller, this, arguments, 0);
    }
}
