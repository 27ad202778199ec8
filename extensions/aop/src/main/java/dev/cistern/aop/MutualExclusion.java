package dev.cistern.aop;

import dev.cistern.container.Bindings;
import java.util.IdentityHashMap;
import java.util.LinkedHashSet;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.ForkJoinPool;
import org.jspecify.annotations.Nullable;

/**
 * Lets one call at a time into each object, in the order of arrival, until that call has really completed. A waiting future or
 * coroutine holds no thread, and leaves the queue if it is cancelled. A future method that has had to wait begins on the common
 * pool, and one that has begun is not cancelled. It is safe for any thread.
 *
 * <p>A plain method may be entered again from a plain one, and a suspending method from a suspending one of the same job. Any
 * other nested call waits for itself.
 */
public final class MutualExclusion implements Advice {
    /** Applies this to what is {@link Exclusive}, with order -200. */
    public static final Bindings BINDINGS = binder -> {
        binder.single(MutualExclusion.class).from(MutualExclusion::new);
        binder.include(MutualExclusion.ASPECT);
    };

    private static final Aspect ASPECT = Aspect.on(Pointcut.annotated(Exclusive.class))
            .around(MutualExclusion.class)
            .order(-200);

    private static final class Turn {
        final CompletableFuture<Turn> due = new CompletableFuture<>();

        /** Null unless the method is plain. */
        final @Nullable Thread blocked;

        Turn(Call call) {
            blocked = call.caller == BlockedCaller.INSTANCE ? Thread.currentThread() : null;
        }
    }

    /** For each object that is in use, the call inside and then those that wait. Guarded by itself. */
    private final IdentityHashMap<Object, Set<Turn>> queues = new IdentityHashMap<>();

    /** Each instance has locks of its own. */
    public MutualExclusion() {}

    @Override
    public CompletionStage<?> around(Call call) {
        Turn turn = new Turn(call);
        boolean first;
        boolean inside;
        synchronized (queues) {
            Set<Turn> queue = queues.computeIfAbsent(call.target(), unused -> new LinkedHashSet<>());
            first = queue.isEmpty();
            inside = !first && isInside(queue.iterator().next(), turn, call);
            if (!inside) {
                queue.add(turn);
            }
        }
        if (inside) {
            return call.proceed();
        }
        CompletionStage<?> result = first
                ? call.caller.proceedHolding(turn, call)
                : call.await(turn.due).thenCompose(due -> call.caller.proceedHolding(turn, call));
        return result.whenComplete((value, failure) -> leave(turn, call.target()));
    }

    private static boolean isInside(Turn holder, Turn turn, Call call) {
        return turn.blocked != null ? turn.blocked == holder.blocked : call.caller.holds(holder);
    }

    private void leave(Turn turn, Object target) {
        Turn next;
        synchronized (queues) {
            Set<Turn> queue = Objects.requireNonNull(queues.get(target));
            boolean wasFirst = queue.iterator().next() == turn;
            queue.remove(turn);
            if (queue.isEmpty()) {
                queues.remove(target);
            }
            next = wasFirst && !queue.isEmpty() ? queue.iterator().next() : null;
        }
        if (next == null) {
            return;
        }
        if (next.blocked != null) {
            next.due.complete(next);
        } else {
            // The next call would otherwise run inside this one, and a long queue would overflow the stack.
            // Not completeAsync, which on two cores starts a thread for each call.
            ForkJoinPool.commonPool().execute(() -> next.due.complete(next));
        }
    }
}
