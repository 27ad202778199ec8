package dev.cistern.container.internal.declare;

import java.lang.annotation.Annotation;
import java.lang.reflect.AnnotatedElement;
import java.lang.reflect.Constructor;
import java.lang.reflect.Field;
import java.lang.reflect.Member;
import java.lang.reflect.Method;
import java.lang.reflect.Parameter;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.WeakHashMap;
import org.jspecify.annotations.Nullable;

/**
 * Finds the qualifiers that Kotlin has put on the parts of a property, as for {@code @field:Named("x") val db: Db}. Every
 * constructor that is bound comes here, so the common case is written with loops and reads no members.
 */
public final class PropertyQualifiers {
    private static final Map<ClassLoader, Boolean> SEES_QUALIFIERS = Collections.synchronizedMap(new WeakHashMap<>());

    private PropertyQualifiers() {}

    /** The names that the qualifiers give, for each field and method of a Kotlin class that has any. */
    public static Map<Member, List<Object>> in(Class<?> type) {
        if (!seesQualifiers(type.getClassLoader())) {
            return Map.of();
        }
        Map<Member, List<Object>> found = new LinkedHashMap<>();
        try {
            for (Field field : type.getDeclaredFields()) {
                add(field, field.getAnnotations(), found);
            }
            for (Method method : type.getDeclaredMethods()) {
                // The qualifier of a getter that provides names what it provides.
                if (method.getParameterCount() <= 1 && !has(method, "Provides")) {
                    add(method, method.getAnnotations(), found);
                    for (Annotation[] ofParameter : method.getParameterAnnotations()) {
                        add(method, ofParameter, found);
                    }
                }
            }
        } catch (LinkageError absent) {
            if (isKotlin(type)) {
                System.getLogger("dev.cistern.container")
                        .log(
                                System.Logger.Level.WARNING,
                                "Qualifiers on the properties of " + type.getName() + " cannot be read: " + absent
                                        + ". If it has any, write them with @param:.");
            }
        }
        return found.isEmpty() || isKotlin(type) ? found : Map.of();
    }

    /**
     * The name of a property whose qualifier seems meant for a parameter of the constructor, or null. Only Kotlin's metadata
     * says which parameter declares a property, so this goes by their types.
     */
    static @Nullable String lostOn(Constructor<?> constructor) {
        Class<?> type = constructor.getDeclaringClass();
        Map<Member, List<Object>> found = constructor.getParameterCount() == 0 ? Map.of() : in(type);
        for (Map.Entry<Member, List<Object>> each : found.entrySet()) {
            for (Field field : type.getDeclaredFields()) {
                if (isPartOf(field, each.getKey())
                        && !has(field, "Inject")
                        && lacks(constructor, field.getType(), each.getValue())) {
                    return field.getName();
                }
            }
        }
        return null;
    }

    private static boolean isPartOf(Field property, Member member) {
        String name = member.getName().replaceFirst("[$-].*", "");
        return name.equals(property.getName())
                || (member instanceof Method && name.replaceFirst("^[gs]et", "").equalsIgnoreCase(property.getName()));
    }

    /** Whether a parameter of this type has no qualifier, and none of this type has these. */
    private static boolean lacks(Constructor<?> constructor, Class<?> type, List<Object> names) {
        boolean unqualified = false;
        for (Parameter parameter : constructor.getParameters()) {
            if (parameter.getType() == type) {
                List<Object> own = ParameterAnnotations.namesIn(parameter.getAnnotations());
                if (own.containsAll(names)) {
                    return false;
                }
                unqualified |= own.isEmpty();
            }
        }
        return unqualified;
    }

    private static void add(Member member, Annotation[] annotations, Map<Member, List<Object>> found) {
        for (Object name : ParameterAnnotations.namesIn(annotations)) {
            found.computeIfAbsent(member, unused -> new ArrayList<>()).add(name);
        }
    }

    private static boolean has(AnnotatedElement element, String simpleName) {
        for (Annotation annotation : element.getDeclaredAnnotations()) {
            if (annotation.annotationType().getSimpleName().equals(simpleName)) {
                return true;
            }
        }
        return false;
    }

    private static boolean isKotlin(Class<?> type) {
        for (Annotation annotation : type.getDeclaredAnnotations()) {
            if (annotation.annotationType().getName().equals("kotlin.Metadata")) {
                return true;
            }
        }
        return false;
    }

    /** The DSL's own {@code Named} compiles only on a parameter, and all other qualifiers need an injection API. */
    private static boolean seesQualifiers(@Nullable ClassLoader loader) {
        if (loader == null) {
            return false;
        }
        Boolean sees = SEES_QUALIFIERS.get(loader);
        if (sees == null) {
            sees = false;
            for (String marker : ParameterAnnotations.QUALIFIER) {
                sees = sees || canLoad(marker, loader);
            }
            SEES_QUALIFIERS.put(loader, sees);
        }
        return sees;
    }

    private static boolean canLoad(String name, ClassLoader loader) {
        try {
            Class.forName(name, false, loader);
            return true;
        } catch (ClassNotFoundException absent) {
            return false;
        }
    }
}
