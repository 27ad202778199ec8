package dev.cistern.container.internal.declare;

import dev.cistern.container.Key;
import java.util.BitSet;
import java.util.List;

/**
 * What another language knows of a factory's parameters beyond their keys. Finding that out may be slow, so the container asks
 * about a parameter only if its key has no sure binding. One may serve several registries at once.
 */
public interface Signature {
    /** Gives the declaration its factory and a dependency for each parameter, or mistakes. All its options are known by then. */
    void complete(Declaration declaration);

    boolean hasDefault(int parameter);

    /** Is told of a parameter that may go without a value, since it has neither a sure binding nor a default. */
    void mayGetNull(int parameter);

    /** Its name and type as they are written, such as {@code attempts: Int}. */
    String describe(int parameter);

    /** A factory that gets these parameters as an {@code Optional} of their {@link #plainKeys}, and leaves out the empty ones. */
    UserCode withDefaultsFor(BitSet parameters);

    /** The keys of the parameters, without the {@code Optional} around that of a nullable one. */
    List<Key<?>> plainKeys();
}
