package dev.cistern.container.internal.declare;

import dev.cistern.container.Binder;
import dev.cistern.container.Bindings;
import dev.cistern.container.Condition;
import dev.cistern.container.Fallback;
import dev.cistern.container.Key;
import dev.cistern.container.Registry;
import dev.cistern.container.Review;
import dev.cistern.container.internal.Access;
import dev.cistern.container.internal.Text;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** What the bindings of a registry and its overrides have declared. Each {@link Registry} works on a copy of its own. */
public final class DeclarationSet {
    /** Bindings that run once all profiles are known and all stronger bindings have run. */
    private record Pending(Condition condition, Bindings bindings, int rank, int layer, boolean isRepeat) {
        Pending asRepeat() {
            return new Pending(condition, bindings, rank, layer, true);
        }
    }

    /** An inner scope's name, and that of the scope around it. */
    public record Nesting(Object outer, Object inner) {}

    /** A library's complaint. If it is about a key, that key is not also reported as missing. */
    public record Complaint(@Nullable Key<?> key, String title, List<String> details) {}

    public final List<Declaration> bindings = new ArrayList<>();
    public final List<Declaration> decorators = new ArrayList<>();
    public final List<Declaration> requirements = new ArrayList<>();
    public final List<Fallback> fallbacks = new ArrayList<>();
    public final Set<Review> reviews = new LinkedHashSet<>();
    public final Set<LambdaReader> lambdaReaders = new LinkedHashSet<>();
    public final List<Nesting> nestings = new ArrayList<>();
    public final List<Complaint> complaints = new ArrayList<>();
    final Set<Object> profiles = new HashSet<>();

    /** The layers of overrides that must replace something, and those that drop what only the replaced needed. */
    public final Set<Integer> strictLayers = new HashSet<>();

    public final Set<Integer> droppingLayers = new HashSet<>();

    private final List<Pending> pending = new ArrayList<>();

    /** Pairs of a layer and bindings. */
    private final Set<List<Object>> included = new HashSet<>();

    private final Set<Bindings> everIncluded = new HashSet<>();

    /** Counts the overrides, also through parent containers. */
    public int layer;

    /** 0, less one for each level of {@link Binder#defaults}. */
    int rank;

    /** Counts the calls that have declared something or set an option. */
    public int changes;

    private boolean settling;
    private boolean open;

    /** These with a stronger layer on top, whose conditional and default bindings have not run yet. */
    public DeclarationSet with(Bindings overrides) {
        DeclarationSet copy = copy();
        copy.layer++;
        copy.run(binder -> binder.include(overrides));
        return copy;
    }

    /** The start of a child container's declarations. */
    public DeclarationSet inherited() {
        DeclarationSet child = new DeclarationSet();
        child.profiles.addAll(profiles);
        child.nestings.addAll(nestings);
        child.lambdaReaders.addAll(lambdaReaders);
        child.layer = layer;
        return child;
    }

    /** These with all that is pending run, from the strongest down, so that bindings named twice count as the stronger. */
    public DeclarationSet settled() {
        DeclarationSet copy = copy();
        copy.settling = true;
        Set<Object> active = Set.copyOf(profiles);
        for (int turn = 0; !copy.pending.isEmpty(); turn--) {
            List<Pending> weaker = new ArrayList<>();
            // Running one may add more.
            for (int i = 0; i < copy.pending.size(); i++) {
                Pending next = copy.pending.get(i);
                if (next.rank() < turn) {
                    weaker.add(next);
                } else if (copy.holds(next.condition(), active)) {
                    copy.rank = next.rank();
                    copy.layer = next.layer();
                    copy.run(binder -> copy.include(next.bindings(), next.isRepeat()));
                }
            }
            copy.pending.clear();
            copy.pending.addAll(weaker);
        }
        copy.rank = 0;
        copy.layer = layer;
        return copy;
    }

    private boolean holds(Condition condition, Set<Object> active) {
        try {
            return condition.holds(active);
        } catch (RuntimeException failure) {
            String reason = Text.oneLine(
                    Objects.toString(failure.getMessage(), failure.getClass().getName()));
            complaints.add(new Complaint(null, "A condition cannot be decided.", List.of(reason)));
            return false;
        }
    }

    /** Opens these for one run, and returns the bindings that it declared. */
    public List<Declaration> run(Bindings code) {
        int before = bindings.size();
        open = true;
        try {
            code.configure(Access.get().binder(this));
            for (Declaration declaration : bindings.subList(before, bindings.size())) {
                if (declaration.signature != null) {
                    declaration.signature.complete(declaration);
                }
            }
        } finally {
            open = false;
        }
        List<Declaration> added = bindings.subList(before, bindings.size());
        for (Declaration declaration : added) {
            if (declaration.needsRecipe()) {
                DefaultConstructor.useThePublicOne(declaration);
            }
        }
        return List.copyOf(added);
    }

    public void include(Bindings more) {
        include(more, false);
    }

    /** @param isRepeat whether they belong to bindings that were named before, which may have made them anew */
    private void include(Bindings more, boolean isRepeat) {
        checkOpen();
        if (!included.add(List.of(layer, more))) {
            return;
        }
        int decoratorsBefore = decorators.size();
        int fallbacksBefore = fallbacks.size();
        int pendingBefore = pending.size();
        more.configure(Access.get().binder(this));
        if (!everIncluded.add(more) || isRepeat) {
            // Named again in an override, its bindings replace their earlier selves. These would apply twice.
            decorators.subList(decoratorsBefore, decorators.size()).clear();
            fallbacks.subList(fallbacksBefore, fallbacks.size()).clear();
            pending.subList(pendingBefore, pending.size()).replaceAll(Pending::asRepeat);
        }
    }

    public void includeLater(Condition condition, Bindings more, int weakerBy) {
        checkOpen();
        pending.add(new Pending(condition, more, rank - weakerBy, layer, false));
    }

    public void activate(Object profile, SourceLocation site) {
        checkOpen();
        if (settling) {
            complaints.add(new Complaint(
                    null,
                    "The profile " + Text.name(profile) + " is activated too late (" + site + ").",
                    List.of("Activate it outside conditional and default bindings.")));
        } else {
            profiles.add(profile);
        }
    }

    public <T> T add(Collection<T> list, T item) {
        checkOpen();
        list.add(item);
        return item;
    }

    /** Comes before each change. */
    void checkOpen() {
        changes++;
        if (!open) {
            throw new IllegalStateException(
                    "The registry is built and cannot change. Use overriddenBy to derive another from it.");
        }
    }

    private DeclarationSet copy() {
        DeclarationSet copy = inherited();
        copy.bindings.addAll(bindings);
        copy.decorators.addAll(decorators);
        copy.requirements.addAll(requirements);
        copy.fallbacks.addAll(fallbacks);
        copy.reviews.addAll(reviews);
        copy.complaints.addAll(complaints);
        copy.strictLayers.addAll(strictLayers);
        copy.droppingLayers.addAll(droppingLayers);
        copy.pending.addAll(pending);
        copy.included.addAll(included);
        copy.everIncluded.addAll(everIncluded);
        return copy;
    }
}
