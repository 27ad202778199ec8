package dev.cistern.container;

/**
 * A {@link Provider} that asks the scope of whoever calls it. With it a singleton, such as a controller, can reach the
 * objects of the request that it is serving. Any binding can take {@code Current<T>} in place of {@code T}. Do not keep
 * what it gives beyond that scope.
 *
 * <p>A caller is in a scope inside {@code inScope} and {@code withScope}, and in the factories and hooks of a scope's
 * objects. For any other caller it throws {@link WiringException}.
 */
@FunctionalInterface
public interface Current<T> extends Provider<T> {}
