package dev.cistern.container.internal.runtime;

import dev.cistern.container.internal.declare.BindingKind;
import dev.cistern.container.internal.declare.UserCode;
import dev.cistern.container.internal.graph.Node;
import dev.cistern.container.internal.runtime.ResumableTask.Caller;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * The {@link FastPath} of a scope: it makes a scoped object by a plain constructor, from objects that are already made. It
 * takes the same claim as a {@link Request}, and at anything unusual hands its frame to one.
 */
final class ScopedPath {
    private ScopedPath() {}

    static boolean suits(Node node) {
        return node.kind == BindingKind.SCOPED
                && node.per == null
                && node.factory instanceof UserCode.Constructor
                && node.onClose == null
                && !node.wraps
                && !node.hasJobs
                && node.prerequisites == 0
                && node.leases.length < 2;
    }

    /**
     * The instance, or the request that must go on, or null if somebody else has been first. No factory may be running on this
     * thread, since its requests must be recorded.
     */
    static @Nullable Object follow(Node node, DefaultScope scope, Caller caller) {
        DefaultContainer container = scope.container();
        Frame frame = new Frame(node, container.home(node), scope, scope.store, null);
        Claim claim = new Claim(frame);
        frame.claim = claim;
        if (scope.store.claim(claim) != claim) {
            return null;
        }
        for (Node needed : node.dependencies) {
            Object made = made(needed, scope);
            if (made == null) {
                return Request.finishing(frame, caller);
            }
            frame.arguments[frame.argumentCount++] = made;
        }
        UserCode.Plain code = (UserCode.Plain) Objects.requireNonNull(node.factory);
        Object instance;
        try {
            instance = container.currentCaller.call(code, frame, frame.arguments);
        } catch (Throwable thrown) {
            return Request.finishing(frame, caller).after(null, thrown);
        }
        if (instance == null
                || node.isCloseable(instance)
                || scope.store.isSealed()
                || !claim.publish(instance, List.of())) {
            return Request.finishing(frame, caller).after(instance, null);
        }
        frame.finish(null);
        return instance;
    }

    private static @Nullable Object made(Node node, DefaultScope scope) {
        if (node.kind.isContainerWide()) {
            return scope.container().home(node).store.made(node);
        }
        return node.kind == BindingKind.SCOPED && node.per == null ? scope.store.made(node) : null;
    }
}
