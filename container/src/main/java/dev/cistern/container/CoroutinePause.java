package dev.cistern.container;

import dev.cistern.container.internal.runtime.Suspension;
import org.jspecify.annotations.Nullable;

/** A suspension as the DSL sees it. It stands here because only this package can extend {@link Interop.Pause}. */
final class CoroutinePause extends Interop.Pause {
    private final Suspension suspension;

    private CoroutinePause(Suspension suspension) {
        this.suspension = suspension;
    }

    /** A task's result as it is, or its suspension as a pause. */
    static Object of(Object step) {
        return step instanceof Suspension suspension ? new CoroutinePause(suspension) : step;
    }

    @Override
    public Interop.@Nullable Suspending code() {
        return suspension.code;
    }

    @Override
    public Resolver resolver() {
        return suspension.resolver;
    }

    @Override
    public Object[] arguments() {
        return suspension.arguments;
    }

    @Override
    public void whenReady(Runnable listener) {
        suspension.whenReady(listener);
    }

    @Override
    public Object resume(@Nullable Object value, @Nullable Throwable failure) {
        return of(suspension.resume(value, failure));
    }

    @Override
    public void abandon() {
        suspension.abandon();
    }
}
