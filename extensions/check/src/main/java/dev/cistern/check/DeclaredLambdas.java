package dev.cistern.check;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Handle;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.InvokeDynamicInsnNode;
import org.objectweb.asm.tree.LineNumberNode;
import org.objectweb.asm.tree.MethodInsnNode;
import org.objectweb.asm.tree.VarInsnNode;
import org.objectweb.asm.tree.analysis.Analyzer;
import org.objectweb.asm.tree.analysis.AnalyzerException;
import org.objectweb.asm.tree.analysis.Frame;
import org.objectweb.asm.tree.analysis.SourceInterpreter;
import org.objectweb.asm.tree.analysis.SourceValue;

/** Which functions the calls of one class are given, by the method and line that a stack trace would show for each call. */
final class DeclaredLambdas {
    private static final String PACKAGE = "dev/cistern/container/";
    private static final String BINDER = PACKAGE + "Binder";
    private static final Set<String> RECIPES = Set.of(PACKAGE + "Recipe", PACKAGE + "Definition", PACKAGE + "PoolDefinition");

    /** @param argument as in {@link #originsAt} */
    private record Slot(String method, int line, String callee, int argument) {}

    private final ClassFile file;
    private final Map<Slot, List<Object>> origins = new HashMap<>();

    /** The lambdas that are written inside a binding's declaration, and so can be no other binding's. */
    private final Map<Handle, Slot> inPlace = new HashMap<>();

    DeclaredLambdas(ClassFile file) {
        this.file = file;
        Set<Handle> usedOtherwise = new HashSet<>();
        for (Code code : file.methods()) {
            if (passesFunctions(code)) {
                index(code, usedOtherwise);
            }
        }
        inPlace.keySet().removeAll(usedOtherwise);
    }

    /**
     * Where a function may come from: a lambda's body as a {@link Handle}, the position of one of the frame's own parameters as
     * an {@link Integer}, or anything else if that is unknown. Positions do not count the receiver.
     *
     * @param argument the position, or -1 for the function of the binding that the call declares
     */
    List<Object> originsAt(StackTraceElement frame, String callee, int argument) {
        Slot slot = new Slot(frame.getMethodName(), frame.getLineNumber(), argument < 0 ? "" : callee, argument);
        return origins.getOrDefault(slot, List.of());
    }

    Set<Handle> onlyDeclaredElsewhereThan(StackTraceElement frame) {
        Set<Handle> elsewhere = new HashSet<>();
        inPlace.forEach((body, slot) -> {
            if (!frame.getClassName().equals(file.type.getName())
                    || !frame.getMethodName().equals(slot.method)
                    || Math.max(0, frame.getLineNumber()) != slot.line) {
                elsewhere.add(body);
            }
        });
        return elsewhere;
    }

    private static boolean passesFunctions(Code code) {
        for (AbstractInsnNode insn : code.method().instructions) {
            if (insn instanceof InvokeDynamicInsnNode
                    || (insn instanceof MethodInsnNode call && call.desc.contains(PACKAGE + "Functions$"))) {
                return true;
            }
        }
        return false;
    }

