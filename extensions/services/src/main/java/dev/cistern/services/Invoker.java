package dev.cistern.services;

import dev.cistern.aop.Operation;
import dev.cistern.container.Interop;
import dev.cistern.container.Scope;
import dev.cistern.container.ScopeOpener;
import dev.cistern.container.ScopeOptions;
import dev.cistern.pool.internal.support.Futures;
import java.lang.reflect.InvocationTargetException;
import java.util.Objects;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.Executor;
import org.jspecify.annotations.Nullable;

/** Runs a call on its service, in a scope that has closed by the time the result is there. */
final class Invoker {
    private static final ScopeOptions OPTIONS = ScopeOptions.DEFAULT.named(Services.SERVICE_CALL);

    private final Executor threads;

    Invoker(Executor threads) {
        this.threads = threads;
    }

    /**
     * Cancelling {@code wanted} cancels a future or suspending method. A plain one runs on, unless it has not begun.
     *
     * @param context the coroutine context for a suspending method, or null for the IO dispatcher
     */
    @SuppressWarnings("NullAway") // It does not infer that a scope's result may be null.
    CompletableFuture<@Nullable Object> run(
            Invocation invocation,
            Request request,
            ScopeOpener parent,
            @Nullable Object context,
            CompletableFuture<?> wanted) {
        ScopeOptions options = OPTIONS.with(Request.class, request);
        Operation operation = invocation.method().operation();
        if (operation.style() == Operation.Style.SUSPENDING) {
            return SuspendingInvoker.run(invocation, parent, options, context, wanted);
        }
        CompletableFuture<@Nullable Object> result = new CompletableFuture<>();
        threads.execute(() -> Futures.forward(
                Futures.of(() -> {
                    if (wanted.isDone()) {
                        throw new CancellationException();
                    }
                    return operation.style() == Operation.Style.PLAIN
                            ? CompletableFuture.completedFuture(
                                    parent.inScope(options, scope -> invoke(invocation, scope)))
                            : runFuture(invocation, parent.openScope(options), wanted);
                }),
                result));
        return result;
    }

    private static CompletableFuture<@Nullable Object> runFuture(
            Invocation invocation, Scope scope, CompletableFuture<?> wanted) {
        CompletableFuture<@Nullable Object> work = Futures.of(() -> {
            @SuppressWarnings("unchecked")
            CompletionStage<@Nullable Object> stage =
                    (CompletionStage<@Nullable Object>) invokeInside(invocation, scope);
            return Futures.cancelledWith(
                    wanted,
                    Objects.requireNonNull(stage, "The method returned no stage.")
                            .toCompletableFuture());
        });
        CompletableFuture<@Nullable Object> completed = work.whenComplete((value, failure) -> {
            if (failure == null) {
                scope.complete();
            } else {
                scope.fail(Futures.unwrapped(failure));
            }
        });
        // The work's own failure comes before a hook's.
        return completed
                .handle((value, failure) -> scope.closeAsync()
                        .exceptionallyCompose(
                                ofHook -> completed.thenCompose(ignored -> CompletableFuture.failedFuture(ofHook))))
                .thenCompose(closed -> closed)
                .thenCompose(closed -> completed);
    }

    /** As in a scope's block, so that a method which resets or closes the container does not wait for itself. */
    private static @Nullable Object invokeInside(Invocation invocation, Scope scope) throws Exception {
        Object entered = Interop.enter(scope);
        try {
            return invoke(invocation, scope);
        } finally {
            Interop.exit(scope, entered);
        }
    }

    private static @Nullable Object invoke(Invocation invocation, Scope scope) throws Exception {
        return call(invocation, scope.get(invocation.method().operation().type()), invocation.arguments());
    }

    @SuppressWarnings("unchecked")
    static <E extends Throwable> @Nullable Object call(
            Invocation invocation, Object service, @Nullable Object[] arguments) throws E, IllegalAccessException {
        try {
            return invocation.method().operation().method().invoke(service, arguments);
        } catch (InvocationTargetException wrapped) {
            throw (E) Objects.requireNonNull(wrapped.getCause());
        }
    }
}
