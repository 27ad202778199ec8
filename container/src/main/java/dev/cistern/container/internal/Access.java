package dev.cistern.container.internal;

import dev.cistern.container.Binder;
import dev.cistern.container.CloseException;
import dev.cistern.container.Container;
import dev.cistern.container.CreationException;
import dev.cistern.container.Fallback;
import dev.cistern.container.Inspection;
import dev.cistern.container.Key;
import dev.cistern.container.Outcome;
import dev.cistern.container.Recipe;
import dev.cistern.container.Resolver;
import dev.cistern.container.Review;
import dev.cistern.container.ScopeOptions;
import dev.cistern.container.WiringException;
import dev.cistern.pool.internal.support.TaskRunner;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * What the internal packages need of the public types and users must not see, which is mostly constructors. The one
 * implementation stands among those types.
 */
public abstract class Access {
    @SuppressWarnings("NullAway.Init")
    private static Access installed;

    protected Access() {}

    /** Called as {@code Registry} loads, and so before any internal class can run. */
    public static void install(Access bridge) {
        installed = bridge;
    }

    public static Access get() {
        return installed;
    }

    /** Takes a {@code declare.DeclarationSet}, which this package does not know. */
    public abstract Binder binder(Object declarations);

    /** Gives a {@code declare.DeclarationSet}. */
    public abstract Object declarationsOf(Binder binder);

    /** Gives a {@code declare.Declaration}. */
    public abstract Object declarationOf(Recipe<?, ?> recipe);

    /** Whether the key leads to a binding that may have no instance. */
    public abstract boolean mayBeAbsent(Resolver resolver, Key<?> key);

    /** Whether a binding was declared for the key. One that the container derives, such as an {@code Optional}, has none. */
    public abstract boolean isBound(Resolver resolver, Key<?> key);

    /** Whether the key leads to a singleton or a provided value, or is an {@code Optional} of one. */
    public abstract boolean isContainerWide(Container container, Key<?> key);

    /** A key whose instance a host keeps for the container's life, with a line on where, and the advice if it is scoped. */
    public record Kept(Key<?> key, String place, String fixIfScoped) {}

    /** Throws one {@link WiringException} for all of these that are missing or need a scope. It makes nothing. */
    public abstract void check(Container container, List<Kept> kept);

    /** Takes a {@code declare.Declaration}. */
    public abstract Review.Binding shownToReviews(Object declaration);

    public abstract Fallback.Need need(Key<?> key, boolean optional, Set<Key<?>> declared);

    public abstract Inspection inspection(Container container);

    public abstract @Nullable Object nameIn(ScopeOptions options);

    public abstract Map<Key<?>, Object> valuesIn(ScopeOptions options);

    /** How work ended that threw this, or with null returned. */
    public abstract Outcome outcomeOf(@Nullable Throwable thrown);

    /** A failure, even if it is a cancellation. */
    public abstract Outcome failed(Throwable thrown);

    public abstract Outcome cancelled();

    public abstract WiringException wiringException(String message);

    public abstract CreationException creationException(String message, @Nullable Throwable cause);

    public abstract CloseException closeException(String message, @Nullable Throwable cause);

    /** For Cistern's own tests: has the container and its children take time and threads from the runner. */
    public abstract Container.Builder runOn(Container.Builder builder, TaskRunner runner);
}
