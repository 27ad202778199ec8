package dev.cistern.container;

import java.util.concurrent.CompletableFuture;

/**
 * A dependency that is asked for when it is needed, and anew each time. Any binding can take {@code Provider<T>} in
 * place of {@code T}, which breaks a cycle. What it gives closes after the object that holds it, unless that would
 * complete a cycle; but a factory object that it gives outside a scope is the caller's. It is safe for any thread, and
 * throws what {@link Resolver} does.
 */
@FunctionalInterface
public interface Provider<T> {
    /** The instance, blocking while it is made. */
    T get();

    /** The instance, as {@link Resolver#getAsync(Key)} gives it. A provider of your own is simply called. */
    default CompletableFuture<T> getAsync() {
        return CompletableFuture.supplyAsync(this::get, Runnable::run);
    }
}
