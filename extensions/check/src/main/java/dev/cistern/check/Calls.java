package dev.cistern.check;

import dev.cistern.check.Value.Asker;
import dev.cistern.check.Value.Closure;
import dev.cistern.check.Value.Constant;
import dev.cistern.check.Value.Instance;
import dev.cistern.check.Value.Opaque;
import dev.cistern.check.Value.Postponed;
import dev.cistern.check.Value.Singleton;
import dev.cistern.container.internal.declare.SourceLocation;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.MethodInsnNode;

/**
 * Follows the calls of one lambda, or of one method in a named package, and holds the limits on that. It enters a method
 * only if a resolver goes in with it, or if the result turns out to be part of a key.
 */
final class Calls {
    private static final int DEEPEST = 16;
    private static final int MOST_INSTRUCTIONS = 50_000;

    final Program program;
    final boolean readsCallSites;
    final Constants constants;
    final Functions functions = new Functions(this);
    final Escapes escapes = new Escapes(this);

    private final ResolverCalls resolverCalls = new ResolverCalls(this);
    private final PlatformCalls platformCalls = new PlatformCalls(this);

    /** By a method and its arguments. */
    private final Map<List<Object>, Effects> known = new HashMap<>();

    private int depth;
    private int instructions;

    /** @param site where the lambda was declared, or null for a method in a named package */
    Calls(Program program, @Nullable SourceLocation site) {
        this.program = program;
        this.readsCallSites = site == null;
        this.constants = new Constants(this, site);
    }

    /** @param arguments with the receiver first */
    Effects call(Place place, MethodInsnNode call, List<Value> arguments) {
        Effects recognised = resolverCalls.recognise(place, call, arguments);
        if (recognised == null) {
            recognised = platformCalls.recognise(place, call, arguments);
        }
        if (recognised != null) {
            return recognised;
        }
        List<Value> passed = withoutScopesOfCoroutines(call, arguments);
        if (Value.anyHoldsResolver(passed)) {
            return follow(place, call, passed);
        }
        // A constructor goes on to set fields after it has called that of its superclass.
        if (call.name.equals("<init>")
                && passed.get(0) instanceof Instance made
                && !made.className().equals(call.owner)) {
            return follow(place, call, passed);
        }
        return Effects.returning(new Postponed(place, call, passed));
    }

    /** A scope's receiver is also a {@code CoroutineScope}, and code that takes it as that asks nothing of it. */
    private static List<Value> withoutScopesOfCoroutines(MethodInsnNode call, List<Value> arguments) {
        if (!Value.anyHoldsResolver(arguments)) {
            return arguments;
        }
        List<Value> passed = new ArrayList<>(arguments);
        for (int i = 0; i < passed.size(); i++) {
            String type = typeOfArgument(call, i);
            if (passed.get(i) instanceof Asker
                    && (type.equals("kotlinx/coroutines/CoroutineScope") || type.equals("java/lang/AutoCloseable"))) {
                passed.set(i, Opaque.UNKNOWN);
            }
        }
        return passed;
    }

    /** The internal name of its declared type. The receiver is the first argument. */
    static String typeOfArgument(MethodInsnNode call, int index) {
        int parameter = call.getOpcode() == Opcodes.INVOKESTATIC ? index : index - 1;
        return parameter < 0 ? call.owner : Type.getArgumentTypes(call.desc)[parameter].getInternalName();
    }

    private Effects follow(Place place, MethodInsnNode call, List<Value> arguments) {
        boolean constructs = call.name.equals("<init>");
        if (constructs
                && Program.isPlatform(call.owner)
                && !Value.anyHoldsResolver(arguments.subList(1, arguments.size()))) {
            return Effects.returning(arguments.get(0));
        }
        if (constructs && Functions.extendsPlatform(Program.load(call.owner, place.owner()), "ContinuationImpl")) {
            return Effects.NONE;
        }
        Effects entered;
        try {
            entered = enter(place, call, arguments);
        } catch (Unreadable failure) {
            entered = Effects.gap(place, Unreadable.phraseFor(failure));
        }
        // If all that it is given is lambdas, reading those is enough.
        if (entered != null && (entered.gaps().isEmpty() || !passesOnlyLambdas(call, arguments))) {
            return entered;
        }
        String owner = call.owner.substring(call.owner.lastIndexOf('/') + 1);
        return escapes.ofAll(place, arguments, "hands its resolver to " + owner + (constructs ? "" : "." + call.name));
    }

