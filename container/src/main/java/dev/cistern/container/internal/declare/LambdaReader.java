package dev.cistern.container.internal.declare;

import dev.cistern.container.Key;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Learns what factories' lambdas ask for, without running them. A registry has at most one, which its children inherit. */
public interface LambdaReader {
    /** What some code asks for, and what of it could not be read, in phrases such as "Storage.kt:18 computes a name". */
    record Reading(List<Ask> asks, List<String> gaps) {}

    /** The readings of the lambdas, and one for each request outside them. */
    record Findings(Map<Declaration, Reading> lambdas, List<Reading> callSites) {}

    /**
     * It throws nothing because of what it reads, and may leave out a lambda that is none of the user's.
     *
     * @param known every key that a request could succeed with, apart from the derived ones
     */
    Findings read(List<Declaration> withLambdas, Set<Key<?>> known, boolean isChild);

    /** Whether a gap is a problem of the registry. */
    boolean isStrict();

    /** Is told the findings that count for the registry, and the faults that are not certain. */
    void conclude(Findings findings, List<String> warnings, boolean isChild);
}
