package dev.cistern.aop;

import dev.cistern.container.Bindings;
import java.util.IdentityHashMap;
import java.util.LinkedHashSet;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import org.jspecify.annotations.Nullable;

/**
 * Lets one call at a time into each object, in the order of arrival, until that call has really completed. A waiting future or
 * coroutine holds no thread, and leaves the queue if it is cancelled. A thread or coroutine that is inside may enter again.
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
        final Object caller;

        Turn(Object caller) {
            this.caller = caller;
        }
    }

    /** For each object that is in use, the call inside and then those that wait. Guarded by itself. */
    private final IdentityHashMap<Object, Set<Turn>> queues = new IdentityHashMap<>();

    /** Each instance has locks of its own. */
    public MutualExclusion() {}

    @Override
    public CompletionStage<?> around(Call call) {
        Turn turn = new Turn(call.caller.identity());
        boolean first;
        synchronized (queues) {
            Set<Turn> queue = queues.computeIfAbsent(call.target(), unused -> new LinkedHashSet<>());
            first = queue.isEmpty();
            if (first || queue.iterator().next().caller != turn.caller) {
                queue.add(turn);
            } else {
                turn = null;
            }
        }
        return turn == null ? call.proceed() : take(turn, first, call);
    }

    private CompletionStage<?> take(Turn turn, boolean first, Call call) {
        CompletionStage<?> result = first ? proceed(call) : call.await(turn.due).thenCompose(due -> proceed(call));
        return result.whenComplete((value, failure) -> leave(turn, call.target()));
    }

    /** Cancelling a future ends it without stopping its work, so the lock would be freed too soon. */
    private static CompletionStage<@Nullable Object> proceed(Call call) {
        return call.caller instanceof FutureCaller caller ? call.proceedFor(caller.detached()) : call.proceed();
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
        if (next.caller instanceof Thread) {
            next.due.complete(next);
        } else {
            // The next call would otherwise run inside this one, and a long queue would overflow the stack.
            next.due.completeAsync(() -> next);
        }
    }
}
