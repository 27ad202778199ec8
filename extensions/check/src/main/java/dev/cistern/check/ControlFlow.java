package dev.cistern.check;

import java.util.Arrays;
import java.util.BitSet;

/** The paths through one method, between the indexes of its instructions. */
final class ControlFlow {
    private static final int[] NONE = {};

    private final int[][] successors;
    private final int[][] handlers;
    private final BitSet returns = new BitSet();
    private final BitSet throwing = new BitSet();
    private boolean hasForks;

    ControlFlow(int size) {
        successors = new int[size][];
        handlers = new int[size][];
        Arrays.fill(successors, NONE);
        Arrays.fill(handlers, NONE);
    }

    void addEdge(int from, int to) {
        successors[from] = with(successors[from], to);
        hasForks |= successors[from].length > 1;
    }

    void addHandler(int from, int to) {
        handlers[from] = with(handlers[from], to);
        hasForks = true;
    }

    private static int[] with(int[] targets, int target) {
        for (int known : targets) {
            if (known == target) {
                return targets;
            }
        }
        int[] more = Arrays.copyOf(targets, targets.length + 1);
        more[targets.length] = target;
        return more;
    }

    void addReturn(int index) {
        returns.set(index);
    }

    /**
     * Whether the method cannot return unless the instruction succeeds. A path that ends in a throw does not count, since
     * the factory fails on it anyway. A handler that goes on, even one of the instruction's own failure, avoids it.
     */
    boolean isUnavoidable(int index) {
        BitSet exits = returns.isEmpty() ? throwing : returns;
        if (!hasForks) {
            // The only path has every instruction that is reached, and ends at the only exit.
            return !exits.isEmpty() && !exits.get(index);
        }
        BitSet reached = new BitSet();
        int[] unvisited = new int[successors.length];
        int count = 1;
        reached.set(0);
        while (count > 0) {
            int from = unvisited[--count];
            for (int[] targets : new int[][] {from == index ? NONE : successors[from], handlers[from]}) {
                for (int to : targets) {
                    if (!reached.get(to)) {
                        reached.set(to);
                        unvisited[count++] = to;
                    }
                }
            }
        }
        return !exits.isEmpty() && !exits.intersects(reached);
    }

    /** Throws are the exits of a method that never returns. */
    void addThrow(int index) {
        throwing.set(index);
    }
}
