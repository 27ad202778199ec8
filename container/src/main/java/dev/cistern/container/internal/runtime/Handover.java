package dev.cistern.container.internal.runtime;

import dev.cistern.container.internal.declare.BindingKind;
import dev.cistern.container.internal.graph.Node;
import java.util.List;

/** Gives what a finished creation leaves to close to its owner. If a method throws, nobody has taken any of it. */
final class Handover {
    private Handover() {}

    /** Shares a singleton, scoped object or lease, and leaves it with its store. */
    static void ofShared(Claim claim, Object instance, List<Owned> owned) {
        Frame frame = claim.frame;
        Node node = frame.node;
        boolean single = node.kind == BindingKind.SINGLE;
        if (single) {
            RuntimeChecks.hasKeeper(node, owned);
            frame.container().timings.end(node);
        }
        DefaultScope scope = frame.scope();
        if (node.hasJobs && scope != null) {
            scope.askedLate = true;
        }
        if (!claim.publish(instance, single ? Owned.allOfSingleton(owned, node) : owned)) {
            throw frame.ownerClosed();
        }
    }

    /** Lets go of a factory object that nobody retains. */
    static void toCaller(Frame frame, Object instance, List<Owned> owned) {
        RuntimeChecks.callerCanClose(frame, instance, owned);
        owned.forEach(frame.container().ownership::release);
    }

    /**
     * Leaves a factory object with what it was made for. Outside a scope, each creation holds its own parts and passes
     * them up with itself. So when one is left behind by a cancelled or failed dependent, its parts stay open until it
     * is done.
     *
     * @param withdrawn whether the request for it was cancelled
     */
    static void ofPart(Frame frame, List<Owned> owned, AbstractResolver asker, boolean withdrawn) {
        Frame holder = frame.holder;
        boolean companion = frame.node.isCompanion();
        if ((holder != null || companion) && asker instanceof Frame dependent && dependent.add(owned, companion)) {
            return;
        }
        if (holder != null) {
            // The dependent asked without waiting, and has finished first.
            if (withdrawn) {
                throw frame.ownerClosed();
            }
            RuntimeChecks.outlivesItsFactory(holder, frame);
        }
        List<Owned> ordered =
                companion ? owned.stream().map(job -> job.orderedAs(null)).toList() : owned;
        if (!frame.store.keep(ordered)) {
            throw frame.ownerClosed();
        }
    }
}
