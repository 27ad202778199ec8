package dev.cistern.check;

import dev.cistern.check.Value.Closure;
import dev.cistern.check.Value.Constant;
import dev.cistern.check.Value.Coroutine;
import dev.cistern.check.Value.Instance;
import dev.cistern.check.Value.Opaque;
import dev.cistern.check.Value.Postponed;
import dev.cistern.check.Value.Singleton;
import dev.cistern.container.Key;
import dev.cistern.container.internal.declare.SourceLocation;
import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.lang.reflect.ParameterizedType;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.FieldInsnNode;
import org.objectweb.asm.tree.LdcInsnNode;
import org.objectweb.asm.tree.MethodInsnNode;

/**
 * Works out values that cannot change between now and the lambda's run: literals, final fields, and what methods make of
 * those. It runs no code of the user's, not even a static initialiser. It reads that like any other method.
 */
final class Constants {
    /** Constants may be defined by each other, even in a ring. */
    private static final int DEEPEST = 32;

    private final Calls calls;
    private final @Nullable SourceLocation site;
    private int depth;

    Constants(Calls calls, @Nullable SourceLocation site) {
        this.calls = calls;
        this.site = site;
    }

    /** As much as can be known of the value. The result is never postponed. */
    Value resolve(Value value) {
        if (!(value instanceof Postponed postponed)) {
            return value;
        }
        if (depth == DEEPEST) {
            return Opaque.UNKNOWN;
        }
        calls.spend(1);
        depth++;
        try {
            return resolve(compute(postponed.place(), postponed, postponed.operands()));
        } finally {
            depth--;
        }
    }

    private Value compute(Place place, Postponed postponed, List<Value> operands) {
        if (postponed.insn() instanceof LdcInsnNode ldc) {
            return Constant.of(Program.load(((Type) ldc.cst).getInternalName(), place.owner()));
        }
        if (postponed.insn() instanceof FieldInsnNode field) {
            return operands.isEmpty() ? staticField(place, field) : field(place, field, resolve(operands.get(0)));
        }
        MethodInsnNode call = (MethodInsnNode) postponed.insn();
        Class<?> plain = TrustedCalls.takesToken(call) ? plainClass(operands.get(1)) : null;
        if (plain != null) {
            return calls.program.trustedCalls.keyOf(place, plain, resolve(operands.get(2)));
        }
        if (TrustedCalls.covers(call)) {
            List<Value> resolved = new ArrayList<>();
            for (Value operand : operands) {
                resolved.add(resolve(operand));
            }
            return calls.program.trustedCalls.call(place, call, resolved);
        }
        if (call.name.equals("getClass") && call.desc.equals("()Ljava/lang/Class;")) {
            Value object = operands.get(0);
            Class<?> type = Calls.classOf(
                    isConstruction(object) ? ((Postponed) object).operands().get(0) : resolve(object));
            return type == null ? Opaque.UNKNOWN : Constant.of(type);
        }
        return isConstruction(postponed) ? construct(place, call, operands) : returnedBy(place, call, operands);
    }

    /**
     * The class of a literal, if it has no type parameters and is no array. Kotlin makes a token class for each place that names a type,
     * and for such a class the token adds nothing, so it need not be loaded.
     */
    private @Nullable Class<?> plainClass(Value literal) {
        if (!(literal instanceof Postponed postponed && postponed.insn() instanceof LdcInsnNode ldc)
                // After this marker the class only stands in for a reified type.
                || (ldc.getPrevious() instanceof MethodInsnNode marker && marker.name.equals("reifiedOperationMarker"))
                || !(resolve(literal) instanceof Constant constant && constant.object() instanceof Class<?> type)) {
            return null;
        }
        return !type.isArray() && type.getTypeParameters().length == 0 ? type : null;
    }

    private static boolean isConstruction(Value value) {
        return value instanceof Postponed postponed
                && postponed.insn() instanceof MethodInsnNode call
                && call.name.equals("<init>");
    }

    private Value construct(Place place, MethodInsnNode call, List<Value> operands) {
        Class<?> type = Calls.classOf(operands.get(0));
        if (type != null && type.getSuperclass() == Key.class) {
            try {
                return Constant.of(
                        Key.of(((ParameterizedType) type.getGenericSuperclass()).getActualTypeArguments()[0]));
            } catch (IllegalArgumentException | ClassCastException notAFullType) {
                return Opaque.UNKNOWN;
            }
        }
        return Program.isPlatform(call.owner) ? operands.get(0) : returnedBy(place, call, operands);
    }

