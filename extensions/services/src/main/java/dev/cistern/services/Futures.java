package dev.cistern.services;

import java.util.List;
import java.util.Objects;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.Future;
import java.util.concurrent.ThreadFactory;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** What futures lack. */
final class Futures {
    private Futures() {}

    /** The stage that the code gives, or its failure as one. */
    static <T extends @Nullable Object> CompletableFuture<T> of(Callable<? extends CompletionStage<T>> code) {
        try {
            return code.call().toCompletableFuture();
        } catch (Throwable thrown) {
            return CompletableFuture.failedFuture(thrown);
        }
    }

    static Throwable unwrapped(Throwable failure) {
        return failure instanceof CompletionException
                ? Objects.requireNonNullElse(failure.getCause(), failure)
                : failure;
    }

    static <T extends @Nullable Object> void forward(CompletionStage<? extends T> from, CompletableFuture<T> to) {
        from.whenComplete((value, failure) -> {
            if (failure == null) {
                to.complete(value);
            } else {
                to.completeExceptionally(unwrapped(failure));
            }
        });
    }

    /** Cancels the work if whoever wants it has ended first. */
    static <F extends Future<?>> F cancelledWith(CompletableFuture<?> wanting, F work) {
        wanting.whenComplete((value, failure) -> {
            if (!work.isDone()) {
                work.cancel(false);
            }
        });
        return work;
    }

    static CompletableFuture<Response> through(
            List<Interceptor> interceptors, Request request, Function<Request, CompletionStage<Response>> last) {
        return of(() -> interceptors.isEmpty()
                ? last.apply(request)
                : interceptors
                        .get(0)
                        .intercept(request, next -> through(interceptors.subList(1, interceptors.size()), next, last)));
    }

    /** Threads that never keep the JVM alive, and carry no thread-local value from one caller to the next. */
    static ThreadFactory daemons(String name) {
        return task -> {
            Thread thread = new Thread(null, task, name, 0, false);
            thread.setDaemon(true);
            // Newer JDKs drop it along with the thread locals.
            thread.setContextClassLoader(Thread.currentThread().getContextClassLoader());
            return thread;
        };
    }
}
