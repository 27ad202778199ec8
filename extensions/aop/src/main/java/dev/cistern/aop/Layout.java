package dev.cistern.aop;

import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** How the objects of one class are advised when they are seen as one type, or why they cannot be. */
final class Layout {
    /** What is wrong, and what to do about it. */
    record Fault(String what, String fix) {}

    final Class<?> seenAs;

    /** The picked methods that callers can reach, each with its aspects, the outermost first. */
    final Map<Operation, List<Aspect>> advised = new LinkedHashMap<>();

    /** The methods that are marked for advice, but that callers cannot reach. */
    final List<Operation> unreached = new ArrayList<>();

    /** What stands in the way of advising those that they can. */
    final List<Fault> faults = new ArrayList<>();

    private final Map<Method, Operation> byDeclaration = new HashMap<>();

    /** @param aspects the outermost first */
    Layout(Class<?> seenAs, Class<?> actual, List<Aspect> aspects) {
        this.seenAs = seenAs;
        for (Operation operation : Operations.of(actual)) {
            operation.declarations.forEach(declaration -> byDeclaration.put(declaration, operation));
            if (isReached(operation)) {
                advise(
                        operation,
                        aspects.stream()
                                .filter(aspect -> aspect.pointcut.picks(operation))
                                .toList());
            } else if (aspects.stream().anyMatch(aspect -> aspect.pointcut.isAskedForBy(operation))) {
                unreached.add(operation);
            }
        }
        if (!advised.isEmpty()) {
            faults.addAll(Subclassing.faultsOf(seenAs, advised.keySet()));
        }
    }

    boolean isOutOfReach(Operation operation) {
        return unreached.contains(operationOf(operation.method()));
    }

    Operation operationOf(Method declaration) {
        return Objects.requireNonNull(byDeclaration.get(declaration));
    }

    /** All that is wrong, if the objects are seen in no other way. */
    List<Fault> faultsAlone() {
        return Stream.concat(
                        faults.stream(), unreached.stream().map(operation -> outOfReach(operation, List.of(seenAs))))
                .toList();
    }

    static Fault outOfReach(Operation operation, List<Class<?>> seenAs) {
        if (!Operations.isVirtual(operation.method())) {
            String kind = Modifier.isStatic(operation.method().getModifiers()) ? "static" : "private";
            return new Fault(
                    operation + " cannot be advised, because it is " + kind + ".",
                    "Only calls from outside an object are advised. Move the method to an object that is injected.");
        }
        String types = seenAs.stream().map(Operation::nameOf).collect(Collectors.joining(" or "));
        return new Fault(
                operation + " cannot be advised, because it is not a method of " + types + ".",
                "Only calls from outside an object are advised. Declare the method in " + types + ".");
    }

    private boolean isReached(Operation operation) {
        return operation.declarations.stream()
                .anyMatch(method -> Operations.isVirtual(method)
                        && method.getDeclaringClass().isAssignableFrom(seenAs));
    }

    private void advise(Operation operation, List<Aspect> aspects) {
        if (!aspects.isEmpty()) {
            advised.put(operation, aspects);
        }
        for (int i = 1; i < aspects.size(); i++) {
            if (aspects.get(i - 1).order == aspects.get(i).order) {
                faults.add(new Fault(
                        operation + " is advised by " + aspects.get(i - 1) + " and by " + aspects.get(i)
                                + ", which both have order " + aspects.get(i).order + ".",
                        "Give the one that belongs outside a higher order."));
            }
        }
    }
}
