package dev.cistern.cache;

import com.fasterxml.jackson.databind.JavaType;
import com.fasterxml.jackson.databind.type.TypeBindings;
import com.fasterxml.jackson.databind.type.TypeFactory;
import dev.cistern.aop.Advice;
import dev.cistern.aop.Call;
import dev.cistern.aop.Operation;
import dev.cistern.pool.internal.support.Generics;
import java.lang.reflect.Parameter;
import java.lang.reflect.Type;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The advice for one {@link Cached} method of one class. */
final class CachedMethod implements Advice {
    final Operation operation;
    final Engine engine;

    private final boolean identified;

    /** Of each argument of the key, the identity included. */
    private final List<Class<?>> types = new ArrayList<>();

    private final List<String> labels = new ArrayList<>();

    CachedMethod(Cache cache, String name, Operation operation) {
        this.operation = operation;
        identified = CacheIdentity.class.isAssignableFrom(operation.type());
        if (identified) {
            types.add(Object.class);
            labels.add("cacheIdentity()");
        }
        List<String> problems = new ArrayList<>();
        List<Parameter> parameters = operation.parameters();
        for (int i = 0; i < parameters.size(); i++) {
            Parameter parameter = parameters.get(i);
            String label = KeyEncoder.label(i) + (parameter.isNamePresent() ? " (" + parameter.getName() + ")" : "");
            types.add(parameter.getType());
            labels.add(label);
            KeyTypes.problemWith(resolved(parameter.getParameterizedType()))
                    .ifPresent(problem -> problems.add(label + problem));
        }
        List<String> refusals = new ArrayList<>();
        if (!problems.isEmpty()) {
            refusals.add(KeyEncoder.refusal(operation.toString(), problems));
        }
        Engine made = null;
        try {
            Cached cached = operation.annotation(Cached.class).orElseThrow();
            Duration expiry = cached.expiry().isEmpty() ? null : Durations.expiry(cached.expiry());
            Catalogue.Listing listing =
                    cache.catalogue.list(Names.check("function name", name), resolved(operation.resultType()));
            made = new Engine(cache, listing, cached.version(), expiry);
        } catch (IllegalArgumentException refused) {
            refusals.add(operation + " cannot be cached. " + refused.getMessage());
        }
        if (made == null || !refusals.isEmpty()) {
            throw new IllegalArgumentException(String.join("\n", refusals));
        }
        engine = made;
    }

    static String nameOf(Operation operation) {
        String given = operation.annotation(Cached.class).orElseThrow().name();
        if (!given.isEmpty()) {
            return given;
        }
        if (operation.type().isAnonymousClass() || operation.type().isSynthetic()) {
            throw new IllegalArgumentException(
                    operation + " is in a class with no lasting name. Give it one with @Cached(name = ...).");
        }
        // The JVM's name, whose suffix tells apart overloads on Kotlin's value classes.
        return Names.shortened(Stream.of(operation.method().getParameterTypes())
                .map(Class::getTypeName)
                .collect(Collectors.joining(
                        ",",
                        operation.type().getName() + "." + operation.method().getName() + "(",
                        ")")));
    }

    /** With the arguments that the object's class gives to type variables. */
    private JavaType resolved(Type type) {
        TypeFactory factory = TypeFactory.defaultInstance();
        TypeBindings bindings = factory.constructType(operation.type())
                .findSuperType(operation.method().getDeclaringClass())
                .getBindings();
        JavaType resolved = factory.resolveMemberType(type, bindings);
        return resolved.isPrimitive() ? factory.constructType(Generics.boxed(resolved.getRawClass())) : resolved;
    }

    @Override
    public CompletionStage<?> around(Call call) throws Throwable {
        List<@Nullable Object> arguments = new ArrayList<>(call.arguments());
        if (identified) {
            arguments.add(0, ((CacheIdentity) call.target()).cacheIdentity());
        }
        return operation.style() == Operation.Style.SUSPENDING
                ? CoroutineCaller.around(call, engine, arguments.toArray(), labels)
                : engine.call(new AdvisedCaller(call), arguments.toArray(), labels);
    }

    /** The arguments as the method would get them, or none if it does not take such. */
    Optional<@Nullable Object[]> fitted(@Nullable Object[] arguments) {
        if (arguments.length != types.size()) {
            return Optional.empty();
        }
        @Nullable Object[] fitted = arguments.clone();
        for (int i = 0; i < fitted.length; i++) {
            Class<?> type = Generics.boxed(types.get(i));
            Object argument = fitted[i];
            while (argument != null && !type.isInstance(argument) && KotlinClasses.isValue(argument.getClass())) {
                argument = Fields.read(Fields.of(argument.getClass()).get(0), argument);
            }
            if (argument == null ? types.get(i).isPrimitive() : !type.isInstance(argument)) {
                return Optional.empty();
            }
            fitted[i] = argument;
        }
        return Optional.of(fitted);
    }

    String signature() {
        return IntStream.range(0, types.size())
                .mapToObj(
                        i -> identified && i == 0 ? labels.get(0) : types.get(i).getSimpleName())
                .collect(Collectors.joining(", ", "(", ")"));
    }

    private record AdvisedCaller(Call call) implements Caller {
        @Override
        public CompletionStage<?> compute(Flights.Flight flight) {
            return call.proceed();
        }

        @Override
        public <T extends @Nullable Object> CompletionStage<T> await(CompletableFuture<T> future) {
            return call.await(call.operation().style() == Operation.Style.PLAIN ? future : Caller.handedOff(future));
        }

        @Override
        public boolean isCancelled() {
            return call.operation().style() == Operation.Style.PLAIN
                    ? Thread.currentThread().isInterrupted()
                    : call.await(new CompletableFuture<>())
                            .toCompletableFuture()
                            .isDone();
        }
    }
}
