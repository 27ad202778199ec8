package dev.cistern.inject;

import jakarta.inject.Named;
import jakarta.inject.Qualifier;
import jakarta.inject.Scope;
import java.lang.annotation.Annotation;
import java.lang.reflect.AnnotatedElement;
import java.util.Arrays;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Reads qualifiers and scopes. */
final class Annotations {
    /** Known by name, so that the DSL need not be there. */
    private static final String DSL_NAMED = "dev.cistern.dsl.annotations.Named";

    private Annotations() {}

    /** The annotations whose own type is marked with {@code kind}. */
    static List<Annotation> ofKind(Class<? extends Annotation> kind, Annotation[] annotations) {
        return Arrays.stream(annotations)
                .filter(annotation -> annotation.annotationType().isAnnotationPresent(kind))
                .distinct()
                .toList();
    }

    static List<Annotation> qualifiers(Annotation[] annotations) {
        return Stream.concat(
                        ofKind(Qualifier.class, annotations).stream(),
                        Arrays.stream(annotations).filter(Annotations::isDslNamed))
                .toList();
    }

    static @Nullable Annotation scope(Annotation[] annotations, String where, Faults faults) {
        return atMostOne(ofKind(Scope.class, annotations), "scopes", where, faults);
    }

    /**
     * The name for a key, or null if there is no qualifier.
     *
     * @param ownName what a {@code @Named} without a value stands for, if that is known
     */
    static @Nullable Object qualifier(Annotation[] annotations, @Nullable String ownName, String where, Faults faults) {
        Annotation qualifier = atMostOne(qualifiers(annotations), "qualifiers", where, faults);
        if (qualifier == null || !(qualifier instanceof Named || isDslNamed(qualifier))) {
            return qualifier;
        }
        String name = qualifier instanceof Named named ? named.value() : valueOf(qualifier);
        return name.isEmpty() ? ownName : name;
    }

    private static boolean isDslNamed(Annotation annotation) {
        return annotation.annotationType().getName().equals(DSL_NAMED);
    }

    private static String valueOf(Annotation named) {
        try {
            return (String) named.annotationType().getMethod("value").invoke(named);
        } catch (ReflectiveOperationException impossible) {
            throw new LinkageError(named + " has no public value.", impossible);
        }
    }

    private static @Nullable Annotation atMostOne(List<Annotation> found, String plural, String where, Faults faults) {
        if (found.size() > 1) {
            List<String> names = found.stream()
                    .map(each -> nameOf(each.annotationType()))
                    .sorted()
                    .toList();
            faults.add(
                    where + " has " + found.size() + " " + plural + ": " + String.join(", ", names) + ".", "Keep one.");
        }
        return found.isEmpty() ? null : found.get(0);
    }

    /** Any library's will do. */
    static boolean sayNullable(Annotation[] annotations) {
        return Arrays.stream(annotations)
                .anyMatch(each -> each.annotationType().getSimpleName().equals("Nullable"));
    }

    /** Passing over these in silence would leave fields null and singletons made twice. */
    static void refuseJavax(AnnotatedElement element, Supplier<String> where, Faults faults) {
        for (Annotation annotation : element.getDeclaredAnnotations()) {
            String name = annotation.annotationType().getName();
            if (name.startsWith("javax.inject.")
                    || name.equals("javax.annotation.PostConstruct")
                    || name.equals("javax.annotation.PreDestroy")) {
                faults.add(
                        where.get() + " has @" + name + ", which is not read.",
                        "Use @" + name.replace("javax.", "jakarta.") + ".");
            }
        }
    }

    static String nameOf(Class<? extends Annotation> type) {
        return "@" + type.getSimpleName();
    }
}
