package dev.cistern.container;

import dev.cistern.container.internal.Access;
import dev.cistern.container.internal.declare.DeclarationSet;
import dev.cistern.container.internal.runtime.Blueprint;
import java.util.List;
import java.util.Objects;
import java.util.function.Supplier;

/**
 * Validated bindings. A registry is immutable, has made nothing and needs no closing. It can back any number of
 * containers, on any threads; they share its provided values and nothing else.
 */
public final class Registry {
    static {
        Access.install(new Bridge());
    }

    final Blueprint blueprint;

    private Registry(Blueprint blueprint) {
        this.blueprint = blueprint;
    }

    /**
     * Runs the bindings and validates what they declare.
     *
     * @throws WiringException with every problem that can be known before a factory runs
     */
    public static Registry of(Bindings bindings) {
        return new Registry(new Blueprint(declarationsOf(bindings), null));
    }

    /** As {@link #of(Bindings)} and {@link #overriddenBy}, but only the result must be valid. */
    static Registry of(Bindings bindings, Supplier<List<Bindings>> overrides) {
        DeclarationSet declarations = declarationsOf(bindings);
        for (Bindings layer : overrides.get()) {
            declarations = declarations.with(layer);
        }
        return new Registry(new Blueprint(declarations, null));
    }

    private static DeclarationSet declarationsOf(Bindings bindings) {
        return new DeclarationSet().with(Objects.requireNonNull(bindings, "bindings"));
    }

    /**
     * A registry in which these bindings replace those with the same keys, for every dependent, and add the others.
     * Overriding a second key of a singleton, or the leased type of a pool, makes that singleton or pool lazy: it is
     * made only if something still asks for it. Profiles that they activate count for all bindings.
     *
     * @throws WiringException with every problem of the result
     */
    public Registry overriddenBy(Bindings overrides) {
        return new Registry(blueprint.overriddenBy(Objects.requireNonNull(overrides, "overrides")));
    }
}
