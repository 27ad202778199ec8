package dev.cistern.container.internal.runtime;

import com.google.errorprone.annotations.concurrent.GuardedBy;
import dev.cistern.container.Interop;
import dev.cistern.pool.internal.support.TaskRunner;
import dev.cistern.pool.internal.support.ThreadRunner;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.concurrent.RejectedExecutionException;
import org.jspecify.annotations.Nullable;

/** Where a container's own work runs: on its user's executor or its own threads, now or after a time. */
public final class Tasks {
    private static final int DEEPEST_NESTING = 32;
    private static final Duration LINGER = Duration.ofSeconds(30);

    public final @Nullable Executor given;

    /** Has a thread for every task, so one that blocks cannot starve what it waits for. */
    final TaskRunner own;

    @SuppressWarnings("ThreadLocalUsage")
    private final ThreadLocal<int @Nullable []> nesting = new ThreadLocal<>();

    private final Duration closeTimeout;

    @GuardedBy("this")
    private @Nullable HookThreads scopeHooks;

    Tasks(@Nullable Executor given, @Nullable TaskRunner runner, Duration closeTimeout) {
        this.closeTimeout = closeTimeout;
        this.given = given;
        own = runner != null ? runner : new ThreadRunner("cistern-container", LINGER);
    }

    /** Where the hooks of scopes run that the container closes itself. */
    synchronized HookThreads scopeHooks() {
        if (scopeHooks == null) {
            scopeHooks = new HookThreads(own, closeTimeout);
        }
        return scopeHooks;
    }

    /** Where singletons and pooled items are constructed. */
    Executor maker() {
        return given == null ? own : guarded(given);
    }

    /** A user's executor, which never refuses a task or overflows the stack. */
    Executor guarded(Executor executor) {
        return task -> {
            int[] depth = nesting.get();
            if (depth == null) {
                depth = new int[1];
                nesting.set(depth);
            }
            try {
                // An executor may run its task on the spot, and a long chain of dependents would then fill the stack.
                (++depth[0] > DEEPEST_NESTING ? own : executor).execute(task);
            } catch (RejectedExecutionException refused) {
                own.execute(task);
            } finally {
                depth[0]--;
            }
        };
    }

    /** Completes with true when the future does, or with false after the limit. */
    CompletableFuture<Boolean> within(@Nullable CompletableFuture<?> future, Duration limit, boolean hostTime) {
        if (future == null || future.isDone()) {
            return CompletableFuture.completedFuture(true);
        }
        CompletableFuture<Boolean> inTime = new CompletableFuture<>();
        Runnable expire = () -> inTime.complete(false);
        Runnable stopTimer = hostTime && given instanceof Interop.Host host
                ? host.schedule(expire, limit)
                : own.schedule(expire, limit.toNanos());
        future.whenComplete((value, failure) -> {
            inTime.complete(true);
            stopTimer.run();
        });
        return inTime;
    }
}
