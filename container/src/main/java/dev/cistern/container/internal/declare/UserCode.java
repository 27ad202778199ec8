package dev.cistern.container.internal.declare;

import dev.cistern.container.Interop;
import dev.cistern.container.Resolver;
import dev.cistern.pool.Hook;
import java.util.Objects;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** A user's factory or hook. Its class tells the container which thread may run it. */
public abstract sealed class UserCode {
    public static final Object[] NO_ARGUMENTS = {};

    /** Is kept and passed on in place of the instance of a binding whose factory gave null. No user sees it. */
    public static final Object ABSENT = new Object();

    /** What plain code does. */
    public interface Body {
        @Nullable
        Object call(Resolver resolver, Object[] arguments) throws Exception;
    }

    /** Code that a thread calls. */
    public abstract static sealed class Plain extends UserCode {
        public final Body body;

        Plain(Body body) {
            this.body = body;
        }
    }

    /** Takes only its arguments, and is trusted not to wait for the container. */
    public static final class Constructor extends Plain {
        public Constructor(Body body) {
            super(body);
        }
    }

    /** May block. */
    public static final class Blocking extends Plain {
        public Blocking(Body body) {
            super(body);
        }
    }

    /** May block, and returns a {@code CompletionStage} of the result. */
    public static final class Async extends Plain {
        public Async(Body body) {
            super(body);
        }
    }

    /** Runs in a coroutine. */
    public static final class Suspending extends UserCode {
        public final Interop.Suspending launcher;

        public Suspending(Interop.Suspending launcher) {
            this.launcher = launcher;
        }
    }

    /** A factory whose one argument is the resolver of whoever asked for it. */
    public static UserCode forAsker(Function<Resolver, ?> make) {
        return new Constructor((resolver, asker) -> make.apply((Resolver) asker[0]));
    }

    /** A hook as a factory that hands on the instance it was given. */
    @SuppressWarnings("unchecked")
    public static <T> UserCode handingOn(Hook<T> hook) {
        Objects.requireNonNull(hook, "hook");
        return new Blocking((resolver, instance) -> {
            hook.accept((T) instance[0]);
            return instance[0];
        });
    }

    /** Whether it can wait without holding a thread, and so overlap with others. */
    public final boolean overlaps() {
        return this instanceof Async || this instanceof Suspending;
    }
}
