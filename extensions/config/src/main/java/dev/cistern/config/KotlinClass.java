package dev.cistern.config;

import java.lang.reflect.Array;
import java.lang.reflect.Constructor;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Collectors;
import kotlin.jvm.internal.DefaultConstructorMarker;
import org.jspecify.annotations.Nullable;

/** Makes a Kotlin class by its primary constructor. Kotlin's classes are touched only once {@link #is} has found them. */
final class KotlinClass {
    static final String DURATION = "kotlin.time.Duration";

    private KotlinClass() {}

    static boolean is(Class<?> type) {
        return Arrays.stream(type.getAnnotations())
                .anyMatch(annotation -> annotation.annotationType().getName().equals("kotlin.Metadata"));
    }

    /** Null if it has no primary constructor with parameters. */
    static @Nullable Shape shapeOf(Class<?> type) {
        PrimaryConstructor primary = Modifier.isAbstract(type.getModifiers()) ? null : primaryConstructorOf(type);
        if (primary == null) {
            return null;
        }
        List<PrimaryConstructor.Parameter> parameters = primary.parameters();
        Constructor<?> constructor = find(type, parameters.size(), primary.descriptor());
        if (constructor == null || parameters.isEmpty()) {
            return null;
        }
        List<Shape.Part> parts = new ArrayList<>();
        BitSet defaults = new BitSet();
        for (PrimaryConstructor.Parameter parameter : parameters) {
            int i = parts.size();
            defaults.set(i, parameter.hasDefault());
            // The JVM sees a kotlin.time.Duration as a long.
            boolean duration =
                    DURATION.equals(parameter.className()) && constructor.getParameterTypes()[i] == long.class;
            parts.add(new Shape.Part(
                    parameter.name(),
                    duration ? Duration.class : constructor.getGenericParameterTypes()[i],
                    parameter.hasDefault() || parameter.nullable(),
                    null));
        }
        return new Shape(parts, arguments -> {
            for (int i = 0; i < arguments.length; i++) {
                checkValueClass(parameters.get(i).className(), constructor, i, arguments[i]);
            }
            return make(constructor, defaults, arguments);
        });
    }

    private static @Nullable PrimaryConstructor primaryConstructorOf(Class<?> type) {
        try {
            return PrimaryConstructor.of(type);
        } catch (LinkageError absent) {
            throw new ConfigException(
                    "The Kotlin class " + type.getSimpleName() + " cannot be read: " + absent + ".",
                    "Put org.jetbrains.kotlin:kotlin-metadata-jvm and a recent kotlin-stdlib on the class path.");
        }
    }

    /** A constructor takes a value class as what it holds, and counts on the class's own checks having run. */
    private static void checkValueClass(@Nullable String name, Constructor<?> owner, int index, @Nullable Object value)
            throws ReflectiveOperationException {
        Class<?> held = owner.getParameterTypes()[index];
        if (value == null || name == null || name.equals(held.getName())) {
            return;
        }
        if (name.startsWith("kotlin.")) {
            if (name.startsWith("kotlin.U") && value instanceof Number number && number.longValue() < 0) {
                throw new InvocationTargetException(new IllegalArgumentException("A " + name + " cannot be negative."));
            }
            return;
        }
        for (Method method : Class.forName(
                        name, false, owner.getDeclaringClass().getClassLoader())
                .getDeclaredMethods()) {
            if (method.getName().equals("constructor-impl")
                    && List.of(method.getParameterTypes()).equals(List.of(held))) {
                method.trySetAccessible();
                method.invoke(null, value);
            }
        }
    }

    /** With a value class among the parameters, the descriptor is that of a synthetic twin with one more. */
    private static @Nullable Constructor<?> find(Class<?> type, int count, String descriptor) {
        return Arrays.stream(type.getDeclaredConstructors())
                .filter(one -> !one.isSynthetic() && one.getParameterCount() == count)
                .max(Comparator.comparing(one -> descriptor.startsWith(Arrays.stream(one.getParameterTypes())
                        .map(Class::descriptorString)
                        .collect(Collectors.joining("", "(", "")))))
                .orElse(null);
    }

    /** Defaults live in a synthetic constructor, which also takes a bit for each argument that is left out. */
    private static Object make(Constructor<?> constructor, BitSet defaults, @Nullable Object[] given)
            throws ReflectiveOperationException {
        List<Class<?>> types = new ArrayList<>(List.of(constructor.getParameterTypes()));
        List<@Nullable Object> arguments = new ArrayList<>(Arrays.asList(given));
        int[] masks = new int[(given.length + Integer.SIZE - 1) / Integer.SIZE];
        for (int i = 0; i < given.length; i++) {
            if (given[i] == null && defaults.get(i)) {
                masks[i / Integer.SIZE] |= 1 << (i % Integer.SIZE);
                arguments.set(i, Array.get(Array.newInstance(types.get(i), 1), 0));
            } else if (given[i] instanceof Duration time && types.get(i) == long.class) {
                arguments.set(i, KotlinDurations.unboxed(time));
            }
        }
        if (defaults.isEmpty()) {
            return Shape.construct(constructor, arguments.toArray());
        }
        for (int mask : masks) {
            types.add(int.class);
            arguments.add(mask);
        }
        types.add(DefaultConstructorMarker.class);
        arguments.add(null);
        return Shape.construct(
                constructor.getDeclaringClass().getDeclaredConstructor(types.toArray(Class<?>[]::new)),
                arguments.toArray());
    }
}
