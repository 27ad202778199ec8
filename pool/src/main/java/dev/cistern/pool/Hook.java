package dev.cistern.pool;

/**
 * An action on an item. The method that takes it says whether it may block, and what becomes of an exception.
 *
 * @param <T> the type of item
 */
@FunctionalInterface
public interface Hook<T> {
    /** Acts on the item. */
    void accept(T item) throws Exception;
}
