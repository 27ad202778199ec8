package dev.cistern.jdbc.internal.settings;

import java.lang.invoke.MethodType;
import java.lang.reflect.Array;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.stream.Stream;

/** A vendor's data source, reached through its getters and setters. */
public final class VendorBean {
    private static final String SET = "set";

    private final Object target;
    private final Map<String, Method> setters = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);

    public VendorBean(Object target) {
        this.target = target;
        // Of overloads, the one that takes text wins: it leaves the parsing to the vendor.
        Stream.of(target.getClass().getMethods())
                .filter(method -> method.getName().matches(SET + "\\p{Lu}.*") && method.getParameterCount() == 1)
                .sorted(Comparator.comparing((Method method) -> method.getParameterTypes()[0] != String.class)
                        .thenComparing(Method::toString))
                .forEach(method -> setters.putIfAbsent(propertyName(method), method));
    }

    /** What the usual getters give away, so that it can be hidden. */
    public static Secrets secretsOf(Object target) {
        Map<String, Object> values = new HashMap<>();
        for (String getter : List.of("getUrl", "getURL", "getJdbcUrl", "getPassword")) {
            try {
                if (target.getClass().getMethod(getter).invoke(target) instanceof String value) {
                    values.put(getter, value);
                }
            } catch (ReflectiveOperationException ignored) {
                // Few data sources have them all.
            }
        }
        return Secrets.NONE.andThoseIn(values);
    }

    public boolean has(String name) {
        return setters.containsKey(name);
    }

    /** Sets the properties in order, and reports all that fail at once. */
    public void set(Map<String, Object> properties) {
        Secrets secrets = Secrets.NONE.andThoseIn(properties);
        SettingsReport problems =
                new SettingsReport("the properties of " + target.getClass().getName());
        properties.forEach((name, value) -> {
            try {
                set(name, value);
            } catch (IllegalArgumentException refused) {
                problems.add("dataSource." + name + " " + secrets.mask(String.valueOf(refused.getMessage())));
            }
        });
        problems.throwIfAny();
    }

    private void set(String name, Object value) {
        Method setter = setters.get(name);
        if (setter == null) {
            throw new IllegalArgumentException(
                    "is not a property of this data source." + Spelling.hint(name, setters.keySet()));
        }
        try {
            if (name.equalsIgnoreCase("url") && value instanceof String url) {
                // A rehearsal without the password, because PostgreSQL's setter logs a malformed URL as a warning.
                Object spare = target.getClass().getConstructor().newInstance();
                setter.invoke(spare, convert(Secrets.NONE.mask(url), setter.getParameterTypes()[0]));
            }
            setter.invoke(target, convert(value, setter.getParameterTypes()[0]));
        } catch (ReflectiveOperationException failure) {
            throw new IllegalArgumentException(
                    "was refused: " + (failure instanceof InvocationTargetException ? failure.getCause() : failure));
        }
    }

    private static Object convert(Object value, Class<?> declared) {
        Class<?> type = MethodType.methodType(declared).wrap().returnType();
        String text = value.toString();
        if (type.isInstance(value)) {
            return value;
        } else if (type == String.class) {
            return text;
        } else if (type == char[].class) {
            return text.toCharArray();
        } else if (type == Boolean.class) {
            return PropertyValues.flag(value);
        } else if (type == Integer.class) {
            return PropertyValues.integer(value);
        } else if (type == Short.class) {
            return Short.valueOf(text.strip());
        } else if (type == Long.class) {
            return PropertyValues.time(value).toMillis();
        } else if (type.isArray()) {
            return array(text, type.getComponentType());
        } else if (type.isEnum()) {
            return constant(text, type.getEnumConstants());
        }
        return ClassLoading.instantiate("needs a class, but", text, type);
    }

    private static Object array(String text, Class<?> element) {
        String[] parts = text.isBlank() ? new String[0] : text.split("(?<!\\\\),", -1);
        Object array = Array.newInstance(element, parts.length);
        for (int i = 0; i < parts.length; i++) {
            Array.set(array, i, convert(parts[i].strip().replace("\\,", ","), element));
        }
        return array;
    }

    private static Object constant(String text, Object[] constants) {
        return Stream.of(Objects.requireNonNull(constants))
                .filter(constant -> ((Enum<?>) constant).name().equalsIgnoreCase(text))
                .findFirst()
                .orElseThrow(() -> PropertyValues.mustBe("one of " + Arrays.toString(constants), text));
    }

    private static String propertyName(Method setter) {
        String name = setter.getName().substring(SET.length());
        return Character.toLowerCase(name.charAt(0)) + name.substring(1);
    }
}
