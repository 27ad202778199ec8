package dev.cistern.inject;

import java.lang.reflect.Executable;
import java.lang.reflect.Field;
import java.lang.reflect.Member;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.BooleanSupplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Finds out whether a field or parameter has a nullable Kotlin type. Reflection does not show it. */
final class KotlinNullability {
    private KotlinNullability() {}

    static boolean of(Field field, Faults faults) {
        return ask(
                field,
                field.getType(),
                faults,
                () -> declarers(field)
                        .anyMatch(type -> KotlinMembers.of(type).nullableFields.contains(field.getName())));
    }

    /** The parameters of private code count as required, whatever their types. */
    static boolean of(Executable code, int position, Faults faults) {
        return !Modifier.isPrivate(code.getModifiers())
                && ask(code, code.getParameterTypes()[position], faults, () -> {
                    List<KotlinMembers.Parameter> declared = parametersOf(code);
                    return !declared.isEmpty() && declared.get(position).nullable();
                });
    }

    private static boolean ask(Member member, Class<?> type, Faults faults, BooleanSupplier metadata) {
        Class<?> owner = member.getDeclaringClass();
        if (type.isPrimitive() || !KotlinClasses.isKotlin(owner) || isLocal(owner)) {
            return false;
        }
        try {
            return metadata.getAsBoolean();
        } catch (LinkageError absent) {
            KotlinClasses.addUnreadable(owner, absent, faults);
            return false;
        }
    }

    private static boolean isLocal(Class<?> type) {
        return type.getCanonicalName() == null;
    }

    /** Empty if no metadata declares it. */
    static List<KotlinMembers.Parameter> parametersOf(Executable code) {
        List<String> descriptors = Arrays.stream(code.getParameterTypes())
                .map(Class::descriptorString)
                .toList();
        List<List<KotlinMembers.Parameter>> written = namesakes(code, declarers(code));
        Stream<List<KotlinMembers.Parameter>> own = Stream.concat(
                        written.stream(), written.stream().map(full -> overload(full, descriptors.size())))
                .filter(parameters -> parameters.stream()
                        .map(KotlinMembers.Parameter::descriptor)
                        .toList()
                        .equals(descriptors));
        return own.findFirst().orElseGet(() -> inherited(code, descriptors));
    }

    /** What {@code @JvmOverloads} leaves of the parameters: it drops those with defaults, from the last. */
    private static List<KotlinMembers.Parameter> overload(List<KotlinMembers.Parameter> full, int count) {
        List<KotlinMembers.Parameter> left = new ArrayList<>(full);
        for (int i = full.size() - 1; i >= 0 && left.size() > count; i--) {
            if (full.get(i).hasDefault()) {
                left.remove(i);
            }
        }
        return left;
    }

    /**
     * kotlinc may give a class a copy of a method that has a body in its interface. Only the interface's metadata has it,
     * and the copy has the class's type arguments in place of type parameters.
     */
    private static List<KotlinMembers.Parameter> inherited(Executable code, List<String> descriptors) {
        return namesakes(code, interfacesOf(code.getDeclaringClass())).stream()
                .filter(parameters -> parameters.size() == descriptors.size())
                .max(Comparator.comparingLong(parameters -> IntStream.range(0, parameters.size())
                        .filter(i -> parameters.get(i).descriptor().equals(descriptors.get(i)))
                        .count()))
                .orElse(List.of());
    }

    private static List<List<KotlinMembers.Parameter>> namesakes(Executable code, Stream<Class<?>> owners) {
        String name = code instanceof Method ? code.getName() : "<init>";
        return owners.flatMap(type -> KotlinMembers.of(type).code.stream())
                .filter(each -> each.name().equals(name))
                .map(KotlinMembers.Code::parameters)
                .toList();
    }

    /** A static member may be that of the companion. */
    private static Stream<Class<?>> declarers(Member member) {
        Class<?> owner = member.getDeclaringClass();
        return Modifier.isStatic(member.getModifiers())
                ? Stream.concat(KotlinClasses.companionOf(owner).stream(), Stream.of(owner))
                : Stream.of(owner);
    }

    private static Stream<Class<?>> interfacesOf(Class<?> type) {
        return Arrays.stream(type.getInterfaces()).flatMap(each -> Stream.concat(Stream.of(each), interfacesOf(each)));
    }
}
