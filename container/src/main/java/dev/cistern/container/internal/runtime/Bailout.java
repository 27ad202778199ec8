package dev.cistern.container.internal.runtime;

import dev.cistern.container.internal.graph.Node;
import java.util.ArrayDeque;
import java.util.Deque;
import org.jspecify.annotations.Nullable;

/** How far a {@link FastPath} got. It is thrown through the plan's frames, each of which adds itself. */
final class Bailout extends RuntimeException {
    /** @param arguments null from the first that is not made yet */
    @SuppressWarnings("ArrayRecordComponent") // Steps are never compared.
    record Step(Node node, @Nullable Object[] arguments) {}

    private static final long serialVersionUID = 1L;

    /** The outermost first. */
    final transient Deque<Step> frames = new ArrayDeque<>();

    /** Whether the innermost frame's factory has run, and so has returned or thrown. */
    final boolean ran;

    final transient @Nullable Object returned;
    final @Nullable Throwable thrown;

    private Bailout(boolean ran, @Nullable Object returned, @Nullable Throwable thrown) {
        super(null, null, false, false);
        this.ran = ran;
        this.returned = returned;
        this.thrown = thrown;
    }

    static Bailout unmade() {
        return new Bailout(false, null, null);
    }

    static Bailout returned(@Nullable Object instance) {
        return new Bailout(true, instance, null);
    }

    static Bailout through(Throwable thrown, Node node, @Nullable Object[] arguments) {
        Bailout bailout = thrown instanceof Bailout inner ? inner : new Bailout(true, null, thrown);
        bailout.frames.push(new Step(node, arguments));
        return bailout;
    }
}