    private static boolean passesOnlyLambdas(MethodInsnNode call, List<Value> arguments) {
        return (call.getOpcode() == Opcodes.INVOKESTATIC || !arguments.get(0).holdsResolver())
                && arguments.stream().noneMatch(argument -> argument instanceof Asker && argument.holdsResolver());
    }

    /** The effects of the method that the call leads to, or null if that is the platform's or cannot be told. */
    @Nullable
    Effects enter(Place place, MethodInsnNode call, List<Value> arguments) {
        if (call.getOpcode() == Opcodes.INVOKESTATIC || call.getOpcode() == Opcodes.INVOKESPECIAL) {
            Code code = declared(place, call);
            return code == null ? null : run(code, arguments);
        }
        Value receiver = functions.asClosureIfHidden(constants.resolve(arguments.get(0)));
        List<Value> rest = arguments.subList(1, arguments.size());
        if (receiver instanceof Closure closure) {
            return closure.name().equals(call.name) ? functions.invoke(place, closure, rest) : null;
        }
        Class<?> type = classOf(receiver);
        if (type != null && call.name.equals("invoke") && Functions.isSuspendLambda(type)) {
            return functions.invoke(place, receiver, rest);
        }
        Code code = declared(place, call);
        if (type != null && (code == null || !code.has(Opcodes.ACC_PRIVATE))) {
            code = program.find(type, call.name, call.desc);
        } else if (code != null
                && !code.has(Opcodes.ACC_FINAL | Opcodes.ACC_PRIVATE)
                && !Modifier.isFinal(Program.load(call.owner, place.owner()).getModifiers())) {
            return null;
        }
        return code == null ? null : run(code, prepend(receiver, rest));
    }

    private @Nullable Code declared(Place place, MethodInsnNode call) {
        if (Program.isPlatform(call.owner) || call.owner.startsWith("[")) {
            return null;
        }
        return program.find(Program.load(call.owner, place.owner()), call.name, call.desc);
    }

    static @Nullable Class<?> classOf(Value value) {
        if (value instanceof Constant constant) {
            Object object = constant.object();
            return object == null ? null : object.getClass();
        }
        if (value instanceof Singleton singleton) {
            return Modifier.isFinal(singleton.type().getModifiers()) ? singleton.type() : null;
        }
        return value instanceof Instance instance ? instance.type() : null;
    }

    static List<Value> prepend(Value first, List<Value> rest) {
        List<Value> all = new ArrayList<>(rest);
        all.add(0, first);
        return all;
    }

    /** The effects of a method, or null if it has no body. */
    @Nullable
    Effects run(Code code, List<Value> arguments) {
        if (code.has(Opcodes.ACC_ABSTRACT | Opcodes.ACC_NATIVE)) {
            return null;
        }
        List<Object> call = List.of(code.method(), arguments);
        // A recursive call with the same arguments finds this, and has nothing to add.
        Effects earlier = known.putIfAbsent(call, Effects.NONE);
        if (earlier != null) {
            return earlier;
        }
        try {
            Effects effects = analyze(code, arguments).effects();
            known.put(call, effects);
            return effects;
        } catch (Unreadable failure) {
            known.remove(call);
            throw failure;
        }
    }

    MethodRun analyze(Code code, List<Value> arguments) {
        spend(code.method().instructions.size());
        if (depth == DEEPEST) {
            throw new Unreadable("calls more than " + DEEPEST + " methods deep");
        }
        depth++;
        try {
            return MethodRun.of(this, code, arguments);
        } finally {
            depth--;
        }
    }

    void spend(int work) {
        instructions += work;
        if (instructions > MOST_INSTRUCTIONS) {
            throw new Unreadable("runs too much code to read");
        }
    }
}
