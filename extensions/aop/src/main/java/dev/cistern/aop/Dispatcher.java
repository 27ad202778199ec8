package dev.cistern.aop;

import dev.cistern.container.Resolver;
import java.lang.reflect.InvocationHandler;
import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Serves the calls of one proxy. */
final class Dispatcher implements InvocationHandler {
    final Object proxy;
    private final Object target;
    private final AdvisedMethod[] methods;

    /** @param resolver gives the advice */
    Dispatcher(Layout layout, Object target, Resolver resolver) {
        this.target = target;
        ProxyClass proxyClass = ProxyClass.of(layout.seenAs);
        IdentityHashMap<Aspect.Step, Advice> resolved = new IdentityHashMap<>();
        methods = new AdvisedMethod[proxyClass.entries.size()];
        for (int number = 0; number < methods.length; number++) {
            Entry entry = proxyClass.entries.get(number);
            Operation operation = layout.operationOf(entry.method);
            List<Advice> advice = new ArrayList<>();
            for (Aspect aspect : layout.advised.getOrDefault(operation, List.of())) {
                for (Aspect.Step step : aspect.steps) {
                    advice.add(resolved.computeIfAbsent(step, unused -> step.in(resolver))
                            .prepare(operation));
                }
            }
            InvocationHandler invoker = advice.isEmpty() ? entry.reflective() : entry.direct();
            methods[number] =
                    new AdvisedMethod(target, entry.mayReturnProxy, invoker, operation, advice.toArray(Advice[]::new));
        }
        proxy = proxyClass.newProxy(target, this);
    }

    /** See {@link Advice#implement}. */
    Dispatcher(Class<?> type, Advice advice) {
        List<Operation> operations = Operation.allOf(type);
        InvocationHandler nothing = (none, unused, arguments) -> {
            throw new UnsupportedOperationException("This " + type.getSimpleName() + " has no method to proceed to.");
        };
        target = new Object() {
            @Override
            public String toString() {
                return type.getSimpleName() + " by " + advice;
            }
        };
        ProxyClass proxyClass = ProxyClass.of(type);
        Map<Method, Operation> byMethod =
                operations.stream().collect(Collectors.toMap(Operation::method, each -> each));
        methods = proxyClass.entries.stream()
                .map(entry -> Objects.requireNonNull(byMethod.get(entry.method)))
                .map(operation ->
                        new AdvisedMethod(target, false, nothing, operation, new Advice[] {advice.prepare(operation)}))
                .toArray(AdvisedMethod[]::new);
        proxy = proxyClass.newProxy(target, this);
    }

    @Override
    public @Nullable Object invoke(Object boxedNumber, @Nullable Method unused, @Nullable Object[] arguments)
            throws Throwable {
        int number = (Integer) boxedNumber;
        if (number < 0) {
            return ofObject(number, arguments);
        }
        AdvisedMethod method = methods[number];
        Object result = method.advice().length == 0 ? method.invoke(arguments) : advised(method, arguments);
        // A method that returns this must not let its caller past the advice.
        return result == target && method.mayReturnProxy() ? proxy : result;
    }

    private static @Nullable Object advised(AdvisedMethod method, @Nullable Object[] arguments) throws Throwable {
        Operation.Style style = method.operation().style();
        if (style == Operation.Style.PLAIN) {
            return BlockedCaller.INSTANCE.call(method, arguments);
        }
        return style == Operation.Style.FUTURE
                ? new FutureCaller().call(method, arguments)
                : CoroutineCaller.call(method, arguments);
    }

    private Object ofObject(int number, @Nullable Object[] arguments) {
        return switch (number) {
            case ProxyClass.EQUALS -> arguments[0] == proxy || target.equals(arguments[0]);
            case ProxyClass.HASH_CODE -> target.hashCode();
            default -> target.toString();
        };
    }
}
