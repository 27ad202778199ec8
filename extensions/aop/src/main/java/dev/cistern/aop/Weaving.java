package dev.cistern.aop;

import dev.cistern.container.Binder;
import dev.cistern.container.Current;
import dev.cistern.container.Functions;
import dev.cistern.container.Key;
import dev.cistern.container.LazyValue;
import dev.cistern.container.Provider;
import dev.cistern.container.Resolver;
import dev.cistern.container.Review;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/**
 * Decides, as a registry is built, where its objects are wrapped. That is at their own key if a proxy can stand for its type.
 * Otherwise it is at their second keys, as for a final class that is bound to an interface.
 */
final class Weaving {
    static final Review REVIEW = (bindings, binder) -> new Weaving(bindings, binder.declaredAt("aspects")).declare();

    /** Inside all other decorators, where the object's own class can be seen. */
    private static final int ORDER = Integer.MIN_VALUE;

    private final List<Review.Binding> bindings;
    private final Binder binder;
    private final Weaver weaver;
    private final Map<Key<?>, List<Review.Binding>> dependents = new HashMap<>();
    private final Set<Key<?>> singles = new HashSet<>();
    private final Set<Key<?>> repeated = new HashSet<>();

    private Weaving(List<Review.Binding> bindings, Binder binder) {
        this.bindings = bindings;
        this.binder = binder;
        List<Aspect> aspects = new ArrayList<>();
        for (Review.Binding binding : bindings) {
            if (binding.value() instanceof Aspect aspect
                    && aspect.equals(binding.key().name())) {
                aspects.add(aspect);
            }
            for (Key<?> need : binding.needs()) {
                dependents.computeIfAbsent(need, unused -> new ArrayList<>()).add(binding);
            }
        }
        weaver = new Weaver(aspects);
    }

    private void declare() {
        for (Review.Binding binding : bindings) {
            if (binding.origin() != Review.Origin.SECOND_KEY && binding.origin() != Review.Origin.OTHER) {
                place(binding);
            }
        }
        // Not this, which would keep the binder.
        Weaver kept = weaver;
        repeated.removeAll(singles);
        // A singleton may have to wait for its advice. For the others it is made by then, so they run inline.
        binder.postProcess(singles::contains, ORDER)
                .using(r -> kept.checkAndWeave(r.get(Key.class).rawType(), r.get(Object.class), r));
        binder.postProcess(repeated::contains, ORDER)
                .from(
                        (key, instance, r) -> kept.checkAndWeave(key.rawType(), instance, r),
                        Key.class,
                        Object.class,
                        Resolver.class);
    }

    private void place(Review.Binding binding) {
        Object value = binding.value();
        Class<?> type = binding.key().rawType();
        Class<?> actual = value == null ? type : value.getClass();
        if (Weaver.isExempt(actual)) {
            return;
        }
        Layout layout = weaver.layout(type, actual);
        if (!layout.faults.isEmpty() && placeAtSecondKeys(binding, actual)) {
            return;
        }
        if (!layout.faultsAlone().isEmpty() && !Modifier.isAbstract(actual.getModifiers())) {
            layout.faultsAlone().forEach(fault -> report(binding, fault));
        } else if (value != null) {
            decorate(binding.key(), type, !layout.advised.isEmpty(), true);
        } else if (!Modifier.isFinal(type.getModifiers())) {
            (binding.origin() == Review.Origin.SINGLE ? singles : repeated).add(binding.key());
        }
    }

    /** False if no second key leads to a picked method. */
    private boolean placeAtSecondKeys(Review.Binding binding, Class<?> actual) {
        Map<Key<?>, Layout> views = new LinkedHashMap<>();
        List<Review.Binding> bypassing = new ArrayList<>();
        for (Review.Binding dependent : dependentsOf(binding.key())) {
            if (dependent.origin() == Review.Origin.SECOND_KEY) {
                views.put(dependent.key(), weaver.layout(dependent.key().rawType(), actual));
            } else {
                bypassing.add(dependent);
            }
        }
        if (views.values().stream().allMatch(view -> view.advised.isEmpty())) {
            return false;
        }
        List<Class<?>> types =
                views.keySet().stream().<Class<?>>map(Key::rawType).toList();
        views.values().stream()
                .flatMap(view -> view.faults.stream())
                .distinct()
                .forEach(fault -> report(binding, fault));
        for (Operation operation : views.values().iterator().next().unreached) {
            if (views.values().stream().allMatch(view -> view.isOutOfReach(operation))) {
                report(binding, Layout.outOfReach(operation, types));
            }
        }
        for (Review.Binding dependent : bypassing) {
            binder.problem(
                    null,
                    dependent + " asks for " + binding.key() + ", which would bypass its advice.",
                    "No proxy can stand for that class. Ask for "
                            + views.keySet().iterator().next()
                            + ", or make the class and its methods open (in Java, not final).");
        }
        boolean shared = binding.origin() != Review.Origin.REPEATED;
        views.forEach((key, view) -> decorate(key, key.rawType(), !view.advised.isEmpty(), shared));
        return true;
    }

    private List<Review.Binding> dependentsOf(Key<?> key) {
        return Stream.of(
                        key,
                        key.wrappedIn(Optional.class),
                        key.wrappedIn(Provider.class),
                        key.wrappedIn(Current.class),
                        key.wrappedIn(LazyValue.class))
                .flatMap(form -> dependents.getOrDefault(form, List.of()).stream())
                .distinct()
                .toList();
    }

    @SuppressWarnings("unchecked")
    private void decorate(Key<?> anyKey, Class<?> seenAs, boolean advised, boolean shared) {
        if (!advised) {
            return;
        }
        Key<Object> key = (Key<Object>) anyKey;
        Weaver kept = weaver;
        Functions.Of2<Object, Resolver, Object> wrap =
                (instance, r) -> Weaver.weave(kept.layout(seenAs, instance.getClass()), instance, r);
        if (shared) {
            binder.decorate(key, ORDER).using(r -> wrap.apply(r.get(key), r));
        } else {
            binder.decorate(key, ORDER).from(wrap, key, Key.of(Resolver.class));
        }
    }

    private void report(Review.Binding binding, Layout.Fault fault) {
        binder.problem(null, fault.what(), "bound as  " + binding + "\n" + fault.fix());
    }
}
