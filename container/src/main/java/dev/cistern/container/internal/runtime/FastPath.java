package dev.cistern.container.internal.runtime;

import dev.cistern.container.internal.declare.BindingKind;
import dev.cistern.container.internal.declare.UserCode;
import dev.cistern.container.internal.graph.Node;
import java.lang.invoke.MethodHandle;
import org.jspecify.annotations.Nullable;

/**
 * A shortcut for the commonest request: a tree of factory objects that are made by plain constructors from each other and
 * from singletons, and that need no closing. It calls the constructors and nothing else, which is several times faster
 * than a {@link Request}. It has no rules of its own: at anything else it throws a {@link Bailout}, and a request goes
 * on from that very point.
 *
 * <p>It walks its tree until it has been asked for often, and then has {@link FastPathCompiler} compile it.
 */
final class FastPath {
    /** Deeper trees are left to a request, which needs no thread stack. */
    private static final int HIGHEST = 32;

    /** The first compilation in a JVM takes some tens of milliseconds, which a short program should not pay. */
    private static final int RUNS_BEFORE_COMPILING = 10_000;

    final Node node;

    /** Null for a singleton, which is only read. */
    final UserCode.@Nullable Body code;

    final FastPath[] parts;
    private final int height;

    // Threads may race on these two. Then some runs go uncounted, or it is compiled twice.
    private int runs;

    @Nullable
    MethodHandle compiled;

    private FastPath(Node node, UserCode.@Nullable Body code, FastPath... parts) {
        this.node = node;
        this.code = code;
        this.parts = parts;
        int highest = 0;
        for (FastPath part : parts) {
            highest = Math.max(highest, part.height);
        }
        this.height = highest + 1;
    }

    /** Null unless the node, and all that it needs, suits. */
    static @Nullable FastPath of(Node node, Blueprint ofDependencies) {
        if (node.kind != BindingKind.FACTORY
                || !(node.factory instanceof UserCode.Constructor code)
                || node.onClose != null
                || node.forAsker
                || node.wraps
                || node.mayBeAbsent
                || node.prerequisites > 0
                || AutoCloseable.class.isAssignableFrom(node.key.rawType())) {
            return null;
        }
        FastPath[] parts = new FastPath[node.dependencies.length];
        for (int i = 0; i < parts.length; i++) {
            Node needed = node.dependencies[i];
            if (needed.isPlaceholder()) {
                return null;
            }
            FastPath part = needed.kind.isContainerWide()
                    ? new FastPath(needed, null)
                    : needed.index < 0 ? of(needed, ofDependencies) : ofDependencies.fastPathOf(needed);
            if (part == null || part.height == HIGHEST) {
                return null;
            }
            parts[i] = part;
        }
        return new FastPath(node, code.body, parts);
    }

    Object build(DefaultContainer container) {
        MethodHandle handle = compiled;
        if (handle == null) {
            if (++runs < RUNS_BEFORE_COMPILING) {
                return walk(container);
            }
            handle = FastPathCompiler.compile(this);
        }
        try {
            return handle.invokeExact(container);
        } catch (Throwable thrown) {
            throw Failures.rethrow(thrown);
        }
    }

    Object walk(DefaultContainer container) {
        if (code == null) {
            return read(node, container);
        }
        Object[] arguments = new Object[parts.length];
        try {
            for (int i = 0; i < arguments.length; i++) {
                arguments[i] = parts[i].walk(container);
            }
            return plain(node, code.call(container, arguments));
        } catch (Throwable thrown) {
            throw Bailout.through(thrown, node, arguments);
        }
    }

    static Object read(Node singleton, DefaultContainer container) {
        Object made = container.home(singleton).store.made(singleton);
        if (made == null) {
            throw Bailout.unmade();
        }
        return made;
    }

    static Object plain(Node node, @Nullable Object instance) {
        if (instance == null || node.isCloseable(instance)) {
            throw Bailout.returned(instance);
        }
        return instance;
    }
}
