package dev.cistern.container;

import java.util.List;

/** Gives what a finished creation leaves to close to its owner. If a method throws, nobody has taken any of it. */
final class Handover {
    private Handover() {}

    /** Shares a singleton, scoped object or lease, and leaves it with its store. */
    static void ofShared(Claim claim, Object instance, List<Owned> owned) {
        Creation creation = claim.creation;
        Node node = creation.node;
        boolean single = node.lifetime == Lifetime.SINGLE;
        if (single) {
            Checks.hasKeeper(node, owned);
            creation.engine().timings.end(node);
        }
        if (!claim.publish(instance, single ? Owned.allOfSingleton(owned, node) : owned)) {
            throw creation.ownerClosed();
        }
    }

    /** Lets go of a factory object that nobody retains. */
    static void toCaller(Creation creation, Object instance, List<Owned> owned) {
        Checks.callerCanClose(creation, instance, owned);
        owned.forEach(creation.engine().ownership::release);
    }

    /**
     * Leaves a factory object with what it was made for. Outside a scope, each creation holds its own parts and passes
     * them up with itself. So when one is left behind by a cancelled or failed dependent, its parts stay open until it
     * is done.
     *
     * @param withdrawn whether the request for it was cancelled
     */
    static void ofPart(Creation creation, List<Owned> owned, Requester asker, boolean withdrawn) {
        Creation holder = creation.holder;
        boolean companion = creation.node.isCompanion();
        if ((holder != null || companion) && asker instanceof Creation dependent && dependent.add(owned, companion)) {
            return;
        }
        if (holder != null) {
            // The dependent asked without waiting, and has finished first.
            if (withdrawn) {
                throw creation.ownerClosed();
            }
            Checks.outlivesItsFactory(holder, creation);
        }
        List<Owned> ordered =
                companion ? owned.stream().map(job -> job.orderedAs(null)).toList() : owned;
        if (!creation.store.keep(ordered)) {
            throw creation.ownerClosed();
        }
    }
}
