package dev.cistern.aop;

import dev.cistern.container.Resolver;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Collectors;

/** Wraps objects in the aspects of one registry. */
final class Weaver {
    private final List<Aspect> aspects;
    private final Map<List<Class<?>>, Layout> layouts = new ConcurrentHashMap<>();

    Weaver(List<Aspect> aspects) {
        this.aspects = aspects.stream()
                .sorted(Comparator.comparingInt((Aspect aspect) -> aspect.order).reversed())
                .toList();
    }

    Layout layout(Class<?> seenAs, Class<?> actual) {
        return layouts.computeIfAbsent(List.of(seenAs, actual), unused -> new Layout(seenAs, actual, aspects));
    }

    static boolean isExempt(Class<?> actual) {
        return Advice.class.isAssignableFrom(actual)
                || actual == Aspect.class
                || actual.isArray()
                || Generated.isProxy(actual);
    }

    /** For an object whose class is known only now. */
    Object checkAndWeave(Class<?> seenAs, Object instance, Resolver resolver) {
        if (isExempt(instance.getClass())) {
            return instance;
        }
        Layout layout = layout(seenAs, instance.getClass());
        if (!layout.faults.isEmpty() || !layout.unreached.isEmpty()) {
            throw new IllegalStateException(layout.faultsAlone().stream()
                    .map(fault -> fault.what() + " " + fault.fix())
                    .collect(Collectors.joining("\n")));
        }
        return weave(layout, instance, resolver);
    }

    static Object weave(Layout layout, Object instance, Resolver resolver) {
        return layout.advised.isEmpty() ? instance : new Dispatcher(layout, instance, resolver).proxy;
    }
}
