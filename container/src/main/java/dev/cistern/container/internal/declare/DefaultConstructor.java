package dev.cistern.container.internal.declare;

import dev.cistern.container.Key;
import dev.cistern.container.internal.Types;
import java.lang.reflect.Constructor;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Modifier;
import java.lang.reflect.Parameter;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The recipe of a declaration that was given none. */
final class DefaultConstructor {
    private static final String SAY_HOW = " Say how to make it, with from(…) or using(…).";

    private DefaultConstructor() {}

    static void useThePublicOne(Declaration declaration) {
        Class<?> type = declaration.key.rawType();
        Constructor<?>[] constructors = type.getConstructors();
        if (Modifier.isAbstract(type.getModifiers())) {
            declaration.mistakes.add((type.isInterface() ? "It is an interface." : "It is abstract.") + SAY_HOW);
        } else if (constructors.length != 1) {
            String count = constructors.length == 0 ? "no public constructor." : "several public constructors.";
            declaration.mistakes.add("It has " + count + SAY_HOW);
        } else if (!constructors[0].trySetAccessible()) {
            declaration.mistakes.add("Its module does not export it to dev.cistern.container." + SAY_HOW);
        } else {
            try {
                use(constructors[0], declaration);
            } catch (IllegalArgumentException typeVariable) {
                declaration.mistakes.add(typeVariable.getMessage() + SAY_HOW);
            }
        }
    }

    private static void use(Constructor<?> constructor, Declaration declaration) {
        Parameter[] parameters = constructor.getParameters();
        boolean[] nullable = new boolean[parameters.length];
        List<Key<?>> keys = new ArrayList<>();
        for (int i = 0; i < parameters.length; i++) {
            Parameter parameter = parameters[i];
            Key<?> key = Key.of(Types.canonical(parameter.getParameterizedType(), declaration.key.type()));
            nullable[i] = ParameterAnnotations.isNullable(parameter);
            List<Object> names = ParameterAnnotations.namesIn(parameter.getAnnotations());
            if (names.size() > 1 || (names.contains("") && !parameter.isNamePresent())) {
                declaration.mistakes.add("Give its parameter " + (i + 1) + " one qualifier, and a @Named its value.");
            } else if (!names.isEmpty()) {
                key = key.named(names.contains("") ? parameter.getName() : names.get(0));
            }
            keys.add(nullable[i] ? key.wrappedIn(Optional.class) : key);
        }
        String property = PropertyQualifiers.lostOn(constructor);
        if (property != null) {
            declaration.mistakes.add("Its property " + property
                    + " has a qualifier that its constructor's parameter lacks. Write it with @param:.");
        }
        ParameterAnnotations.giveWayToArguments(keys, declaration.taken);
        declaration.dependencies = keys;
        declaration.factory = new UserCode.Constructor((resolver, arguments) -> {
            @Nullable Object[] values = arguments.clone();
            for (int i = 0; i < values.length; i++) {
                if (nullable[i]) {
                    values[i] = ((Optional<?>) arguments[i]).orElse(null);
                }
            }
            return construct(constructor, values);
        });
    }

    private static Object construct(Constructor<?> constructor, @Nullable Object[] values) throws Exception {
        try {
            return constructor.newInstance(values);
        } catch (InvocationTargetException wrapper) {
            if (wrapper.getCause() instanceof Error error) {
                throw error;
            }
            throw wrapper.getCause() instanceof Exception thrown ? thrown : wrapper;
        }
    }
}
