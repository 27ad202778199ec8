package dev.cistern.inject;

import dev.cistern.container.Binder;
import dev.cistern.container.Bindings;
import dev.cistern.container.Functions;
import dev.cistern.container.Key;
import java.lang.annotation.Annotation;
import java.lang.reflect.Field;
import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** Binds the {@link Provides} methods of a class, with those that it inherits and those of its Kotlin companion. */
final class FactoryMethods {
    private FactoryMethods() {}

    static Bindings of(Class<?> type) {
        return binder -> {
            for (Method method : methods(type)) {
                // A companion's method may have a static twin in the class around it, and both are one factory.
                Field object = KotlinClasses.instanceField(type);
                Class<?> owner = Reflection.isStatic(method)
                        ? method.getDeclaringClass()
                        : object == null ? type : object.getDeclaringClass();
                binder.include(new Once(
                        List.of(Provides.class, owner, method.getName(), List.of(method.getParameterTypes())),
                        same -> bind(type, method, Reflection.nameOf(owner) + "." + method.getName(), same)));
            }
            KotlinClasses.companionOf(type).ifPresent(companion -> binder.include(of(companion)));
        };
    }

    static boolean areIn(Class<?> type) {
        return !methods(type).isEmpty()
                || KotlinClasses.companionOf(type).filter(FactoryMethods::areIn).isPresent();
    }

    static boolean needInstanceOf(Class<?> type) {
        return !methods(type).stream().allMatch(Reflection::isStatic) && KotlinClasses.instanceField(type) == null;
    }

    private static List<Method> methods(Class<?> type) {
        Hierarchy hierarchy = new Hierarchy(type);
        return Stream.concat(
                        hierarchy.classes.stream().flatMap(owner -> hierarchy.methods(owner, Provides.class).stream()),
                        Hierarchy.inheritedDefaults(type, Provides.class).stream())
                .toList();
    }

    private static void bind(Class<?> type, Method method, String site, Binder binder) {
        Faults faults = new Faults();
        Points points = new Points(type, faults);
        String where = Reflection.describe(method);
        Annotations.refuseJavax(method, () -> where, faults);
        Annotation scope = Annotations.scope(method.getAnnotations(), where, faults);
        Object qualifier = Annotations.qualifier(method.getAnnotations(), method.getName(), where, faults);
        if (method.getReturnType() == void.class) {
            faults.add(where + " has @Provides, but returns nothing.", "Return what it makes.");
        }
        Key<?> result =
                points.accepts(method, Provides.class) ? points.keyOf(method.getGenericReturnType(), where) : null;
        if (result == null || method.getReturnType() == void.class) {
            faults.report(null, binder);
            return;
        }

        Points.Slice arguments = points.add(method);
        List<Key<?>> needs = new ArrayList<>(points.dependencies());
        Functions.Of1<Object[], Object> receiver = receiver(type, method, needs, faults);
        Lifetimes.bind(qualifier == null ? result : result.named(qualifier), scope, where, site, binder, binding -> {
            binding.fromAll(values -> Reflection.call(method, receiver.apply(values), arguments.values(values)), needs);
            faults.attachTo(binding);
        });
    }

    /** How to find the object to call the method on. If that is a dependency, it is added as the last. */
    private static Functions.Of1<Object[], Object> receiver(
            Class<?> type, Method method, List<Key<?>> needs, Faults faults) {
        if (Reflection.isStatic(method)) {
            return values -> type; // A static call ignores it.
        }
        Field object = KotlinClasses.instanceField(type);
        if (object != null) {
            Reflection.open(object, faults);
            return values -> object.get(null);
        }
        needs.add(Key.of(type));
        return values -> values[values.length - 1];
    }
}
