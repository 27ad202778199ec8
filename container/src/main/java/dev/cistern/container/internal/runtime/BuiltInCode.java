package dev.cistern.container.internal.runtime;

import dev.cistern.container.internal.declare.UserCode;
import dev.cistern.container.internal.graph.Problem;

/** The factories of the nodes that the graph derives by itself. Their resolver is always their own frame. */
final class BuiltInCode {
    static final UserCode FACTORY = new UserCode.Constructor((resolver, arguments) -> {
        Frame frame = (Frame) resolver;
        return switch (frame.node.source) {
            case PRESENCE -> {
                if (arguments[0] == UserCode.ABSENT) {
                    throw Problem.absent(frame.dependents()).toException();
                }
                yield arguments[0];
            }
            case POOL -> PoolBinding.open(frame);
            case PROVIDER -> new InjectedProvider(frame.node, (AbstractResolver) arguments[0]);
            case RESOLVER -> arguments[0];
            case CONTAINER -> ((AbstractResolver) arguments[0]).container();
            default -> throw new AssertionError(frame.node + " has no factory.");
        };
    });

    private BuiltInCode() {}
}
