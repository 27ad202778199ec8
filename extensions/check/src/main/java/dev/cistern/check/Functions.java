package dev.cistern.check;

import dev.cistern.check.Value.Asker;
import dev.cistern.check.Value.Closure;
import dev.cistern.check.Value.Constant;
import dev.cistern.check.Value.Coroutine;
import dev.cistern.check.Value.Instance;
import dev.cistern.check.Value.Opaque;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Handle;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.FieldInsnNode;
import org.objectweb.asm.tree.MethodInsnNode;
import org.objectweb.asm.tree.VarInsnNode;

/** Finds the body of a function object, in each form that the compilers give one, and reads it. */
final class Functions {
    private static final String KOTLIN_FUNCTION = "kotlin/jvm/functions/Function";
    private static final String JAVA_FUNCTION = "dev/cistern/container/Functions$";

    private final Calls calls;

    Functions(Calls calls) {
        this.calls = calls;
    }

    static boolean isFunctionType(String internalName) {
        return internalName.startsWith(KOTLIN_FUNCTION) || internalName.startsWith(JAVA_FUNCTION);
    }

    static boolean isSuspendLambda(Class<?> type) {
        return extendsPlatform(type, "SuspendLambda") || extendsPlatform(type, "RestrictedSuspendLambda");
    }

    static boolean extendsPlatform(Class<?> type, String coroutineClass) {
        Class<?> parent = type.getSuperclass();
        return parent != null && parent.getName().equals("kotlin.coroutines.jvm.internal." + coroutineClass);
    }

    /** Calls the lambda of a binding. */
    Effects invokeFactory(Place.Declared place, Object lambda, Asker resolver) {
        Value function = lambda.getClass().isHidden()
                ? calls.program.lambdaBodies.closureOf(lambda, place.site().frames())
                : Constant.of(lambda);
        String name = function instanceof Closure closure
                ? closure.name()
                : isSuspendLambda(lambda.getClass())
                        ? "invoke"
                        : methodOf(lambda.getClass()).getName();
        return invoke(place, function, LambdaBodies.argumentsOfFactory(name, resolver));
    }

    /** Arguments that are left out at the end are unknown. */
    Effects invoke(Place place, Value value, List<Value> arguments) {
        Value function = asClosureIfHidden(calls.constants.resolve(value));
        if (function instanceof Closure closure) {
            return invokeClosure(place, closure, arguments);
        }
        Class<?> type = Calls.classOf(function);
        Effects effects = null;
        if (type != null && isSuspendLambda(type)) {
            effects = invokeSuspending(calls.program.fileOf(type), function, arguments);
        } else if (type != null) {
            Method method = methodOf(type);
            Code code = calls.program.find(type, method.getName(), Type.getMethodDescriptor(method));
            effects = code == null ? null : calls.run(code, Calls.prepend(function, arguments));
        }
        return effects != null
                ? effects
                : calls.escapes.ofAll(
                        place, Calls.prepend(function, arguments), "hands its resolver to an unknown function");
    }

    /** A Java lambda that the code has captured. */
    Value asClosureIfHidden(Value value) {
        Object object = value instanceof Constant constant ? constant.object() : null;
        return object != null && object.getClass().isHidden()
                ? calls.program.lambdaBodies.closureOf(object, List.of())
                : value;
    }

    private static Method methodOf(Class<?> type) {
        Method method = methodIn(type);
        if (method == null) {
            throw new Unreadable("runs " + type.getName() + ", which is no known kind of function");
        }
        return method;
    }

    private static @Nullable Method methodIn(Class<?> type) {
        if (type.isInterface() && isFunctionType(Type.getInternalName(type))) {
            for (Method method : type.getDeclaredMethods()) {
                if (Modifier.isAbstract(method.getModifiers())) {
                    return method;
                }
            }
        }
        for (Class<?> face : type.getInterfaces()) {
            Method method = methodIn(face);
            if (method != null) {
                return method;
            }
        }
        return type.getSuperclass() == null ? null : methodIn(type.getSuperclass());
    }

    private Effects invokeClosure(Place place, Closure closure, List<Value> arguments) {
        Handle body = closure.body();
        // The body is named in the host's terms.
        Place from = place.owner().getClassLoader() == closure.host().getClassLoader()
                ? place
                : new Place.Elsewhere(closure.host(), place);
        List<Value> all = new ArrayList<>(closure.captured());
        all.addAll(arguments);
        if (body.getTag() == Opcodes.H_NEWINVOKESPECIAL) {
            all.add(0, new Instance(from, body.getOwner(), Map.of()));
        }
        int count = Type.getArgumentCount(body.getDesc()) + (body.getTag() == Opcodes.H_INVOKESTATIC ? 0 : 1);
        while (all.size() < count) {
            all.add(Opaque.UNKNOWN);
        }
        int opcode = switch (body.getTag()) {
            case Opcodes.H_INVOKESTATIC -> Opcodes.INVOKESTATIC;
            case Opcodes.H_INVOKESPECIAL, Opcodes.H_NEWINVOKESPECIAL -> Opcodes.INVOKESPECIAL;
            default -> Opcodes.INVOKEVIRTUAL;
        };
        MethodInsnNode call = new MethodInsnNode(opcode, body.getOwner(), body.getName(), body.getDesc());
        return calls.call(from, call, List.copyOf(all.subList(0, count)));
    }

    /** Kotlin copies the lambda, stores its arguments in the copy's fields, and runs {@code invokeSuspend} on that. */
    private @Nullable Effects invokeSuspending(ClassFile file, Value lambda, List<Value> arguments) {
        Map<String, Value> stored = new HashMap<>();
        for (Code code : file.methods()) {
            if (code.method().name.equals("create") || code.method().name.equals("invoke")) {
                noteStores(code, arguments, stored);
            }
        }
        Code body = Objects.requireNonNull(file.method("invokeSuspend", "(Ljava/lang/Object;)Ljava/lang/Object;"));
        return calls.run(body, List.of(new Coroutine(lambda, stored)));
    }

    private static void noteStores(Code code, List<Value> arguments, Map<String, Value> stored) {
        Map<Integer, Value> bySlot = new HashMap<>();
        Type[] types = Type.getArgumentTypes(code.method().desc);
        for (int i = 0, slot = 1; i < Math.min(types.length, arguments.size()); slot += types[i++].getSize()) {
            bySlot.put(slot, arguments.get(i));
        }
        Value loaded = Opaque.UNKNOWN;
        for (AbstractInsnNode insn : code.method().instructions) {
            if (insn instanceof VarInsnNode variable) {
                loaded = bySlot.getOrDefault(variable.var, Opaque.UNKNOWN);
            } else if (insn instanceof FieldInsnNode field && field.getOpcode() == Opcodes.PUTFIELD) {
                stored.put(field.name, loaded);
            }
        }
    }
}
