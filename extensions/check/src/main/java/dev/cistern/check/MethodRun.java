package dev.cistern.check;

import dev.cistern.check.Value.Constant;
import dev.cistern.check.Value.Instance;
import dev.cistern.check.Value.Opaque;
import dev.cistern.container.internal.declare.Ask.Timing;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.FieldInsnNode;
import org.objectweb.asm.tree.InsnList;
import org.objectweb.asm.tree.JumpInsnNode;
import org.objectweb.asm.tree.LabelNode;
import org.objectweb.asm.tree.TableSwitchInsnNode;
import org.objectweb.asm.tree.analysis.Analyzer;
import org.objectweb.asm.tree.analysis.AnalyzerException;
import org.objectweb.asm.tree.analysis.Frame;
import org.objectweb.asm.tree.analysis.Interpreter;

/**
 * The analysis of one method with given arguments.
 *
 * <p>A branch that literals decide is taken one way only, which is how Kotlin's default arguments get their values. A
 * suspending function is read as if it began at its start and never suspended. That leaves the code as it was written: the
 * branches that resume it are dead, and so nothing reads the variables that it spills to fields.
 */
final class MethodRun extends Analyzer<Value> {
    private final Code code;
    private final InsnList instructions;
    private final ValueInterpreter interpreter;
    private final ControlFlow flow;

    /** For each decided branch, the index of the instruction that follows it. */
    private final Map<AbstractInsnNode, Integer> decisions = new HashMap<>();

    private MethodRun(Code code, ValueInterpreter interpreter) {
        super(interpreter);
        this.code = code;
        this.instructions = code.method().instructions;
        this.interpreter = interpreter;
        this.flow = new ControlFlow(instructions.size());
    }

    static MethodRun of(Calls calls, Code code, List<Value> arguments) {
        MethodRun run = new MethodRun(code, new ValueInterpreter(calls, code, arguments));
        try {
            run.analyze(code.file().node.name, code.method());
        } catch (AnalyzerException failure) {
            throw new Unreadable(Unreadable.phraseFor(failure.getCause() == null ? failure : failure.getCause()));
        }
        return run;
    }

    Effects effects() {
        Value returned = null;
        for (int i = 0; i < instructions.size(); i++) {
            AbstractInsnNode insn = instructions.get(i);
            int opcode = insn.getOpcode();
            Integer only = decisions.get(insn);
            if (!isReached(i)) {
                continue;
            }
            if (only != null) {
                flow.keepOnly(i, only);
            } else if (opcode >= Opcodes.IRETURN && opcode <= Opcodes.RETURN) {
                flow.addReturn(i);
                Value result = resultOf(getFrames()[i], opcode);
                returned = returned == null ? result : Value.merged(returned, result);
            } else if (opcode == Opcodes.ATHROW) {
                flow.addThrow(i);
            }
        }
        Set<Request> requests = new LinkedHashSet<>();
        Set<String> gaps = new LinkedHashSet<>();
        interpreter.effects.forEach((index, effects) -> {
            Timing limit = flow.isUnavoidable(index) ? Timing.ALWAYS : Timing.SOMETIMES;
            requests.addAll(effects.noSurerThan(limit).requests());
            gaps.addAll(effects.gaps());
        });
        return new Effects(returned == null ? Opaque.UNKNOWN : returned, List.copyOf(requests), List.copyOf(gaps));
    }

    /** What a static initialiser assigns to the fields of its class, by their names. */
    Map<String, Value> assignments() {
        Map<String, Value> assigned = new HashMap<>();
        for (int i = 0; i < instructions.size(); i++) {
            if (instructions.get(i) instanceof FieldInsnNode put
                    && put.getOpcode() == Opcodes.PUTSTATIC
                    && put.owner.equals(code.file().node.name)
                    && isReached(i)) {
                assigned.merge(put.name, operand(getFrames()[i], 0), Value::merged);
            }
        }
        return assigned;
    }

    private boolean isReached(int index) {
        return getFrames()[index] instanceof PathFrame frame && !frame.dead;
    }

    private Value resultOf(Frame<Value> frame, int opcode) {
        if (opcode != Opcodes.RETURN) {
            return operand(frame, 0);
        }
        return code.method().name.equals("<init>") ? frame.getLocal(0) : Opaque.UNKNOWN;
    }

