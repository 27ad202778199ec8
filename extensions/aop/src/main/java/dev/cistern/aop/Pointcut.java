package dev.cistern.aop;

import dev.cistern.pool.internal.support.Generics;
import java.lang.annotation.Annotation;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.util.List;
import java.util.Objects;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * Picks the methods that an {@link Aspect} advises, by the class of the object itself and whatever key it is bound to. The
 * methods of {@code Object} are never picked. Pointcuts are immutable and safe for any thread. An annotation that is not kept
 * at run time, or a malformed expression, is an {@link IllegalArgumentException}.
 */
public final class Pointcut {
    private final Predicate<Operation> test;

    /** The annotations by which a method asks for this pointcut's advice. */
    private final List<Class<? extends Annotation>> marks;

    private Pointcut(Predicate<Operation> test, List<Class<? extends Annotation>> marks) {
        this.test = test;
        this.marks = marks;
    }

    /** The methods that pass a test of your own, which must always give the same answer. */
    public static Pointcut where(Predicate<Operation> test) {
        return new Pointcut(Objects.requireNonNull(test, "test"), List.of());
    }

    /** {@link #methodAnnotated} or {@link #classAnnotated}. */
    public static Pointcut annotated(Class<? extends Annotation> annotation) {
        return methodAnnotated(annotation).or(classAnnotated(annotation));
    }

    /** The methods that have the annotation, or override one that has. */
    public static Pointcut methodAnnotated(Class<? extends Annotation> annotation) {
        checkRetained(annotation);
        return new Pointcut(operation -> operation.onMethod(annotation).isPresent(), List.of(annotation));
    }

    /** The methods with this name. */
    public static Pointcut methodNamed(String name) {
        return methodMatching(Pattern.quote(name));
    }

    /** The methods whose whole name matches the regular expression. */
    public static Pointcut methodMatching(String regex) {
        Predicate<String> matches = Pattern.compile(regex).asMatchPredicate();
        return where(operation -> matches.test(operation.name()));
    }

    /** The methods that give this type or a subtype, at once or later. */
    public static Pointcut returning(Class<?> type) {
        Class<?> boxed = Generics.boxed(type);
        return where(operation -> boxed.isAssignableFrom(operation.resultClass()));
    }

    /** The plain methods. */
    public static Pointcut synchronous() {
        return where(operation -> operation.style() == Operation.Style.PLAIN);
    }

    /** The future and suspending methods. */
    public static Pointcut asynchronous() {
        return synchronous().not();
    }

    /** The methods of a class that has the annotation, or has a supertype that has. */
    public static Pointcut classAnnotated(Class<? extends Annotation> annotation) {
        checkRetained(annotation);
        return where(operation -> operation.onClass(annotation).isPresent());
    }

    /** The methods of a class with this simple or full name. */
    public static Pointcut classNamed(String name) {
        return classMatching(Pattern.quote(name));
    }

    /** The methods of a class whose whole simple or full name matches the regular expression. */
    public static Pointcut classMatching(String regex) {
        Predicate<String> matches = Pattern.compile(regex).asMatchPredicate();
        return where(operation -> matches.test(operation.type().getSimpleName())
                || matches.test(operation.type().getName()));
    }

    /** The methods of this type and its subtypes. */
    public static Pointcut within(Class<?> type) {
        Objects.requireNonNull(type, "type");
        return where(operation -> type.isAssignableFrom(operation.type()));
    }

    /** The methods that both pick. */
    public Pointcut and(Pointcut other) {
        return new Pointcut(test.and(other.test), marksWith(other));
    }

    /** The methods that either picks. */
    public Pointcut or(Pointcut other) {
        return new Pointcut(test.or(other.test), marksWith(other));
    }

    /** The methods that this does not pick. */
    public Pointcut not() {
        return where(test.negate());
    }

    boolean picks(Operation operation) {
        return test.test(operation);
    }

    /** Whether the method itself is marked, so that its author counts on the advice. */
    boolean isAskedForBy(Operation operation) {
        return marks.stream().anyMatch(mark -> operation.onMethod(mark).isPresent()) && picks(operation);
    }

    private List<Class<? extends Annotation>> marksWith(Pointcut other) {
        return Stream.concat(marks.stream(), other.marks.stream()).toList();
    }

    private static void checkRetained(Class<? extends Annotation> annotation) {
        Retention retention = annotation.getAnnotation(Retention.class);
        if (retention == null || retention.value() != RetentionPolicy.RUNTIME) {
            throw new IllegalArgumentException("@" + annotation.getSimpleName()
                    + " is not kept at run time, so it would pick nothing. Give it @Retention(RUNTIME).");
        }
    }
}
