package dev.cistern.container.internal.runtime;

import dev.cistern.container.internal.declare.UserCode;
import dev.cistern.pool.internal.support.ThreadContext;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Knows which of a container's factories, hooks or scopes each thread is inside. That is how a cycle is seen when code
 * asks the container directly, and how closing avoids waiting for its own caller. It also keeps the thread's {@link
 * ThreadContext} up to date, by which transactions follow scopes.
 */
public final class CurrentCaller {
    // The requester and the thread's context. It is an array of Object, so that a thread which outlives the container
    // keeps none of its classes.
    @SuppressWarnings("ThreadLocalUsage")
    private final ThreadLocal<@Nullable Object[]> cells = new ThreadLocal<>() {
        @Override
        protected @Nullable Object[] initialValue() {
            return new Object[] {null, ThreadContext.slots()};
        }
    };

    @Nullable
    AbstractResolver current() {
        return (AbstractResolver) cells.get()[0];
    }

    /** What a thread was running before it entered some code. */
    public static final class Entered {
        private final @Nullable Object[] cell;
        private final @Nullable Object[] context;
        private final @Nullable Object asker;
        private final @Nullable Object scope;
        private @Nullable Object hidden;

        private Entered(@Nullable Object[] cell) {
            this.cell = cell;
            context = (Object[]) Objects.requireNonNull(cell[1]);
            asker = cell[0];
            scope = context[ThreadContext.SCOPE];
        }

        /** Mostly the thread is in that scope already, and storing into a long-lived array costs a memory fence. */
        private void moveTo(@Nullable Object workScope) {
            if (context[ThreadContext.SCOPE] != workScope) {
                context[ThreadContext.SCOPE] = workScope;
            }
        }

        /** Must be called on the thread that entered. */
        public void exit() {
            cell[0] = asker;
            moveTo(scope);
            if (hidden != null) {
                context[ThreadContext.TRANSACTIONS] = hidden;
            }
        }
    }

    /** Marks this thread as running the requester's code, until it exits. */
    public Entered enter(AbstractResolver as) {
        Entered entered = new Entered(cells.get());
        entered.cell[0] = as;
        DefaultScope scope = as.scope();
        if (as.isApartFromCaller()) {
            entered.hidden = entered.context[ThreadContext.TRANSACTIONS];
            entered.context[ThreadContext.TRANSACTIONS] = null;
            entered.moveTo(null);
        } else if (scope != null && scope.endSpan == null) {
            entered.moveTo(scope);
        }
        return entered;
    }

    /** As {@link #enter}, for a scope's block. A factory that runs the block still waits for whatever it asks for. */
    Entered enterBlock(DefaultScope scope) {
        Entered entered = enter(scope);
        if (entered.asker instanceof Frame factory && factory.isActive()) {
            entered.cell[0] = factory;
        }
        return entered;
    }

    /** Whether this thread runs a factory or an object's job, whose requests must be recorded. */
    boolean isInFactoryOrJob() {
        Object running = cells.get()[0];
        return running instanceof Frame || running instanceof JobResolver;
    }

    @Nullable
    Object call(UserCode.Plain code, AbstractResolver as, Object[] arguments) throws Exception {
        @Nullable Object[] cell = cells.get();
        Object scope = ((Object[]) Objects.requireNonNull(cell[1]))[ThreadContext.SCOPE];
        if (scope != as.scope() || as.isApartFromCaller()) {
            Entered entered = enter(as);
            try {
                return code.body.call(as, arguments);
            } finally {
                entered.exit();
            }
        }
        // The thread is in the right scope already, as it mostly is.
        Object before = cell[0];
        cell[0] = as;
        try {
            return code.body.call(as, arguments);
        } finally {
            cell[0] = before;
        }
    }
}
