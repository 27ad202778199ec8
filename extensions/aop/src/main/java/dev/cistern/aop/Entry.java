package dev.cistern.aop;

import static net.bytebuddy.matcher.ElementMatchers.named;

import java.lang.reflect.InvocationHandler;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.lang.reflect.TypeVariable;
import java.util.Objects;
import java.util.stream.Stream;
import net.bytebuddy.implementation.MethodCall;
import net.bytebuddy.implementation.bytecode.assign.Assigner;
import org.jspecify.annotations.Nullable;

/** Calls one method of a type on any object, and lets its exceptions through. */
final class Entry {
    final Method method;

    /** Not if the result is of a type variable, which may stand for the target's own class. */
    final boolean mayReturnProxy;

    private final Class<?> type;
    private volatile @Nullable InvocationHandler direct;

    Entry(Class<?> type, Method method) {
        this.type = type;
        this.method = method;
        mayReturnProxy = method.getReturnType().isAssignableFrom(type)
                && !(method.getGenericReturnType() instanceof TypeVariable);
    }

    /** Takes the target and the arguments, and costs nothing to make. */
    InvocationHandler reflective() {
        return (target, unused, arguments) -> {
            try {
                return method.invoke(target, arguments);
            } catch (InvocationTargetException wrapped) {
                throw Objects.requireNonNull(wrapped.getCause());
            }
        };
    }

    /** As {@link #reflective}, in a generated class that the compiler can inline, as an advised call needs to be fast. */
    InvocationHandler direct() {
        InvocationHandler known = direct;
        if (known == null) {
            known = generate();
            direct = known;
        }
        return known;
    }

    private InvocationHandler generate() {
        if (!Modifier.isPublic(method.getModifiers())
                || !Stream.concat(Stream.of(method.getDeclaringClass()), Stream.of(method.getParameterTypes()))
                        .allMatch(each -> Modifier.isPublic(each.getModifiers()))) {
            return reflective();
        }
        try {
            Class<?> generated = Generated.load(
                    type,
                    Generated.BYTE_BUDDY
                            .subclass(InvocationHandler.class)
                            .name(Generated.nameBeside(type, "Entry"))
                            .method(named("invoke"))
                            .intercept(MethodCall.invoke(method)
                                    .onArgument(0)
                                    .withArgumentArrayElements(2, method.getParameterCount())
                                    .withAssigner(Assigner.DEFAULT, Assigner.Typing.DYNAMIC)));
            return (InvocationHandler) generated.getConstructor().newInstance();
        } catch (ReflectiveOperationException e) {
            throw new LinkageError("A generated class cannot be used.", e);
        }
    }
}
