package dev.cistern.container.internal.runtime;

import dev.cistern.container.internal.declare.UserCode;

/** The factories of the nodes that the graph derives by itself. Their resolver is always their own frame. */
final class BuiltInCode {
    static final UserCode FACTORY = new UserCode.Constructor((resolver, asker) -> {
        Frame frame = (Frame) resolver;
        return switch (frame.node.source) {
            case POOL -> PoolBinding.open(frame);
            case PROVIDER -> new InjectedProvider(frame.node, (AbstractResolver) asker[0]);
            case RESOLVER -> asker[0];
            case CONTAINER -> ((AbstractResolver) asker[0]).container();
            default -> throw new AssertionError(frame.node + " has no factory.");
        };
    });

    private BuiltInCode() {}
}
