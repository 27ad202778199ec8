package dev.cistern.container;

import org.jspecify.annotations.Nullable;

/**
 * A lifetime of your own, for {@link Definition#per}: one instance for each tenant, say. The container keeps a scope
 * for each span, until {@link Container#endAsync} is called, the span is over or the container closes. Any thread that asks
 * for one of its objects may call it.
 */
@FunctionalInterface
public interface Lifespan {
    /** One instance for each thread. It suits blocking callers, since futures and coroutines change threads. */
    Lifespan THREAD = new Lifespan() {
        @Override
        public Object current() {
            return Thread.currentThread();
        }

        @Override
        public boolean isOver(Object span) {
            return !((Thread) span).isAlive();
        }

        @Override
        public String toString() {
            return "thread";
        }
    };

    /** What identifies the span of the asking thread, by {@code equals}, or null if it is in none. It must not block. */
    @Nullable
    Object current();

    /** Whether the span can be closed. It is asked from time to time as new spans begin, and must not block. */
    default boolean isOver(Object span) {
        return false;
    }
}
