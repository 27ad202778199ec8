package dev.cistern.aop;

import dev.cistern.container.Binder;
import dev.cistern.container.Bindings;
import dev.cistern.container.Key;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletionStage;
import org.jspecify.annotations.Nullable;

/**
 * A registry's exception handlers. They serve its background jobs and listeners, and as an advice the methods of any aspect.
 * A cancellation or interrupt is no failure, and reaches no handler. It is safe for any thread.
 */
public final class ExceptionHandlers implements Advice {
    private static final Key<ExceptionHandler<?>> HANDLER = new Key<>() {};
    private static final Key<Class<?>> TYPE = new Key<>() {};
    private static final Key<Map<Class<?>, ExceptionHandler<?>>> ALL = new Key<>() {};

    /** Binds this with no handler. Each {@code on} includes it. */
    public static final Bindings BINDINGS = binder -> {
        binder.mapOf(TYPE, HANDLER);
        binder.single(ExceptionHandlers.class).from(ExceptionHandlers::new, ALL);
        binder.defaults(ExceptionHandlers.FOR_JOBS);
    };

    private static final Bindings FOR_JOBS = binder -> binder.single(Thread.UncaughtExceptionHandler.class)
            .from(handlers -> handlers::jobFailed, ExceptionHandlers.class);

    private final Map<Class<?>, ExceptionHandler<?>> byType;

    private ExceptionHandlers(Map<Class<?>, ExceptionHandler<?>> byType) {
        this.byType = byType;
    }

    /** Declares the handler of a type, which can have only one. The handler stays the caller's. */
    public static <E extends Throwable> Bindings on(Class<E> type, ExceptionHandler<? super E> handler) {
        Key<ExceptionHandler<?>> key = HANDLER.named(type);
        Objects.requireNonNull(handler, "handler");
        String site = CallSite.here();
        return binder -> {
            binder.declaredAt(site).provide(key, handler);
            declare(binder.declaredAt(site), type, key);
        };
    }

    /** As {@link #on(Class, Key)}. */
    public static <E extends Throwable> Bindings on(
            Class<E> type, Class<? extends ExceptionHandler<? super E>> handler) {
        return on(type, Key.of(handler));
    }

    /** Declares that the handler of a type is the singleton bound to this key. */
    public static <E extends Throwable> Bindings on(Class<E> type, Key<? extends ExceptionHandler<? super E>> handler) {
        Objects.requireNonNull(type, "type");
        String site = CallSite.here();
        return binder -> declare(binder.declaredAt(site), type, handler);
    }

    private static void declare(Binder binder, Class<?> type, Key<? extends ExceptionHandler<?>> handler) {
        binder.include(BINDINGS);
        binder.mapOf(TYPE, HANDLER).put(type, handler, 0);
    }

    /**
     * Offers a failure to its handlers, the most specific first, and returns the result of the one that recovers. They
     * run on this thread.
     *
     * @throws Throwable what a handler translated it to, which is not offered again, or else the failure itself
     */
    @SuppressWarnings("unchecked")
    public @Nullable Object handle(Throwable failure, Object source) throws Throwable {
        if (failure instanceof CancellationException || failure instanceof InterruptedException) {
            throw failure;
        }
        for (Class<?> type = failure.getClass(); type != null; type = type.getSuperclass()) {
            ExceptionHandler<Throwable> handler = (ExceptionHandler<Throwable>) byType.get(type);
            try {
                if (handler != null) {
                    return handler.handle(failure, source);
                }
            } catch (Throwable thrown) {
                if (thrown != failure) {
                    throw thrown;
                }
            }
        }
        throw failure;
    }

    @Override
    public CompletionStage<?> around(Call call) {
        return Stages.recover(call.proceed(), failure -> handle(failure, call));
    }

    private void jobFailed(Thread thread, Throwable failure) {
        try {
            handle(failure, thread);
        } catch (Throwable left) {
            System.getLogger("dev.cistern.aop").log(System.Logger.Level.ERROR, "A background job failed.", left);
        }
    }
}
