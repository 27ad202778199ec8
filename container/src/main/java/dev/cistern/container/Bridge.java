package dev.cistern.container;

import dev.cistern.container.internal.Access;
import dev.cistern.container.internal.declare.Declaration;
import dev.cistern.container.internal.declare.DeclarationSet;
import dev.cistern.container.internal.graph.Node;
import dev.cistern.container.internal.graph.ProblemReport;
import dev.cistern.container.internal.runtime.AbstractResolver;
import dev.cistern.container.internal.runtime.DefaultContainer;
import dev.cistern.pool.internal.support.TaskRunner;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Lets the internal packages reach what is package-private here. */
final class Bridge extends Access {
    @Override
    public Binder binder(Object declarations) {
        return new Binder((DeclarationSet) declarations, null);
    }

    @Override
    public Object declarationsOf(Binder binder) {
        return binder.declarations;
    }

    @Override
    public Object declarationOf(Recipe<?, ?> recipe) {
        return recipe.declaration;
    }

    @Override
    public boolean mayBeAbsent(Resolver resolver, Key<?> key) {
        return ((AbstractResolver) resolver).mayBeAbsent(key);
    }

    @Override
    public boolean isContainerWide(Container container, Key<?> key) {
        Node node = ((AbstractResolver) container).nodeOf(key, null);
        boolean isOptional = node.declaration == null && key.rawType() == Optional.class;
        return (isOptional && node.dependencies.length > 0 ? node.dependencies[0] : node.unchecked())
                .kind.isContainerWide();
    }

    @Override
    public void check(Container container, List<Kept> kept) {
        ProblemReport.checkKept(((AbstractResolver) container).container().graph, kept);
    }

    @Override
    public boolean isBound(Resolver resolver, Key<?> key) {
        return ((AbstractResolver) resolver).container().graph.bound(key) != null;
    }

    @Override
    public Review.Binding shownToReviews(Object declaration) {
        return new ReviewedBinding((Declaration) declaration);
    }

    @Override
    public Fallback.Need need(Key<?> key, boolean optional, Set<Key<?>> declared) {
        return new Fallback.Need(key, optional, declared);
    }

    @Override
    public Inspection inspection(Container container) {
        return new Inspection((DefaultContainer) container);
    }

    @Override
    public @Nullable Object nameIn(ScopeOptions options) {
        return options.name;
    }

    @Override
    public Map<Key<?>, Object> valuesIn(ScopeOptions options) {
        return options.values;
    }

    @Override
    public Outcome outcomeOf(@Nullable Throwable thrown) {
        return Outcome.of(thrown);
    }

    @Override
    public Outcome failed(Throwable thrown) {
        return Outcome.failed(thrown);
    }

    @Override
    public Outcome cancelled() {
        return Outcome.CANCELLED;
    }

    @Override
    public WiringException wiringException(String message) {
        return new WiringException(message);
    }

    @Override
    public CreationException creationException(String message, @Nullable Throwable cause) {
        return new CreationException(message, cause);
    }

    @Override
    public CloseException closeException(String message, @Nullable Throwable cause) {
        return new CloseException(message, cause);
    }

    @Override
    public Container.Builder runOn(Container.Builder builder, TaskRunner runner) {
        builder.runner = runner;
        return builder;
    }
}
