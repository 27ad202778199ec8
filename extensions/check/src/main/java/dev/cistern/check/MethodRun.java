package dev.cistern.check;

import dev.cistern.check.Value.Constant;
import dev.cistern.check.Value.Instance;
import dev.cistern.check.Value.Opaque;
import dev.cistern.container.internal.declare.Ask.Timing;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.FieldInsnNode;
import org.objectweb.asm.tree.InsnList;
import org.objectweb.asm.tree.JumpInsnNode;
import org.objectweb.asm.tree.LabelNode;
import org.objectweb.asm.tree.LookupSwitchInsnNode;
import org.objectweb.asm.tree.MethodNode;
import org.objectweb.asm.tree.TableSwitchInsnNode;
import org.objectweb.asm.tree.TryCatchBlockNode;
import org.objectweb.asm.tree.analysis.AnalyzerException;
import org.objectweb.asm.tree.analysis.Frame;

/**
 * The analysis of one method with given arguments. It runs each instruction again until what is known before it is stable.
 *
 * <p>A branch that literals decide is taken one way only, which is how Kotlin's default arguments get their values. A
 * suspending function is read as if it began at its start and never suspended. That leaves the code as it was written: the
 * branches that resume it are dead, and so nothing reads the variables that it spills to fields. ASM's {@code Analyzer} is
 * not used because it visits dead branches too.
 */
final class MethodRun {
    /** Bounds the memory of the frames, whose size a damaged file may overstate. */
    private static final long MOST_SLOTS = 25_000_000;

    private final Code code;
    private final InsnList instructions;
    private final ValueInterpreter interpreter;
    private final ControlFlow flow;

    /** What is known before each instruction, or null if it is not reached. Frames are shared, so none here is changed. */
    private final @Nullable State[] states;

    /** A stack of the instructions whose state has changed since they last ran. */
    private final int[] waiting;

    private final boolean[] isWaiting;
    private int waitingCount;

    private MethodRun(Code code, ValueInterpreter interpreter) {
        this.code = code;
        this.instructions = code.method().instructions;
        this.interpreter = interpreter;
        int size = instructions.size();
        this.flow = new ControlFlow(size);
        this.states = new State[size];
        this.waiting = new int[size];
        this.isWaiting = new boolean[size];
    }

    static MethodRun of(Calls calls, Code code, List<Value> arguments) {
        MethodRun run = new MethodRun(code, new ValueInterpreter(calls, code, arguments));
        try {
            run.reach(0, run.stateAtStart());
            while (run.waitingCount > 0) {
                run.step();
            }
        } catch (AnalyzerException | RuntimeException failure) {
            throw new Unreadable(Unreadable.phraseFor(failure));
        }
        return run;
    }

    Effects effects() {
        Value returned = null;
        for (int i = 0; i < states.length; i++) {
            State state = states[i];
            if (state == null) {
                continue;
            }
            int opcode = instructions.get(i).getOpcode();
            if (isReturn(opcode)) {
                flow.addReturn(i);
                Value result = resultOf(state, opcode);
                returned = returned == null ? result : Value.merged(returned, result);
            } else if (opcode == Opcodes.ATHROW) {
                flow.addThrow(i);
            }
        }
        Set<Request> requests = new LinkedHashSet<>();
        Set<String> gaps = new LinkedHashSet<>();
        for (int i = 0; i < states.length; i++) {
            Effects effects = interpreter.effects[i];
            if (effects != null) {
                Timing limit = flow.isUnavoidable(i) ? Timing.ALWAYS : Timing.SOMETIMES;
                requests.addAll(effects.noSurerThan(limit).requests());
                gaps.addAll(effects.gaps());
            }
        }
        return new Effects(returned == null ? Opaque.UNKNOWN : returned, List.copyOf(requests), List.copyOf(gaps));
    }

    /** What a static initialiser assigns to the fields of its class, by their names. */
    Map<String, Value> assignments() {
        Map<String, Value> assigned = new HashMap<>();
        for (int i = 0; i < states.length; i++) {
            State state = states[i];
            if (state != null
                    && instructions.get(i) instanceof FieldInsnNode put
                    && put.getOpcode() == Opcodes.PUTSTATIC
                    && put.owner.equals(code.file().node.name)) {
                assigned.merge(put.name, state.top(), Value::merged);
            }
        }
        return assigned;
    }

    private static boolean isReturn(int opcode) {
        return opcode >= Opcodes.IRETURN && opcode <= Opcodes.RETURN;
    }

    private Value resultOf(State state, int opcode) {
        if (opcode != Opcodes.RETURN) {
            return state.top();
        }
        return code.method().name.equals("<init>") ? state.getLocal(0) : Opaque.UNKNOWN;
    }

    private State stateAtStart() {
        MethodNode method = code.method();
        if ((long) states.length * (method.maxLocals + method.maxStack) > MOST_SLOTS) {
            throw new Unreadable("runs too much code to read");
        }
        State state = new State(method.maxLocals, method.maxStack);
        for (int slot = 0; slot < method.maxLocals; slot++) {
            state.setLocal(slot, Opaque.UNKNOWN);
        }
        boolean hasThis = !code.has(Opcodes.ACC_STATIC);
        int slot = 0;
        if (hasThis) {
            state.setLocal(slot++, interpreter.newParameterValue(true, 0, Type.getObjectType(code.file().node.name)));
        }
        for (Type type : Type.getArgumentTypes(method.desc)) {
            state.setLocal(slot, interpreter.newParameterValue(hasThis, slot, type));
            slot += type.getSize();
        }
        return state;
    }