    private static Value operand(Frame<Value> frame, int fromTop) {
        return frame.getStack(frame.getStackSize() - 1 - fromTop);
    }

    @Override
    protected void newControlFlowEdge(int from, int to) {
        flow.addEdge(from, to);
    }

    @Override
    protected boolean newControlFlowExceptionEdge(int from, int to) {
        flow.addHandler(from, to);
        return true;
    }

    @Override
    protected Frame<Value> newFrame(int locals, int stack) {
        return new PathFrame(locals, stack);
    }

    @Override
    protected Frame<Value> newFrame(Frame<? extends Value> model) {
        return new PathFrame(model.getLocals(), model.getMaxStackSize()).init(model);
    }

    /** ASM visits every successor of a branch, so the frames on a path that is not taken are marked, and add nothing. */
    private final class PathFrame extends Frame<Value> {
        boolean dead;
        private boolean deadBeforeBranch;
        private @Nullable AbstractInsnNode branch;

        PathFrame(int locals, int stack) {
            super(locals, stack);
        }

        @Override
        public Frame<Value> init(Frame<? extends Value> model) {
            dead = ((PathFrame) model).dead;
            return super.init(model);
        }

        @Override
        public boolean merge(Frame<? extends Value> other, Interpreter<Value> unused) throws AnalyzerException {
            if (((PathFrame) other).dead) {
                return false;
            }
            if (dead) {
                init(other);
                return true;
            }
            return super.merge(other, interpreter);
        }

        @Override
        public void execute(AbstractInsnNode insn, Interpreter<Value> unused) throws AnalyzerException {
            branch = insn;
            deadBeforeBranch = dead;
            if (dead) {
                return;
            }
            if (insn instanceof JumpInsnNode || insn instanceof TableSwitchInsnNode) {
                decisions.compute(insn, (same, earlier) -> onlySuccessor(insn));
            }
            interpreter.changed = null;
            super.execute(insn, interpreter);
            ValueInterpreter.Change change = interpreter.changed;
            if (change != null) {
                replace(change.before(), change.after());
            }
        }

        @Override
        public void initJumpTarget(int opcode, @Nullable LabelNode target) {
            Integer only = decisions.get(branch);
            dead = deadBeforeBranch
                    || (only != null
                            && only
                                    != (target == null
                                            ? instructions.indexOf(branch) + 1
                                            : instructions.indexOf(target)));
        }

        private void replace(Instance before, Value after) {
            for (int i = 0; i < getLocals(); i++) {
                if (before.equals(getLocal(i))) {
                    setLocal(i, after);
                }
            }
            for (int i = 0; i < getStackSize(); i++) {
                if (before.equals(getStack(i))) {
                    setStack(i, after);
                }
            }
        }

        private @Nullable Integer onlySuccessor(AbstractInsnNode insn) {
            if (insn instanceof TableSwitchInsnNode states) {
                return resumesCoroutine(states) ? instructions.indexOf(states.labels.get(0)) : null;
            }
            Boolean jumps = jumps(insn.getOpcode());
            if (jumps == null) {
                return null;
            }
            return jumps ? instructions.indexOf(((JumpInsnNode) insn).label) : instructions.indexOf(insn) + 1;
        }

        private boolean resumesCoroutine(TableSwitchInsnNode states) {
            boolean suspends = false;
            for (int i = 0; i < getLocals(); i++) {
                suspends |= getLocal(i) == Opaque.SUSPENDED;
            }
            return suspends && states.getPrevious() instanceof FieldInsnNode field && field.name.equals("label");
        }

        private @Nullable Boolean jumps(int opcode) {
            switch (opcode) {
                case Opcodes.IF_ACMPEQ, Opcodes.IF_ACMPNE -> {
                    if (operand(this, 0) == Opaque.SUSPENDED) {
                        return opcode == Opcodes.IF_ACMPNE;
                    }
                }
                case Opcodes.IFEQ, Opcodes.IFNE -> {
                    if (operand(this, 0) instanceof Constant flag && flag.literal()) {
                        return Integer.valueOf(0).equals(flag.object()) == (opcode == Opcodes.IFEQ);
                    }
                }
                case Opcodes.IFNULL, Opcodes.IFNONNULL -> {
                    if (operand(this, 0) instanceof Constant reference && reference.literal()) {
                        return (reference.object() == null) == (opcode == Opcodes.IFNULL);
                    }
                }
                default -> {}
            }
            return null;
        }
    }
}
