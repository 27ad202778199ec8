package dev.cistern.aop;

import static net.bytebuddy.matcher.ElementMatchers.isAbstract;

import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import net.bytebuddy.implementation.MethodCall;
import org.jspecify.annotations.Nullable;

/**
 * What a plain method has returned, as a stage. Unlike a future it has no volatile field, so the compiler can drop it, which
 * takes a third off an advised call. A generated subclass forwards the methods of a stage to a future.
 */
abstract class Returned implements CompletionStage<@Nullable Object> {
    private static final MethodHandle NEW = generate();

    final @Nullable Object value;

    Returned(@Nullable Object value) {
        this.value = value;
    }

    static Returned of(@Nullable Object value) throws Throwable {
        return (Returned) NEW.invokeExact(value);
    }

    @Override
    public final CompletableFuture<@Nullable Object> toCompletableFuture() {
        return CompletableFuture.completedFuture(value);
    }

    private static MethodHandle generate() {
        try {
            MethodCall future = MethodCall.invoke(Returned.class.getMethod("toCompletableFuture"));
            Class<?> generated = Generated.load(
                    Returned.class,
                    Generated.BYTE_BUDDY
                            .subclass(Returned.class)
                            .name(Generated.nameBeside(Returned.class, "Stage"))
                            .method(isAbstract())
                            .intercept(
                                    MethodCall.invokeSelf().onMethodCall(future).withAllArguments()));
            return MethodHandles.lookup()
                    .findConstructor(generated, MethodType.methodType(void.class, Object.class))
                    .asType(MethodType.methodType(Returned.class, Object.class));
        } catch (ReflectiveOperationException e) {
            throw new LinkageError("A generated class cannot be used.", e);
        }
    }
}
