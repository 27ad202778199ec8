package dev.cistern.check;

import dev.cistern.check.Value.Asker;
import dev.cistern.check.Value.Closure;
import dev.cistern.check.Value.Constant;
import dev.cistern.check.Value.Instance;
import dev.cistern.check.Value.Opaque;
import dev.cistern.check.Value.Postponed;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Handle;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.FieldInsnNode;
import org.objectweb.asm.tree.FieldNode;
import org.objectweb.asm.tree.IntInsnNode;
import org.objectweb.asm.tree.InvokeDynamicInsnNode;
import org.objectweb.asm.tree.LdcInsnNode;
import org.objectweb.asm.tree.MethodInsnNode;
import org.objectweb.asm.tree.TypeInsnNode;
import org.objectweb.asm.tree.analysis.AnalyzerException;
import org.objectweb.asm.tree.analysis.BasicInterpreter;
import org.objectweb.asm.tree.analysis.BasicValue;
import org.objectweb.asm.tree.analysis.Interpreter;

/** Gives each instruction of one method its result, and notes its effects. */
final class ValueInterpreter extends Interpreter<Value> {
    /** Values are immutable, so a constructor changes its object by having the frame replace it. */
    record Change(Instance before, Value after) {}

    /** Knows the size of each instruction's result, whatever the operands. */
    private static final BasicInterpreter SIZES = new BasicInterpreter();

    /** By the index of the instruction, and null for none. Its last run counts, which has what is known on all paths. */
    final @Nullable Effects[] effects;

    @Nullable
    Change changed;

    private final Calls calls;
    private final Code code;
    private final Map<Integer, Value> argumentsBySlot = new HashMap<>();

    /** Arguments that are left out at the end are unknown. */
    ValueInterpreter(Calls calls, Code code, List<Value> arguments) {
        super(Opcodes.ASM9);
        this.calls = calls;
        this.code = code;
        this.effects = new Effects[code.method().instructions.size()];
        Type[] types = Type.getArgumentTypes(code.method().desc);
        int first = code.has(Opcodes.ACC_STATIC) ? 0 : 1;
        for (int i = 0, slot = 0; i < arguments.size() && i < first + types.length; i++) {
            Value argument = i < first ? arguments.get(i) : Value.fitted(arguments.get(i), types[i - first]);
            argumentsBySlot.put(slot, argument);
            slot += argument.getSize();
        }
    }

    @Override
    public @Nullable Value newValue(@Nullable Type type) {
        if (type == null) {
            return Opaque.UNKNOWN;
        }
        return type.getSort() == Type.VOID ? null : Value.unknown(type.getSize());
    }

    @Override
    public Value newParameterValue(boolean isInstanceMethod, int slot, Type type) {
        return typed(argumentsBySlot.getOrDefault(slot, Value.unknown(type.getSize())), type);
    }

    @Override
    public Value newOperation(AbstractInsnNode insn) throws AnalyzerException {
        int opcode = insn.getOpcode();
        if (opcode == Opcodes.ACONST_NULL) {
            return literal(null);
        } else if (opcode >= Opcodes.ICONST_M1 && opcode <= Opcodes.ICONST_5) {
            return literal(opcode - Opcodes.ICONST_0);
        } else if (opcode == Opcodes.LCONST_0 || opcode == Opcodes.LCONST_1) {
            return literal((long) (opcode - Opcodes.LCONST_0));
        } else if (insn instanceof IntInsnNode number) {
            return literal(number.operand);
        } else if (insn instanceof LdcInsnNode ldc && (ldc.cst instanceof String || ldc.cst instanceof Number)) {
            return literal(ldc.cst);
        } else if (insn instanceof LdcInsnNode ldc && ldc.cst instanceof Type) {
            return new Postponed(at(insn), insn, List.of());
        } else if (insn instanceof FieldInsnNode field) {
            return typed(new Postponed(at(insn), insn, List.of()), Type.getType(field.desc));
        } else if (insn instanceof TypeInsnNode type) {
            return new Instance(at(insn), type.desc, Map.of());
        }
        return Value.unknown(SIZES.newOperation(insn).getSize());
    }

    private static Value literal(@Nullable Object object) {
        return new Constant(object, object instanceof Long || object instanceof Double ? 2 : 1, true);
    }

    @Override
    public Value copyOperation(AbstractInsnNode insn, Value value) {
        return value;
    }

