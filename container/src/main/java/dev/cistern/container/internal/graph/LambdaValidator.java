package dev.cistern.container.internal.graph;

import dev.cistern.container.Key;
import dev.cistern.container.internal.declare.DeclarationSet;
import java.util.Set;

/** Checks what lambdas are found to ask for. */
final class LambdaValidator {
    private LambdaValidator() {}

    /** @param broken keys that lead nowhere, and have been reported */
    static void check(DeclarationSet declarations, Graph graph, Set<Key<?>> broken, ProblemReport report) {}
}
