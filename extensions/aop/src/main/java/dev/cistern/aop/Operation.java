package dev.cistern.aop;

import dev.cistern.pool.internal.support.Generics;
import java.lang.annotation.Annotation;
import java.lang.reflect.AnnotatedElement;
import java.lang.reflect.Method;
import java.lang.reflect.Parameter;
import java.lang.reflect.Type;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import org.jspecify.annotations.Nullable;

/** A method of one class, together with the declarations that it overrides. It is immutable and safe for any thread. */
public final class Operation {
    /** How a method delivers its result. */
    public enum Style {
        /** It returns it. */
        PLAIN,
        /** It is declared to return a {@link CompletionStage} or a {@link CompletableFuture}. */
        FUTURE,
        /** It is a Kotlin {@code suspend} function. */
        SUSPENDING
    }

    /** The most specific first. */
    final List<Method> declarations;

    private final Class<?> type;
    private final Style style;
    private final Type resultType;
    private final Class<?> resultClass;
    private final boolean mayBeNull;

    Operation(Class<?> type, List<Method> declarations, Generics generics) {
        this.type = type;
        this.declarations = List.copyOf(declarations);
        Method method = method();
        Type[] parameters = method.getGenericParameterTypes();
        Type returnType = narrowestReturnType(generics);
        Class<?> returned = generics.resolveClass(returnType);
        if (parameters.length > 0
                && method.getParameterTypes()[parameters.length - 1]
                        .getName()
                        .equals("kotlin.coroutines.Continuation")) {
            style = Style.SUSPENDING;
            resultType = generics.resolveOutermost(argumentOf(parameters[parameters.length - 1]));
        } else if (returned == CompletionStage.class || returned == CompletableFuture.class) {
            style = Style.FUTURE;
            resultType = generics.resolveOutermost(argumentOf(returnType));
        } else {
            style = Style.PLAIN;
            resultType = returnType;
        }
        resultClass = Generics.boxed(Generics.erase(resultType));
        mayBeNull = style != Style.PLAIN || !returned.isPrimitive();
    }

    /** The {@code T} of a {@code CompletionStage<? extends T>} or {@code Continuation<? super T>}. */
    private static Type argumentOf(Type type) {
        List<Type> arguments = Generics.argumentsOf(type);
        return arguments.isEmpty() ? Object.class : Generics.withoutWildcard(arguments.get(0));
    }

    /** A lambda's own declaration is erased, so those that it overrides may say more. */
    private Type narrowestReturnType(Generics generics) {
        return declarations.stream()
                .filter(declaration -> !declaration.getDeclaringClass().isHidden() || declarations.size() == 1)
                .map(declaration -> generics.resolveOutermost(declaration.getGenericReturnType()))
                .findFirst()
                .orElseThrow();
    }

    /**
     * The instance methods that an interface declares or inherits, in a fixed order.
     *
     * @throws IllegalArgumentException if the type is not an interface
     */
    public static List<Operation> allOf(Class<?> type) {
        if (!type.isInterface()) {
            throw new IllegalArgumentException(type.getName() + " is not an interface.");
        }
        return Operations.of(type).stream()
                .filter(operation -> Operations.isVirtual(operation.method()))
                .toList();
    }

    /** The class of the object. */
    public Class<?> type() {
        return type;
    }

    /** The declaration that runs for an object of that class. */
    public Method method() {
        return declarations.get(0);
    }

    /** The method's name as it is written, without the suffix that Kotlin adds for value classes or {@code internal}. */
    public String name() {
        return method().getName().replaceFirst("(?<=.)[-$].*", "");
    }

    /** How it delivers its result. */
    public Style style() {
        return style;
    }

    /** The parameters, without the continuation of a suspending method. */
    public List<Parameter> parameters() {
        return List.of(method().getParameters()).subList(0, parameterCount());
    }

    /**
     * The declared type of the result: for a future or suspending method, of what it gives in the end. A type variable stands
     * for its argument in {@link #type}, but one inside another type, as in {@code List<T>}, is left as it is.
     */
    public Type resultType() {
        return resultType;
    }

    /** The annotation on the method or one that it overrides, or else on the class or a supertype. The nearest counts. */
    public <A extends Annotation> Optional<A> annotation(Class<A> annotation) {
        return onMethod(annotation).or(() -> onClass(annotation));
    }

    <A extends Annotation> Optional<A> onMethod(Class<A> annotation) {
        return first(declarations, annotation);
    }

    <A extends Annotation> Optional<A> onClass(Class<A> annotation) {
        return first(Generics.hierarchy(type), annotation);
    }

    private static <A extends Annotation> Optional<A> first(
            List<? extends AnnotatedElement> places, Class<A> annotation) {
        return places.stream()
                .map(place -> place.getAnnotation(annotation))
                .filter(Objects::nonNull)
                .findFirst();
    }

    Class<?> resultClass() {
        return resultClass;
    }

    private int parameterCount() {
        return method().getParameterCount() - (style == Style.SUSPENDING ? 1 : 0);
    }

    @Nullable
    Object[] checkArguments(@Nullable Object[] arguments) {
        if (arguments.length != parameterCount()) {
            throw new IllegalArgumentException(
                    this + " takes " + parameterCount() + " arguments, but an advice passed " + arguments.length + ".");
        }
        Class<?>[] types = method().getParameterTypes();
        for (int i = 0; i < arguments.length; i++) {
            if (arguments[i] == null
                    ? types[i].isPrimitive()
                    : !Generics.boxed(types[i]).isInstance(arguments[i])) {
                throw new IllegalArgumentException("Argument " + (i + 1) + " of " + this + " is "
                        + types[i].getTypeName() + ", but an advice passed " + kindOf(arguments[i]) + ".");
            }
        }
        return arguments;
    }

    @Nullable
    Object checkResult(@Nullable Object result) {
        if (result != null && result.getClass() == resultClass) {
            return result;
        }
        if (resultClass == Void.class) {
            return null;
        }
        if (result == null ? !mayBeNull : !resultClass.isInstance(result)) {
            throw new IllegalStateException(this + " must give " + resultType.getTypeName()
                    + ", but an advice or exception handler gave " + kindOf(result) + ".");
        }
        return result;
    }

    private static String kindOf(@Nullable Object value) {
        return value == null ? "null" : value.getClass().getTypeName();
    }

    /** Such as {@code SqlUsers.nameOf}. */
    @Override
    public String toString() {
        return nameOf(type) + "." + name();
    }

    static String nameOf(Class<?> type) {
        return type.getSimpleName().isEmpty() ? type.getName() : type.getSimpleName();
    }
}
