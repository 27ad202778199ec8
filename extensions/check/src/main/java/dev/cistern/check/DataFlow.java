package dev.cistern.check;

import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Handle;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.InsnList;
import org.objectweb.asm.tree.InsnNode;
import org.objectweb.asm.tree.InvokeDynamicInsnNode;
import org.objectweb.asm.tree.LineNumberNode;
import org.objectweb.asm.tree.MethodInsnNode;
import org.objectweb.asm.tree.analysis.Analyzer;
import org.objectweb.asm.tree.analysis.AnalyzerException;
import org.objectweb.asm.tree.analysis.Frame;
import org.objectweb.asm.tree.analysis.SourceInterpreter;
import org.objectweb.asm.tree.analysis.SourceValue;

/** Where the arguments of one method's calls come from, seen through variables and casts. */
final class DataFlow {
    private final InsnList instructions;
    private final Frame<SourceValue>[] frames;
    private final Map<MethodInsnNode, Integer> lines = new LinkedHashMap<>();
    private final Set<AbstractInsnNode> stored = new HashSet<>();

    /** No instruction makes a parameter, so each has a stand-in. */
    private final Map<AbstractInsnNode, Origin> parameters = new HashMap<>();

    DataFlow(Code code) {
        instructions = code.method().instructions;
        try {
            frames = new Analyzer<>(new Sources(code)).analyze(code.file().node.name, code.method());
        } catch (AnalyzerException failure) {
            throw new Unreadable(Unreadable.phraseFor(failure));
        }
        int line = 0;
        for (int i = 0; i < frames.length; i++) {
            if (instructions.get(i) instanceof LineNumberNode number) {
                line = number.line;
            } else if (instructions.get(i) instanceof MethodInsnNode call && frames[i] != null) {
                lines.put(call, line);
            }
        }
    }

    /** Those that can be reached, in order. */
    Collection<MethodInsnNode> calls() {
        return lines.keySet();
    }

    int lineOf(MethodInsnNode call) {
        return lines.getOrDefault(call, 0);
    }

    /** Whether its result is put in a variable. */
    boolean isStored(MethodInsnNode call) {
        return stored.contains(call);
    }

    List<Origin> origins(MethodInsnNode call, int position) {
        return sources(call, position).stream().map(this::describe).toList();
    }

    @Nullable
    MethodInsnNode onlySourceOfReceiver(MethodInsnNode call) {
        Set<AbstractInsnNode> sources = sources(call, -1);
        return sources.size() == 1 && sources.iterator().next() instanceof MethodInsnNode source ? source : null;
    }

    private Set<AbstractInsnNode> sources(MethodInsnNode call, int position) {
        Frame<SourceValue> frame = frames[instructions.indexOf(call)];
        return frame.getStack(frame.getStackSize() - Type.getArgumentCount(call.desc) + position).insns;
    }

    private Origin describe(AbstractInsnNode source) {
        Handle body = source instanceof InvokeDynamicInsnNode lambda ? LambdaBodies.bodyOf(lambda) : null;
        return body != null ? new Origin.Lambda(body) : parameters.getOrDefault(source, Origin.UNKNOWN);
    }

    private final class Sources extends SourceInterpreter {
        private int nextPosition;

        Sources(Code code) {
            super(Opcodes.ASM9);
            nextPosition = code.has(Opcodes.ACC_STATIC) ? 0 : -1;
        }

        @Override
        public SourceValue newParameterValue(boolean isInstanceMethod, int slot, Type type) {
            AbstractInsnNode standIn = new InsnNode(Opcodes.NOP);
            int position = nextPosition++;
            parameters.put(standIn, position < 0 ? Origin.UNKNOWN : new Origin.Parameter(position));
            return new SourceValue(type.getSize(), standIn);
        }

        @Override
        public SourceValue copyOperation(AbstractInsnNode insn, SourceValue value) {
            if (insn.getOpcode() == Opcodes.ASTORE) {
                stored.addAll(value.insns);
            }
            return value;
        }

        @Override
        public SourceValue unaryOperation(AbstractInsnNode insn, SourceValue value) {
            return insn.getOpcode() == Opcodes.CHECKCAST ? value : super.unaryOperation(insn, value);
        }
    }
}