    private void index(Code code, Set<Handle> usedOtherwise) {
        Frame<SourceValue>[] frames;
        try {
            frames = new Analyzer<>(new Origins(code)).analyze(file.node.name, code.method());
        } catch (AnalyzerException failure) {
            throw new Unreadable(Unreadable.phraseFor(failure));
        }
        Map<AbstractInsnNode, Integer> lines = new HashMap<>();
        Set<AbstractInsnNode> declaredInPlace = new HashSet<>();
        int line = 0;
        for (int i = 0; i < frames.length; i++) {
            AbstractInsnNode insn = code.method().instructions.get(i);
            if (insn instanceof LineNumberNode number) {
                line = number.line;
            } else if (insn instanceof MethodInsnNode call && frames[i] != null) {
                lines.put(call, line);
                Type[] types = Type.getArgumentTypes(call.desc);
                for (int position = 0; position < types.length; position++) {
                    if (!Functions.isFunctionType(types[position].getInternalName())) {
                        continue;
                    }
                    Slot slot = slotOf(code, frames, call, position, lines);
                    if (slot != null) {
                        for (AbstractInsnNode origin : argument(frames[i], call, position).insns) {
                            origins.computeIfAbsent(slot, unused -> new ArrayList<>()).add(describe(origin));
                            if (slot.argument < 0 && describe(origin) instanceof Handle body && nextCall(origin) == call) {
                                declaredInPlace.add(origin);
                                if (inPlace.put(body, slot) != null) {
                                    usedOtherwise.add(body);
                                }
                            }
                        }
                    }
                }
            }
        }
        for (AbstractInsnNode insn : code.method().instructions) {
            if (describe(insn) instanceof Handle body && !declaredInPlace.contains(insn)) {
                usedOtherwise.add(body);
            }
        }
    }

    private static @Nullable Slot slotOf(
            Code code, Frame<SourceValue>[] frames, MethodInsnNode call, int position, Map<AbstractInsnNode, Integer> lines) {
        String method = code.method().name;
        if (!call.owner.equals(BINDER) && !RECIPES.contains(call.owner)) {
            return new Slot(method, lines.getOrDefault(call, 0), call.name, position);
        }
        if (!call.owner.equals(BINDER) && !call.name.startsWith("using")) {
            return null;
        }
        // The stack was taken at the verb, which may be some lines up the chain of options.
        AbstractInsnNode link = call;
        while (link instanceof MethodInsnNode option && RECIPES.contains(option.owner) && lines.containsKey(option)) {
            Set<AbstractInsnNode> before = argument(frames[code.method().instructions.indexOf(option)], option, -1).insns;
            link = before.size() == 1 ? before.iterator().next() : null;
        }
        return link instanceof MethodInsnNode verb && verb.owner.equals(BINDER) && lines.containsKey(verb)
                ? new Slot(method, lines.getOrDefault(verb, 0), "", -1)
                : null;
    }

    /** The receiver is at -1. */
    private static SourceValue argument(Frame<SourceValue> frame, MethodInsnNode call, int position) {
        return frame.getStack(frame.getStackSize() - Type.getArgumentCount(call.desc) + position);
    }

    private static @Nullable AbstractInsnNode nextCall(AbstractInsnNode insn) {
        AbstractInsnNode next = insn.getNext();
        while (next != null && next.getOpcode() < 0) {
            next = next.getNext();
        }
        return next;
    }

    private static Object describe(AbstractInsnNode origin) {
        if (origin instanceof Parameter parameter) {
            return parameter.var;
        }
        Handle body = origin instanceof InvokeDynamicInsnNode lambda ? LambdaBodies.bodyOf(lambda) : null;
        return body != null ? body : origin;
    }

    /** Stands for the instruction that a parameter lacks. Its variable is the parameter's position. */
    private static final class Parameter extends VarInsnNode {
        Parameter(int position) {
            super(Opcodes.ALOAD, position);
        }
    }

    /** Looks through variables and casts. */
    private static final class Origins extends SourceInterpreter {
        private int nextPosition;

        Origins(Code code) {
            super(Opcodes.ASM9);
            nextPosition = code.has(Opcodes.ACC_STATIC) ? 0 : -1;
        }

        @Override
        public SourceValue newParameterValue(boolean isInstanceMethod, int slot, Type type) {
            int position = nextPosition++;
            return new SourceValue(type.getSize(), position < 0 ? new VarInsnNode(Opcodes.ALOAD, 0) : new Parameter(position));
        }

        @Override
        public SourceValue copyOperation(AbstractInsnNode insn, SourceValue value) {
            return value;
        }

        @Override
        public SourceValue unaryOperation(AbstractInsnNode insn, SourceValue value) {
            return insn.getOpcode() == Opcodes.CHECKCAST ? value : super.unaryOperation(insn, value);
        }
    }
}