    /** Runs the instruction that began to wait last. */
    private void step() throws AnalyzerException {
        int index = waiting[--waitingCount];
        isWaiting[index] = false;
        AbstractInsnNode insn = instructions.get(index);
        int opcode = insn.getOpcode();
        State before = Objects.requireNonNull(states[index]);
        // Labels and line numbers have no opcode.
        State after = opcode < 0 ? before : before.after(insn, interpreter);
        if (insn instanceof JumpInsnNode jump) {
            jump(index, jump, before, after);
        } else if (insn instanceof TableSwitchInsnNode table) {
            boolean resumes = before.resumesCoroutine(table);
            fork(index, resumes ? table.labels.get(0) : table.dflt, resumes ? List.of() : table.labels, after);
        } else if (insn instanceof LookupSwitchInsnNode lookup) {
            fork(index, lookup.dflt, lookup.labels, after);
        } else if (opcode != Opcodes.ATHROW && !isReturn(opcode)) {
            follow(index, index + 1, after);
        }
        if (!code.method().tryCatchBlocks.isEmpty()) {
            reachHandlers(index, before, after);
        }
    }

    private void jump(int index, JumpInsnNode jump, State before, State after) throws AnalyzerException {
        if (jump.getOpcode() == Opcodes.JSR) {
            throw new Unreadable("runs " + code.file().type.getName() + ", whose class file cannot be read");
        }
        Boolean jumps = before.jumps(jump.getOpcode());
        if (jumps == null || !jumps) {
            follow(index, index + 1, after);
        }
        if (jumps == null || jumps) {
            follow(index, instructions.indexOf(jump.label), after);
        }
    }

    private void fork(int index, LabelNode first, List<LabelNode> others, State state) throws AnalyzerException {
        follow(index, instructions.indexOf(first), state);
        for (LabelNode other : others) {
            follow(index, instructions.indexOf(other), state);
        }
    }

    private void reachHandlers(int index, State before, State after) throws AnalyzerException {
        for (TryCatchBlockNode block : code.method().tryCatchBlocks) {
            if (instructions.indexOf(block.start) <= index && index < instructions.indexOf(block.end)) {
                int handler = instructions.indexOf(block.handler);
                flow.addHandler(index, handler);
                reach(handler, before.caught());
                reach(handler, after.caught());
            }
        }
    }

    private void follow(int from, int to, State state) throws AnalyzerException {
        flow.addEdge(from, to);
        reach(to, state);
    }

    private void reach(int index, State state) throws AnalyzerException {
        State earlier = states[index];
        State merged = earlier == null ? state : new State(earlier);
        if (earlier == null || merged.merge(state, interpreter)) {
            states[index] = merged;
            if (!isWaiting[index]) {
                isWaiting[index] = true;
                waiting[waitingCount++] = index;
            }
        }
    }

    /** The variables and operands at one point of the method. */
    private static final class State extends Frame<Value> {
        State(int locals, int stack) {
            super(locals, stack);
        }

        State(State model) {
            super(model);
        }

        Value top() {
            return getStack(getStackSize() - 1);
        }

        State after(AbstractInsnNode insn, ValueInterpreter interpreter) throws AnalyzerException {
            State after = new State(this);
            interpreter.changed = null;
            after.execute(insn, interpreter);
            ValueInterpreter.Change change = interpreter.changed;
            if (change != null) {
                after.replace(change.before(), change.after());
            }
            return after;
        }

        /** As a handler finds it. */
        State caught() {
            State caught = new State(this);
            caught.clearStack();
            caught.push(Opaque.UNKNOWN);
            return caught;
        }

        private void replace(Instance before, Value after) {
            for (int i = 0; i < getLocals(); i++) {
                if (getLocal(i) instanceof Instance local && Objects.equals(before, local)) {
                    setLocal(i, after);
                }
            }
            for (int i = 0; i < getStackSize(); i++) {
                if (getStack(i) instanceof Instance operand && Objects.equals(before, operand)) {
                    setStack(i, after);
                }
            }
        }

        boolean resumesCoroutine(TableSwitchInsnNode states) {
            boolean suspends = false;
            for (int i = 0; i < getLocals(); i++) {
                suspends |= getLocal(i) == Opaque.SUSPENDED;
            }
            return suspends && states.getPrevious() instanceof FieldInsnNode field && field.name.equals("label");
        }

        /** Null if it may go either way. */
        @Nullable
        Boolean jumps(int opcode) {
            switch (opcode) {
                case Opcodes.GOTO -> {
                    return true;
                }
                case Opcodes.IF_ACMPEQ, Opcodes.IF_ACMPNE -> {
                    if (top() == Opaque.SUSPENDED) {
                        return opcode == Opcodes.IF_ACMPNE;
                    }
                }
                case Opcodes.IFEQ, Opcodes.IFNE -> {
                    if (top() instanceof Constant flag && flag.literal()) {
                        return Integer.valueOf(0).equals(flag.object()) == (opcode == Opcodes.IFEQ);
                    }
                }
                case Opcodes.IFNULL, Opcodes.IFNONNULL -> {
                    if (top() instanceof Constant reference && reference.literal()) {
                        return (reference.object() == null) == (opcode == Opcodes.IFNULL);
                    }
                }
                default -> {}
            }
            return null;
        }
    }
}
