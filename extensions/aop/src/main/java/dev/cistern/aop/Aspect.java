package dev.cistern.aop;

import dev.cistern.container.Binder;
import dev.cistern.container.Bindings;
import dev.cistern.container.Key;
import dev.cistern.container.Resolver;
import dev.cistern.pool.Hook;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Advice for the methods that a pointcut picks. Include it in a registry, and it applies to every object that the registry
 * makes or is provided, apart from advice. An object with no picked method is not wrapped. Aspects are immutable: each method
 * returns a new one.
 *
 * <p>The advice of one aspect runs in the order written, the first outermost. Between aspects, {@link #order} decides.
 */
public final class Aspect implements Bindings {
    /** An advice, or the key of one. */
    record Step(@Nullable Advice given, @Nullable Key<? extends Advice> key) {
        Advice in(Resolver resolver) {
            return given != null ? given : resolver.get(Objects.requireNonNull(key));
        }
    }

    final Pointcut pointcut;
    final List<Step> steps;
    final int order;
    private final String site;

    private Aspect(Pointcut pointcut, List<Step> steps, int order, String site) {
        this.pointcut = pointcut;
        this.steps = steps;
        this.order = order;
        this.site = site;
    }

    /** An aspect of order 0, with no advice yet. */
    public static Aspect on(Pointcut pointcut) {
        return new Aspect(Objects.requireNonNull(pointcut, "pointcut"), List.of(), 0, CallSite.here());
    }

    /** Adds an advice, which stays the caller's. Every container of the registry shares it, and none closes it. */
    public Aspect around(Advice advice) {
        return with(new Step(Objects.requireNonNull(advice, "advice"), null));
    }

    /** As {@link #around(Key)}. */
    public Aspect around(Class<? extends Advice> advice) {
        return around(Key.of(advice));
    }

    /** Adds the advice that is bound to the key. Each advised object depends on it, and so closes before it. */
    public Aspect around(Key<? extends Advice> advice) {
        return with(new Step(null, Objects.requireNonNull(advice, "advice")));
    }

    /** Adds {@link Advice#before}. */
    public Aspect before(Hook<Call> hook) {
        return around(Advice.before(hook));
    }

    /** Adds {@link Advice#after}. */
    public Aspect after(Advice.Observer<@Nullable Object> observer) {
        return around(Advice.after(observer));
    }

    /** Adds {@link Advice#onError}. */
    public Aspect onError(Advice.Observer<Throwable> observer) {
        return around(Advice.onError(observer));
    }

    /** Lower orders lie further inside, as with decorators. Two aspects of one order on one method are an error. */
    public Aspect order(int order) {
        return new Aspect(pointcut, steps, order, site);
    }

    @Override
    public void configure(Binder unplaced) {
        Binder binder = unplaced.declaredAt(site);
        if (steps.isEmpty()) {
            binder.problem(
                    null, "There is no advice in " + this + ".", "Add some with around, before, after or onError.");
        }
        binder.provide(Key.of(Aspect.class).named(this), this);
        steps.stream().map(Step::key).filter(Objects::nonNull).forEach(binder::requires);
        binder.review(Weaving.REVIEW);
    }

    private Aspect with(Step step) {
        return new Aspect(
                pointcut, Stream.concat(steps.stream(), Stream.of(step)).toList(), order, site);
    }

    @Override
    public String toString() {
        return "the aspect at " + site;
    }
}
