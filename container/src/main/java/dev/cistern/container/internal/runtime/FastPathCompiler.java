package dev.cistern.container.internal.runtime;

import static java.lang.invoke.MethodHandles.catchException;
import static java.lang.invoke.MethodHandles.dropArguments;
import static java.lang.invoke.MethodHandles.filterReturnValue;
import static java.lang.invoke.MethodHandles.foldArguments;
import static java.lang.invoke.MethodType.methodType;

import dev.cistern.container.Resolver;
import dev.cistern.container.internal.declare.UserCode;
import dev.cistern.container.internal.graph.Node;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.util.Collections;

/**
 * Turns a {@link FastPath} into one method handle that does just what {@link FastPath#walk} does. In a walk all constructors
 * are called from one place, so the JIT cannot inline them. In a handle they are constants, and it can.
 */
final class FastPathCompiler {
    /** A constructor with more parameters is still walked. */
    private static final int WIDEST = 16;

    private static final MethodHandle WALK;
    private static final MethodHandle READ;
    private static final MethodHandle PLAIN;
    private static final MethodHandle CALL;
    private static final MethodHandle BAIL_OUT;

    static {
        MethodHandles.Lookup lookup = MethodHandles.lookup();
        Class<?> any = Object.class;
        try {
            WALK = lookup.findVirtual(FastPath.class, "walk", methodType(any, DefaultContainer.class));
            READ = lookup.findStatic(FastPath.class, "read", methodType(any, Node.class, DefaultContainer.class));
            PLAIN = lookup.findStatic(FastPath.class, "plain", methodType(any, Node.class, any));
            CALL = lookup.findVirtual(UserCode.Body.class, "call", methodType(any, Resolver.class, Object[].class))
                    .asType(methodType(any, UserCode.Body.class, DefaultContainer.class, Object[].class));
            BAIL_OUT = lookup.findStatic(
                    FastPathCompiler.class, "bailOut", methodType(any, Node.class, Throwable.class, Object[].class));
        } catch (ReflectiveOperationException renamed) {
            throw new LinkageError(renamed.getMessage(), renamed);
        }
    }

    private FastPathCompiler() {}

    /** The handle takes the container, and gives the instance. Each part keeps its own, for other trees to share. */
    static MethodHandle compile(FastPath path) {
        MethodHandle handle = path.compiled;
        if (handle == null) {
            handle = path.code == null
                    ? READ.bindTo(path.node)
                    : path.parts.length > WIDEST ? WALK.bindTo(path) : construct(path, path.code);
            path.compiled = handle;
        }
        return handle;
    }

    /** Begins with a handle of the container and all arguments, and has the parts supply those, from the last to the first. */
    private static MethodHandle construct(FastPath path, UserCode.Body code) {
        int count = path.parts.length;
        MethodHandle call = CALL.bindTo(code).asCollector(Object[].class, count);
        MethodHandle whole = bailingOut(filterReturnValue(call, PLAIN.bindTo(path.node)), path.node, count);
        for (int made = count - 1; made >= 0; made--) {
            MethodHandle part = dropArguments(compile(path.parts[made]), 1, Collections.nCopies(made, Object.class));
            whole = foldArguments(withLastFirst(whole), bailingOut(part, path.node, made));
        }
        return whole;
    }

    private static MethodHandle withLastFirst(MethodHandle handle) {
        int last = handle.type().parameterCount() - 1;
        int[] order = new int[last + 1];
        for (int i = 0; i < last; i++) {
            order[i] = i + 1;
        }
        return MethodHandles.permuteArguments(
                handle, handle.type().dropParameterTypes(last, last + 1).insertParameterTypes(0, Object.class), order);
    }

    /** {@code step} takes the container and the arguments that are {@code made} so far, which a bailout must carry. */
    private static MethodHandle bailingOut(MethodHandle step, Node node, int made) {
        MethodHandle handler = BAIL_OUT.bindTo(node).asCollector(Object[].class, made);
        return catchException(step, Throwable.class, dropArguments(handler, 1, DefaultContainer.class));
    }

    @SuppressWarnings({"UnusedMethod", "DoNotCallSuggester"}) // BAIL_OUT calls it.
    private static Object bailOut(Node node, Throwable thrown, Object[] arguments) {
        throw Bailout.through(thrown, node, arguments);
    }
}
