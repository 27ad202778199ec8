package dev.cistern.container.internal.declare;

import dev.cistern.container.Key;

/**
 * A request that was found in code without running it.
 *
 * @param where the file and line of the request
 * @param own whether it goes to the factory's own resolver, and not to a scope that the factory opens or to the container
 */
public record Ask(Key<?> key, String where, Form form, Timing timing, boolean own) {
    public enum Form {
        REQUIRED,
        /** The key may be unbound. */
        OPTIONAL,
        /** The key is that of a provider, which is called. */
        CALLED
    }

    /** From the surest to the least sure. */
    public enum Timing {
        /** The code cannot return unless the request succeeds. */
        ALWAYS,
        /** In a branch, a loop or a {@code try} block. */
        SOMETIMES,
        /** In a job or a callback, which the code may not wait for. */
        LATER
    }

    public Ask noSurerThan(Timing limit) {
        return timing.compareTo(limit) >= 0 ? this : new Ask(key, where, form, limit, own);
    }

    /** Written out, since the generated one is slow in a new JVM. */
    @Override
    public int hashCode() {
        return 31 * key.hashCode() + where.hashCode();
    }
}
