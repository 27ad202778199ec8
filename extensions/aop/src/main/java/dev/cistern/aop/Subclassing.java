package dev.cistern.aop;

import dev.cistern.pool.internal.support.Generics;
import java.lang.reflect.Field;
import java.lang.reflect.Member;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * What a proxy can do for a type. It is a subclass whose methods forward to the object. A method that it cannot override runs
 * on the proxy itself, which has copies of the object's final fields, and that is right only if it has no others.
 */
final class Subclassing {
    private static final String USE_AN_INTERFACE = ", or bind it to an interface and ask for that.";

    private Subclassing() {}

    static List<Layout.Fault> faultsOf(Class<?> type, Collection<Operation> advised) {
        String name = Operation.nameOf(type);
        Operation first = advised.iterator().next();
        if (Modifier.isFinal(type.getModifiers()) || type.isSealed()) {
            return List.of(new Layout.Fault(
                    first + " cannot be advised, because " + name + (type.isSealed() ? " is sealed." : " is final."),
                    "Make the class and the method open (in Java, not final)" + USE_AN_INTERFACE));
        }
        List<Layout.Fault> faults = new ArrayList<>();
        Optional<Field> uncopied =
                fieldsOf(type).filter(field -> !canCopy(field)).findFirst();
        for (Operation own : Operations.of(type)) {
            if (!Operations.isVirtual(own.method()) || canOverride(type, own.method())) {
                continue;
            }
            if (advised.stream().anyMatch(operation -> operation.declarations.contains(own.method()))) {
                String reason = Modifier.isFinal(own.method().getModifiers()) ? "final" : "private to another package";
                faults.add(new Layout.Fault(
                        own + " cannot be advised, because it is " + reason + ".",
                        "Make it open (in Java, not final), or leave it out of the pointcut" + USE_AN_INTERFACE));
            }
        }
        Generics.hierarchy(type).stream()
                .flatMap(declaring -> Stream.of(declaring.getDeclaredMethods()))
                .filter(method ->
                        Operations.isVirtual(method) && isCalledFromOutside(type, method) && !canOverride(type, method))
                .sorted(Comparator.comparing(Method::toString))
                .forEach(method -> harmOnAProxy(method, uncopied)
                        .ifPresent(harm -> faults.add(new Layout.Fault(
                                first + " cannot be advised, because " + name + "." + method.getName()
                                        + " is final, and on a proxy would " + harm + ".",
                                "Make " + method.getName() + " open (in Java, not final) or private"
                                        + USE_AN_INTERFACE))));
        fieldsOf(type)
                .filter(field -> !canCopy(field) && isCalledFromOutside(type, field))
                .forEach(field -> faults.add(new Layout.Fault(
                        first + " cannot be advised, because a proxy would have a field " + field.getName()
                                + " of its own.",
                        "Make the field private or final" + USE_AN_INTERFACE)));
        return faults;
    }

    private static Optional<String> harmOnAProxy(Method method, Optional<Field> uncopied) {
        return Modifier.isSynchronized(method.getModifiers())
                ? Optional.of("take another lock")
                : uncopied.map(field -> "not see the field " + field.getName());
    }

    static boolean canOverride(Class<?> type, Method method) {
        int modifiers = method.getModifiers();
        return Operations.isVirtual(method)
                && !Modifier.isFinal(modifiers)
                && (Modifier.isProtected(modifiers) || isCalledFromOutside(type, method))
                && method.trySetAccessible();
    }

    static List<Field> copiedFields(Class<?> type) {
        return fieldsOf(type).filter(Subclassing::canCopy).toList();
    }

    private static boolean isCalledFromOutside(Class<?> type, Member member) {
        int modifiers = member.getModifiers();
        return Modifier.isPublic(modifiers)
                || (!Modifier.isPrivate(modifiers)
                        && !Modifier.isProtected(modifiers)
                        && member.getDeclaringClass().getPackageName().equals(type.getPackageName()));
    }

    private static boolean canCopy(Field field) {
        return Modifier.isFinal(field.getModifiers()) && field.trySetAccessible();
    }

    private static Stream<Field> fieldsOf(Class<?> type) {
        return Generics.hierarchy(type).stream()
                .flatMap(declaring -> Stream.of(declaring.getDeclaredFields()))
                .filter(field -> !Modifier.isStatic(field.getModifiers()));
    }
}
