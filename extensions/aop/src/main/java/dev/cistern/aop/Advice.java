package dev.cistern.aop;

import dev.cistern.pool.Hook;
import java.util.Objects;
import java.util.concurrent.CompletionStage;
import org.jspecify.annotations.Nullable;

/**
 * Code that runs around calls. One advice serves plain, future and suspending methods: it sees every result as a stage, which
 * completes when the method really has. It is called from any thread, and must not block unless the call's {@linkplain
 * Operation#style style} is plain.
 */
@FunctionalInterface
public interface Advice {
    /**
     * Gives the call's result, usually from {@link Call#proceed}. What this throws, or its stage fails with, reaches the
     * caller unchanged.
     */
    CompletionStage<?> around(Call call) throws Throwable;

    /**
     * The advice to use for one method of one object. It is asked as that object is made, so it can read annotations once,
     * and by throwing refuse a method before anybody calls it.
     */
    default Advice prepare(Operation operation) {
        return this;
    }

    /** Advice that runs before the method, which is not called if the hook throws. */
    static Advice before(Hook<Call> hook) {
        Objects.requireNonNull(hook, "hook");
        return call -> {
            hook.accept(call);
            return call.proceed();
        };
    }

    /** Advice that is shown the result once the method has succeeded. If the observer throws, so does the call. */
    static Advice after(Observer<@Nullable Object> observer) {
        Objects.requireNonNull(observer, "observer");
        return call -> call.proceed()
                .thenCompose(result -> Stages.of(() -> {
                    observer.observe(call, result);
                    return result;
                }));
    }

    /** Advice that is shown a failure or cancellation, which then goes on, with the observer's own suppressed under it. */
    static Advice onError(Observer<Throwable> observer) {
        Objects.requireNonNull(observer, "observer");
        return call -> Stages.recover(call.proceed(), failure -> {
            try {
                observer.observe(call, failure);
            } catch (Exception own) {
                if (own != failure) {
                    failure.addSuppressed(own);
                }
            }
            throw failure;
        });
    }

    /**
     * An object of an interface whose every call this advice answers, on its caller's thread. There is no method behind it,
     * so proceeding fails with an {@link UnsupportedOperationException}. The object holds nothing that needs closing.
     *
     * @throws IllegalArgumentException if the type is not an interface
     */
    default <T> T implement(Class<T> type) {
        return type.cast(new Dispatcher(type, this).proxy);
    }

    /** Is told how a call ended, on the thread that ends it. It must not block unless the method is plain. */
    @FunctionalInterface
    interface Observer<T extends @Nullable Object> {
        /** Takes the result, which is null for {@code void}, or the failure. */
        void observe(Call call, T outcome) throws Exception;
    }
}
