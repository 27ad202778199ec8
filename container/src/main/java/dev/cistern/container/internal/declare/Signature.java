package dev.cistern.container.internal.declare;

import dev.cistern.container.Key;
import java.util.BitSet;
import java.util.function.Predicate;

/**
 * What another language knows of a factory's parameters beyond their keys. Finding that out may be slow, so the container asks
 * about a parameter only if its key has no sure binding. One may serve several registries at once.
 */
public interface Signature {
    /** Gives the declaration its factory and a dependency for each parameter, or mistakes. All its options are known by then. */
    void complete(Declaration declaration);

    boolean hasDefault(int parameter);

    boolean isNullable(int parameter);

    boolean isVararg(int parameter);

    /** Its name and type as they are written, such as {@code attempts: Int}. */
    String describe(int parameter);

    /**
     * A factory that gets these parameters as an {@code Optional}, and gives each empty one its default, or else null or no
     * elements.
     *
     * @param isBound whether a binding was declared for a key
     */
    UserCode withOptional(BitSet parameters, Predicate<Key<?>> isBound);
}
