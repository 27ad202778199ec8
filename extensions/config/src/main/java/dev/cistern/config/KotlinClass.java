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
import java.util.Objects;
import java.util.stream.Collectors;
import kotlin.Metadata;
import kotlin.jvm.internal.DefaultConstructorMarker;
import org.jspecify.annotations.Nullable;

/**
 * Reads a primary constructor's names, defaults and nullness from {@code @Metadata}. The libraries that do so would have
 * to be on a Java user's class path, or be added by each Kotlin user. The numbers are those of Kotlin's metadata.proto.
 * Kotlin's classes are touched only once {@link #is} has found them.
 */
final class KotlinClass {
    static final String DURATION = "kotlin.time.Duration";

    private static final int CLASS_CONSTRUCTOR = 8;
    private static final int FLAGS = 1;
    private static final int IS_SECONDARY = 1 << 4;
    private static final int CONSTRUCTOR_PARAMETER = 2;
    private static final int CONSTRUCTOR_SIGNATURE = 100;
    private static final int SIGNATURE_DESCRIPTOR = 2;
    private static final int PARAMETER_NAME = 2;
    private static final int PARAMETER_TYPE = 3;
    private static final int DECLARES_DEFAULT = 1 << 1;
    private static final int TYPE_NULLABLE = 3;
    private static final int TYPE_CLASS = 6;

    private KotlinClass() {}

    static boolean is(Class<?> type) {
        return Arrays.stream(type.getAnnotations())
                .anyMatch(annotation -> annotation.annotationType().getName().equals("kotlin.Metadata"));
    }

    /** Null if it has no primary constructor with parameters. */
    static @Nullable Shape shapeOf(Class<?> type) {
        Metadata metadata = Objects.requireNonNull(type.getAnnotation(Metadata.class));
        Protobuf primary = Protobuf.ofKotlinClass(metadata.d1()).messages(CLASS_CONSTRUCTOR).stream()
                .filter(constructor -> (constructor.number(FLAGS) & IS_SECONDARY) == 0)
                .findFirst()
                .orElse(null);
        if (primary == null || Modifier.isAbstract(type.getModifiers())) {
            return null;
        }
        String[] strings = metadata.d2();
        List<Protobuf> parameters = primary.messages(CONSTRUCTOR_PARAMETER);
        String descriptor = strings[primary.message(CONSTRUCTOR_SIGNATURE).number(SIGNATURE_DESCRIPTOR)];
        Constructor<?> constructor = find(type, parameters.size(), descriptor);
        if (constructor == null || parameters.isEmpty()) {
            return null;
        }
        List<Shape.Part> parts = new ArrayList<>();
        BitSet defaults = new BitSet();
        List<String> declaredClasses = new ArrayList<>();
        for (Protobuf parameter : parameters) {
            int i = parts.size();
            Protobuf declared = parameter.message(PARAMETER_TYPE);
            defaults.set(i, (parameter.number(FLAGS) & DECLARES_DEFAULT) != 0);
            String declaredClass = strings[declared.number(TYPE_CLASS)];
            declaredClasses.add(declaredClass);
            // The JVM sees a kotlin.time.Duration as a long.
            boolean duration = declaredClass.equals("Lkotlin/time/Duration;")
                    && constructor.getParameterTypes()[i] == long.class;
            parts.add(new Shape.Part(
                    strings[parameter.number(PARAMETER_NAME)],
                    duration ? Duration.class : constructor.getGenericParameterTypes()[i],
                    defaults.get(i) || declared.number(TYPE_NULLABLE) != 0,
                    null));
        }
        return new Shape(parts, arguments -> {
            for (int i = 0; i < arguments.length; i++) {
                checkValueClass(declaredClasses.get(i), constructor, i, arguments[i]);
            }
            return make(constructor, defaults, arguments);
        });
    }

    /** A constructor takes a value class as what it holds, and counts on the class's own checks having run. */
    private static void checkValueClass(String descriptor, Constructor<?> owner, int index, @Nullable Object value)
            throws ReflectiveOperationException {
        Class<?> held = owner.getParameterTypes()[index];
        if (value == null || !descriptor.matches("L.+;") || descriptor.equals(held.descriptorString())) {
            return;
        }
        String name = descriptor.substring(1, descriptor.length() - 1).replace('/', '.');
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