    private Value returnedBy(Place place, MethodInsnNode call, List<Value> operands) {
        try {
            Effects effects = calls.enter(place, call, operands);
            return effects == null || effects.returned().holdsResolver() ? Opaque.UNKNOWN : effects.returned();
        } catch (Unreadable onlyThisValue) {
            return Opaque.UNKNOWN;
        }
    }

    /** The value of an instance field. */
    static Value field(Place place, FieldInsnNode insn, Value owner) {
        if (owner instanceof Coroutine coroutine) {
            // Every suspending lambda reads its state from this field, which is not worth finding by reflection.
            if (insn.name.equals("label")) {
                return Opaque.UNKNOWN;
            }
            Value argument = coroutine.arguments().get(insn.name);
            return argument != null ? argument : field(place, insn, coroutine.lambda());
        } else if (owner instanceof Instance instance) {
            return instance.fields().getOrDefault(insn.name, Opaque.UNKNOWN);
        } else if (owner instanceof Postponed) {
            return Value.limited(new Postponed(place, insn, List.of(owner)));
        } else if (owner instanceof Constant constant && constant.object() != null) {
            Field field = finalField(place, insn);
            return field == null ? Opaque.UNKNOWN : read(field, constant.object());
        }
        return owner == Opaque.LOST && insn.desc.startsWith("L") ? Opaque.LOST : Opaque.UNKNOWN;
    }

    private static @Nullable Field finalField(Place place, FieldInsnNode insn) {
        for (Class<?> type = Program.load(insn.owner, place.owner()); type != null; type = type.getSuperclass()) {
            try {
                Field field = type.getDeclaredField(insn.name);
                return Modifier.isFinal(field.getModifiers()) ? field : null;
            } catch (NoSuchFieldException inherited) {
                // The next turn looks in the superclass.
            }
        }
        return null;
    }

    /**
     * A registry may be built in a constructor, before that has set a field. So null and zero count only in the fields that
     * the compiler has made for captured values.
     */
    static Value read(Field field, @Nullable Object owner) {
        try {
            if (!field.trySetAccessible()) {
                return Opaque.UNKNOWN;
            }
            Object value = field.get(owner);
            boolean unset = value == null
                    || (field.getType().isPrimitive() && value instanceof Number number && number.doubleValue() == 0);
            boolean captured = field.isSynthetic() || field.getDeclaringClass().isHidden();
            return unset && !captured ? Opaque.UNKNOWN : Constant.of(value);
        } catch (IllegalAccessException refused) {
            return Opaque.UNKNOWN;
        }
    }

    private Value staticField(Place place, FieldInsnNode insn) {
        Field field = finalField(place, insn);
        if (field == null) {
            return Opaque.UNKNOWN;
        }
        Class<?> owner = field.getDeclaringClass();
        if (Program.isPlatform(owner.getName()) || isTypeToken(owner) || calls.program.hasNameOf(owner)) {
            return read(field, null);
        }
        if (field.isEnumConstant()
                || (field.getName().equals("INSTANCE") && field.getType() == owner && isKotlin(owner))) {
            return new Singleton(owner, field.getName());
        }
        Value assigned = resolve(calls.program.assignedTo(field));
        if (assigned instanceof Constant || assigned instanceof Closure || !isRunning(owner)) {
            return assigned;
        }
        return read(field, null);
    }

    /** The first release has the compiler make one of these for each type that is named. They hold no user code. */
    private static boolean isTypeToken(Class<?> type) {
        Class<?>[] interfaces = type.getInterfaces();
        return interfaces.length == 1 && interfaces[0].getName().equals("dev.cistern.dsl.TypeToken");
    }

    private boolean isKotlin(Class<?> type) {
        return calls.program.fileOf(type).isKotlin;
    }

    /** Whether its code was on the stack as the binding was declared, which shows that it has been initialised. */
    private boolean isRunning(Class<?> type) {
        return site != null
                && site.frames().stream().anyMatch(frame -> frame.getClassName().equals(type.getName()));
    }
}
