package dev.cistern.check;

import dev.cistern.check.Value.Constant;
import dev.cistern.check.Value.Opaque;
import dev.cistern.check.Value.Singleton;
import dev.cistern.container.Key;
import java.lang.invoke.MethodType;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.objectweb.asm.tree.MethodInsnNode;

/**
 * The library methods that build keys, and their parts. They have no side effects, so they are really called, and a key
 * that is read is the key that the lambda will build.
 */
final class TrustedCalls {
    private static final String KEY = "dev/cistern/container/Key";
    private static final String KEYS = "dev/cistern/dsl/KeysKt";
    private static final String GIVES_KEY = ")L" + KEY + ";";

    private static final Set<String> OWNERS = Set.of(
            KEYS,
            "kotlin/jvm/JvmClassMappingKt",
            "kotlin/jvm/internal/Reflection",
            "kotlin/reflect/KTypeProjection",
            "kotlin/reflect/KTypeProjection$Companion",
            "kotlin/coroutines/jvm/internal/Boxing");

    private static final Set<String> BOXES = Set.of("java/lang/Integer", "java/lang/Long");

    private final Map<List<Object>, Method> methods = new HashMap<>();

    static boolean covers(MethodInsnNode call) {
        return OWNERS.contains(call.owner)
                || (BOXES.contains(call.owner) && call.name.equals("valueOf"))
                || (call.owner.equals(KEY) && call.name.equals("of"))
                || isOnKey(call);
    }

    /** Whether it is Kotlin's {@code keyOf(token, raw, name)}. */
    static boolean takesToken(MethodInsnNode call) {
        return call.owner.equals(KEYS)
                && call.name.equals("keyOf")
                && call.desc.equals("(Ljava/lang/Class;Ljava/lang/Class;Ljava/lang/Object;" + GIVES_KEY);
    }

    /** The owner may be an anonymous subclass. */
    private static boolean isOnKey(MethodInsnNode call) {
        return (call.name.equals("named") && call.desc.equals("(Ljava/lang/Object;" + GIVES_KEY))
                || (call.name.equals("wrappedIn") && call.desc.equals("(Ljava/lang/Class;" + GIVES_KEY));
    }

    Value call(Place place, MethodInsnNode call, List<Value> operands) {
        Value result = call(place, isOnKey(call) ? KEY : call.owner, call.name, call.desc, operands);
        boolean lacksOnlyName = result == Opaque.UNKNOWN
                && (call.name.equals("keyOf") || call.name.equals("named"))
                && operands.get(0) instanceof Constant
                && !isKnown(operands.get(operands.size() - 1));
        return lacksOnlyName || operands.contains(Opaque.COMPUTED_NAME) ? Opaque.COMPUTED_NAME : result;
    }

    /** What Kotlin's {@code keyOf} gives for a class that takes no type arguments. */
    Value keyOf(Place place, Class<?> type, Value name) {
        if (!isKnown(name)) {
            return Opaque.COMPUTED_NAME;
        }
        Value unnamed = Constant.of(Key.of(type));
        if (name instanceof Constant constant && constant.object() == null) {
            return unnamed;
        }
        return call(place, KEYS, "under", "(L" + KEY + ";Ljava/lang/Object;" + GIVES_KEY, List.of(unnamed, name));
    }

    /** The unnamed key for a {@code KType}. */
    Value keyOf(Place place, Value type) {
        String descriptor = "(Lkotlin/reflect/KType;Ljava/lang/Object;" + GIVES_KEY;
        return call(place, KEYS, "toKey", descriptor, List.of(type, Constant.of(null)));
    }

    Value isNullable(Place place, Value kotlinType) {
        return call(place, "kotlin/reflect/KType", "isMarkedNullable", "()Z", List.of(kotlinType));
    }

    /** A list with an entry for each parameter of a reference: its key, and whether it is optional. */
    Value requestsOfCall(Place place, Value classOfReference, Value token, Value nullable) {
        return call(
                place,
                "dev/cistern/dsl/CalledFunctionKt",
                "requestsOfCall",
                "(Ljava/lang/Class;Ljava/lang/Class;I)Ljava/util/List;",
                List.of(classOfReference, token, nullable));
    }

    private static boolean isKnown(Value value) {
        return value instanceof Constant || value instanceof Singleton;
    }

    private Value call(Place place, String owner, String name, String descriptor, List<Value> operands) {
        List<Object> arguments = new ArrayList<>();
        for (Value operand : operands) {
            if (!isKnown(operand)) {
                return Opaque.UNKNOWN;
            }
            arguments.add(operand instanceof Constant constant ? constant.object() : operand);
        }
        try {
            Method method = method(place.owner().getClassLoader(), owner, name, descriptor);
            Object receiver = Modifier.isStatic(method.getModifiers()) ? null : arguments.remove(0);
            return Constant.of(method.invoke(receiver, arguments.toArray()));
        } catch (ReflectiveOperationException | IllegalArgumentException refused) {
            return Opaque.UNKNOWN;
        }
    }

    private Method method(ClassLoader loader, String owner, String name, String descriptor)
            throws NoSuchMethodException {
        List<Object> id = List.of(loader, owner, name, descriptor);
        Method method = methods.get(id);
        if (method == null) {
            Class<?>[] parameters =
                    MethodType.fromMethodDescriptorString(descriptor, loader).parameterArray();
            method = Program.load(owner, loader).getMethod(name, parameters);
            methods.put(id, method);
        }
        return method;
    }
}
