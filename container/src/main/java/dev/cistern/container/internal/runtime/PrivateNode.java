package dev.cistern.container.internal.runtime;

import dev.cistern.container.Key;
import dev.cistern.container.internal.declare.BindingKind;
import dev.cistern.container.internal.declare.UserCode;
import dev.cistern.container.internal.graph.Node;
import java.util.concurrent.atomic.AtomicReferenceArray;
import org.jspecify.annotations.Nullable;

/** A node that serves one injection. It is in no graph, and keeps its instance itself. */
final class PrivateNode extends Node {
    private static final UserCode HAND_ON = new UserCode.Constructor((resolver, made) -> made[0]);

    /** Takes the place of a store's slots. */
    final AtomicReferenceArray<@Nullable Object> cell = new AtomicReferenceArray<>(1);

    /** For a lazy value outside a scope, the singleton that holds it. Without one, nobody could close what it makes. */
    private @Nullable Node keeper;

    private PrivateNode(Key<?> key, BindingKind kind, @Nullable UserCode factory) {
        super(key, kind, null, factory);
        slot = 0;
    }

    static Node constant(Key<?> key, Object value) {
        PrivateNode node = new PrivateNode(key, BindingKind.PROVIDED, null);
        node.cell.set(0, value);
        return node;
    }

    /** Shares one instance of a factory binding, as a singleton or scoped object that only the asker knows. */
    static Node memo(Node target, AbstractResolver asker) {
        PrivateNode node =
                new PrivateNode(target.key, asker.scope() == null ? BindingKind.SINGLE : BindingKind.SCOPED, HAND_ON);
        node.dependencies = new Node[] {target};
        node.level = asker.container().graph.level;
        node.keeper = asker.singleton();
        return node;
    }

    static @Nullable Node keeperOf(Node node) {
        return node instanceof PrivateNode own ? own.keeper : null;
    }

    @Override
    public Node origin() {
        return dependencies.length == 0 ? this : dependencies[0];
    }
}
