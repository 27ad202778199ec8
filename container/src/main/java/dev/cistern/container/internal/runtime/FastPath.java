package dev.cistern.container.internal.runtime;

import dev.cistern.container.Functions;
import dev.cistern.container.internal.declare.BindingKind;
import dev.cistern.container.internal.declare.UserCode;
import dev.cistern.container.internal.graph.Node;
import org.jspecify.annotations.Nullable;

/**
 * A shortcut for the commonest request: a tree of factory objects that are made by plain constructors from each other and
 * from singletons, and that need no closing. It calls the constructors and nothing else, which is several times faster
 * than a {@link Request}. It has no rules of its own: at anything else it throws a {@link Bailout}, and a resolution goes
 * on from that very point.
 */
abstract class FastPath {
    /** Deeper trees are left to a resolution, which needs no thread stack. */
    private static final int HIGHEST = 32;

    final Node node;
    private final int height;

    private FastPath(Node node, FastPath... parts) {
        this.node = node;
        int highest = 0;
        for (FastPath part : parts) {
            highest = Math.max(highest, part.height);
        }
        this.height = highest + 1;
    }

    abstract Object build(DefaultContainer container);

    /** Null unless the node, and all that it needs, suits. */
    @SuppressWarnings("unchecked")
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
                    ? new Shared(needed)
                    : needed.index < 0 ? of(needed, ofDependencies) : ofDependencies.fastPathOf(needed);
            if (part == null || part.height == HIGHEST) {
                return null;
            }
            parts[i] = part;
        }
        Object function = code.function;
        if (function != null && parts.length == 1) {
            return new OfOne(node, (Functions.Of1<Object, ?>) function, parts[0]);
        }
        if (function != null && parts.length == 2) {
            return new OfTwo(node, (Functions.Of2<Object, Object, ?>) function, parts[0], parts[1]);
        }
        return new OfAny(node, code.body, parts);
    }

    /** As {@link #build}, for a part. Singletons are the commonest parts, and this spares them a virtual call. */
    final Object get(DefaultContainer container) {
        return this instanceof Shared shared ? shared.build(container) : build(container);
    }

    final Object plain(@Nullable Object instance) {
        if (instance == null || node.isCloseable(instance)) {
            throw Bailout.returned(instance);
        }
        return instance;
    }

    private static final class Shared extends FastPath {
        Shared(Node node) {
            super(node);
        }

        @Override
        Object build(DefaultContainer container) {
            Object made = container.home(node).store.made(node);
            if (made == null) {
                throw Bailout.unmade();
            }
            return made;
        }
    }

    private static final class OfOne extends FastPath {
        private final Functions.Of1<Object, ?> function;
        private final FastPath part;

        OfOne(Node node, Functions.Of1<Object, ?> function, FastPath part) {
            super(node, part);
            this.function = function;
            this.part = part;
        }

        @Override
        Object build(DefaultContainer container) {
            Object a = null;
            try {
                a = part.get(container);
                return plain(function.apply(a));
            } catch (Throwable thrown) {
                throw Bailout.through(thrown, node, a);
            }
        }
    }

    private static final class OfTwo extends FastPath {
        private final Functions.Of2<Object, Object, ?> function;
        private final FastPath first;
        private final FastPath second;

        OfTwo(Node node, Functions.Of2<Object, Object, ?> function, FastPath first, FastPath second) {
            super(node, first, second);
            this.function = function;
            this.first = first;
            this.second = second;
        }

        @Override
        Object build(DefaultContainer container) {
            Object a = null;
            Object b = null;
            try {
                a = first.get(container);
                b = second.get(container);
                return plain(function.apply(a, b));
            } catch (Throwable thrown) {
                throw Bailout.through(thrown, node, a, b);
            }
        }
    }

    private static final class OfAny extends FastPath {
        private final UserCode.Body code;
        private final FastPath[] parts;

        OfAny(Node node, UserCode.Body code, FastPath[] parts) {
            super(node, parts);
            this.code = code;
            this.parts = parts;
        }

        @Override
        Object build(DefaultContainer container) {
            Object[] arguments = new Object[parts.length];
            try {
                for (int i = 0; i < arguments.length; i++) {
                    arguments[i] = parts[i].get(container);
                }
                return plain(code.call(container, arguments));
            } catch (Throwable thrown) {
                throw Bailout.through(thrown, node, arguments);
            }
        }
    }
}
