package dev.cistern.aop;

import static net.bytebuddy.matcher.ElementMatchers.anyOf;
import static net.bytebuddy.matcher.ElementMatchers.definedMethod;
import static net.bytebuddy.matcher.ElementMatchers.isEquals;
import static net.bytebuddy.matcher.ElementMatchers.isHashCode;
import static net.bytebuddy.matcher.ElementMatchers.isToString;

import java.lang.invoke.VarHandle;
import java.lang.reflect.Field;
import java.lang.reflect.InvocationHandler;
import java.lang.reflect.Method;
import java.util.List;
import net.bytebuddy.description.modifier.TypeManifestation;
import net.bytebuddy.description.modifier.Visibility;
import net.bytebuddy.dynamic.DynamicType;
import net.bytebuddy.dynamic.scaffold.subclass.ConstructorStrategy;
import net.bytebuddy.implementation.Implementation;
import net.bytebuddy.implementation.MethodCall;
import net.bytebuddy.implementation.bytecode.assign.Assigner;
import org.objenesis.ObjenesisStd;
import org.objenesis.instantiator.ObjectInstantiator;

/**
 * A generated subtype whose methods pass their number and arguments to a handler. The JDK's proxies would not do: they wrap a
 * checked exception that the method does not declare, and Kotlin declares none.
 */
final class ProxyClass {
    static final int EQUALS = -1;
    static final int HASH_CODE = -2;
    static final int TO_STRING = -3;

    private static final String DISPATCH = "cistern$dispatch";

    /** Code alone, which depends on nothing but the type. */
    private static final ClassValue<ProxyClass> OF_TYPE = new ClassValue<>() {
        @Override
        protected ProxyClass computeValue(Class<?> type) {
            return new ProxyClass(type);
        }
    };

    /** The overridden methods, by their numbers. */
    final List<Entry> entries;

    private final List<Operation> methods;

    private final List<Field> copied;
    private final ObjectInstantiator<?> instantiator;
    private final Field dispatch;

    private ProxyClass(Class<?> type) {
        methods = Operations.of(type).stream()
                .filter(operation -> Subclassing.canOverride(type, operation.method()))
                .toList();
        entries = methods.stream()
                .map(operation -> new Entry(type, operation.method()))
                .toList();
        copied = Subclassing.copiedFields(type);
        try {
            Class<?> generated = generate(type);
            // No constructor runs, since that would do the object's work twice.
            instantiator = new ObjenesisStd(false).getInstantiatorOf(generated);
            dispatch = generated.getDeclaredField(DISPATCH);
            dispatch.setAccessible(true);
        } catch (ReflectiveOperationException | LinkageError | RuntimeException e) {
            throw new IllegalStateException(
                    "No proxy can be made for " + type.getName() + ". If it is in a module, open its package.", e);
        }
    }

    static ProxyClass of(Class<?> type) {
        return OF_TYPE.get(type);
    }

    Object newProxy(Object target, InvocationHandler dispatcher) {
        Object proxy = instantiator.newInstance();
        try {
            for (Field field : copied) {
                field.set(proxy, field.get(target));
            }
            dispatch.set(proxy, dispatcher);
        } catch (IllegalAccessException e) {
            throw new LinkageError("A field that was made accessible is not.", e);
        }
        // What a constructor's end does for final fields.
        VarHandle.storeStoreFence();
        return proxy;
    }

    private Class<?> generate(Class<?> type) throws ReflectiveOperationException {
        DynamicType.Builder<?> builder = Generated.BYTE_BUDDY
                .subclass(type, ConstructorStrategy.Default.NO_CONSTRUCTORS)
                .name(Generated.nameBeside(type, "Proxy"))
                .modifiers(Visibility.PUBLIC, TypeManifestation.FINAL)
                .defineField(DISPATCH, InvocationHandler.class, Visibility.PRIVATE)
                .method(isEquals())
                .intercept(forward(EQUALS))
                .method(isHashCode())
                .intercept(forward(HASH_CODE))
                .method(isToString())
                .intercept(forward(TO_STRING));
        for (int number = 0; number < methods.size(); number++) {
            builder = builder.method(
                            definedMethod(anyOf(methods.get(number).declarations.toArray(Method[]::new))))
                    .intercept(forward(number));
        }
        return Generated.load(type, builder);
    }

    /** The handler is a type that every class loader sees. The number stands in for proxy and method, to spare a look-up. */
    private static Implementation forward(int number) throws NoSuchMethodException {
        return MethodCall.invoke(
                        InvocationHandler.class.getMethod("invoke", Object.class, Method.class, Object[].class))
                .onField(DISPATCH)
                .with(number, null)
                .withArgumentArray()
                .withAssigner(Assigner.DEFAULT, Assigner.Typing.DYNAMIC);
    }
}
