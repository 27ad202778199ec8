package dev.cistern.container;

import dev.cistern.pool.Hook;
import java.util.Objects;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * A user's factory or hook, with what the container must know to choose a thread for it.
 *
 * @param function what {@code plain} calls, if that takes its arguments one by one
 */
record Code(
        Style style,
        @Nullable Plain plain,
        Interop.@Nullable Suspending suspending,
        @Nullable Object function) {
    static final Object[] NO_ARGUMENTS = {};

    enum Style {
        /** Takes only its arguments, and is trusted not to wait for the container. */
        CONSTRUCTOR,
        /** May block. */
        BLOCKING,
        /** May block, and returns a {@code CompletionStage} of the result. */
        ASYNC,
        SUSPENDING
    }

    interface Plain {
        @Nullable
        Object call(Resolver resolver, Object[] arguments) throws Exception;
    }

    static Code of(Style style, Plain plain) {
        return new Code(style, plain, null, null);
    }

    static Code of(Interop.Suspending suspending) {
        return new Code(Style.SUSPENDING, null, suspending, null);
    }

    /** A factory whose one argument is whoever asked for it. */
    static Code forAsker(Function<? super Requester, ?> make) {
        return of(Style.CONSTRUCTOR, (resolver, asker) -> make.apply((Requester) asker[0]));
    }

    /** A hook as a factory that hands on the instance it was given. */
    @SuppressWarnings("unchecked")
    static <T> Code handingOn(Hook<T> hook) {
        Objects.requireNonNull(hook, "hook");
        return of(Style.BLOCKING, (resolver, instance) -> {
            hook.accept((T) instance[0]);
            return instance[0];
        });
    }

    /** Whether it can wait without holding a thread, and so overlap with others. */
    boolean overlaps() {
        return style == Style.ASYNC || style == Style.SUSPENDING;
    }
}