    @Override
    public @Nullable Value unaryOperation(AbstractInsnNode insn, Value value) throws AnalyzerException {
        switch (insn.getOpcode()) {
            case Opcodes.CHECKCAST -> {
                return typed(value, Type.getObjectType(((TypeInsnNode) insn).desc));
            }
            case Opcodes.GETFIELD -> {
                FieldInsnNode field = (FieldInsnNode) insn;
                return typed(Constants.field(at(insn), field, value), Type.getType(field.desc));
            }
            case Opcodes.INSTANCEOF -> {
                // This is how Kotlin tells whether a reified type is nullable.
                return value.equals(literal(null)) ? literal(0) : Opaque.UNKNOWN;
            }
            case Opcodes.PUTSTATIC, Opcodes.ATHROW -> store(insn, value);
            default -> {}
        }
        return sized(SIZES.unaryOperation(insn, BasicValue.UNINITIALIZED_VALUE));
    }

    @Override
    public @Nullable Value binaryOperation(AbstractInsnNode insn, Value first, Value second) throws AnalyzerException {
        if (insn instanceof FieldInsnNode field) {
            putField(field, first, second);
        } else if ((insn.getOpcode() == Opcodes.IAND || insn.getOpcode() == Opcodes.IOR)
                && first instanceof Constant a
                && second instanceof Constant b
                && a.literal()
                && b.literal()
                && a.object() instanceof Integer mask
                && b.object() instanceof Integer bit) {
            return literal(insn.getOpcode() == Opcodes.IAND ? mask & bit : mask | bit);
        }
        return sized(SIZES.binaryOperation(insn, BasicValue.UNINITIALIZED_VALUE, BasicValue.UNINITIALIZED_VALUE));
    }

    private void putField(FieldInsnNode field, Value owner, Value value) {
        if (owner instanceof Instance instance && isFinal(field)) {
            changed = new Change(instance, Value.limited(instance.with(field.name, value)));
        } else if (!field.name.startsWith("L$")) { // Those hold the variables of a suspended function.
            store(field, value);
        }
    }

    private boolean isFinal(FieldInsnNode field) {
        for (FieldNode declared : code.file().node.fields) {
            if (declared.name.equals(field.name) && field.owner.equals(code.file().node.name)) {
                return (declared.access & Opcodes.ACC_FINAL) != 0;
            }
        }
        return false;
    }

    @Override
    public @Nullable Value ternaryOperation(AbstractInsnNode insn, Value array, Value index, Value element) {
        store(insn, element);
        return null;
    }

    private void store(AbstractInsnNode insn, Value value) {
        note(insn, calls.escapes.of(at(insn), value, "stores its resolver"));
    }

    @Override
    public @Nullable Value naryOperation(AbstractInsnNode insn, List<? extends Value> operands) {
        List<Value> arguments = List.copyOf(operands);
        if (insn instanceof MethodInsnNode call) {
            Effects done = note(insn, calls.call(at(insn), call, arguments));
            Value result = Value.limited(done.returned());
            if (call.name.equals("<init>") && arguments.get(0) instanceof Instance made) {
                changed = new Change(made, result);
            }
            Type type = Type.getReturnType(call.desc);
            return type.getSort() == Type.VOID ? null : typed(result, type);
        }
        if (insn instanceof InvokeDynamicInsnNode dynamic) {
            Handle body = LambdaBodies.bodyOf(dynamic);
            if (body == null) {
                return newValue(Type.getReturnType(dynamic.desc));
            }
            Closure closure = new Closure(code.file().type, dynamic.name, body, arguments);
            if (calls.readsCallSites && LambdaBodies.takesResolver(dynamic)) {
                note(
                        insn,
                        calls.functions.invoke(
                                at(insn), closure, LambdaBodies.argumentsOfFactory(dynamic.name, Asker.FOREIGN)));
            }
            return Value.limited(closure);
        }
        return Opaque.UNKNOWN;
    }

    @Override
    public void returnOperation(AbstractInsnNode insn, Value value, Value expected) {}

    @Override
    public Value merge(Value one, Value other) {
        return Value.merged(one, other);
    }

    private Effects note(AbstractInsnNode insn, Effects done) {
        effects[code.method().instructions.indexOf(insn)] = done.isEmpty() ? null : done;
        return done;
    }

    private Place at(AbstractInsnNode insn) {
        return new Place.Instruction(code, insn);
    }

    /** In a named package no resolver is handed in, so its type is all that tells one. */
    private Value typed(Value value, Type type) {
        if (calls.readsCallSites && (value == Opaque.UNKNOWN || value instanceof Postponed)) {
            Asker asker = ResolverCalls.presumedFor(type);
            if (asker != null) {
                return asker;
            }
        }
        return Value.fitted(value, type);
    }

    private static @Nullable Value sized(@Nullable BasicValue result) {
        return result == null ? null : Value.unknown(result.getSize());
    }
}
