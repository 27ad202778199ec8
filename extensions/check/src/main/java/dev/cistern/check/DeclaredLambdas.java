package dev.cistern.check;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Handle;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.InvokeDynamicInsnNode;
import org.objectweb.asm.tree.MethodInsnNode;

/** Which functions the calls of one class are given, by the method and line that a stack trace would show for each call. */
final class DeclaredLambdas {
    /** Stands for the function of the binding that a call declares, which a later {@code using} may be given. */
    static final int OF_BINDING = -1;

    private static final String PACKAGE = "dev/cistern/container/";
    private static final String BINDER = PACKAGE + "Binder";
    private static final Set<String> RECIPES =
            Set.of(PACKAGE + "Recipe", PACKAGE + "Definition", PACKAGE + "PoolDefinition");

    private record Slot(String method, int line, String callee, int argument) {}

    private final ClassFile file;
    private final Map<Slot, List<Origin>> origins = new HashMap<>();

    /** The lambdas that are written as the argument of a binding's declaration, and so can be no other binding's. */
    private final Map<AbstractInsnNode, Slot> inPlace = new HashMap<>();

    private final List<InvokeDynamicInsnNode> lambdas = new ArrayList<>();

    DeclaredLambdas(ClassFile file) {
        this.file = file;
        for (Code code : file.methods()) {
            boolean passesFunctions = false;
            for (AbstractInsnNode insn : code.method().instructions) {
                if (insn instanceof InvokeDynamicInsnNode lambda && LambdaBodies.bodyOf(lambda) != null) {
                    lambdas.add(lambda);
                }
                passesFunctions |= insn instanceof MethodInsnNode call && call.desc.contains(PACKAGE + "Functions$");
            }
            if (passesFunctions) {
                index(code, new DataFlow(code));
            }
        }
    }

    /** @param argument its position without the receiver, or {@link #OF_BINDING} */
    List<Origin> originsAt(StackTraceElement frame, String callee, int argument) {
        String name = argument == OF_BINDING ? "" : callee;
        return origins.getOrDefault(new Slot(frame.getMethodName(), frame.getLineNumber(), name, argument), List.of());
    }

    /** The lambdas that nothing rules out for the binding which was declared in this frame. */
    Set<Handle> possibleFor(StackTraceElement frame) {
        Slot own = frame.getClassName().equals(file.type.getName())
                ? new Slot(frame.getMethodName(), Math.max(0, frame.getLineNumber()), "", OF_BINDING)
                : null;
        Set<Handle> possible = new HashSet<>();
        for (InvokeDynamicInsnNode lambda : lambdas) {
            Slot slot = inPlace.get(lambda);
            if (LambdaBodies.mayTakeResolver(lambda) && (slot == null || slot.equals(own))) {
                possible.add(LambdaBodies.bodyOf(lambda));
            }
        }
        return possible;
    }

    private void index(Code code, DataFlow flow) {
        Set<MethodInsnNode> withoutFunction = new HashSet<>();
        for (MethodInsnNode call : flow.calls()) {
            if (call.owner.equals(BINDER)
                    && RECIPES.contains(Type.getReturnType(call.desc).getInternalName())) {
                withoutFunction.add(call);
            }
            Type[] types = Type.getArgumentTypes(call.desc);
            for (int position = 0; position < types.length; position++) {
                if (!Functions.isFunctionType(types[position].getInternalName())) {
                    continue;
                }
                if (!call.owner.equals(BINDER) && !RECIPES.contains(call.owner)) {
                    at(new Slot(code.method().name, flow.lineOf(call), call.name, position))
                            .addAll(flow.origins(call, position));
                } else if (call.owner.equals(BINDER) || call.name.startsWith("using")) {
                    withoutFunction.remove(indexBinding(code, flow, call, position));
                }
            }
        }
        // Such a binding may get its function elsewhere, and share its line with one that gets it here.
        withoutFunction.forEach(verb -> at(slotOf(code, flow, verb)).add(Origin.UNKNOWN));
    }

    /** Gives the call of the verb, where the stack was taken. That may be some lines up the chain of options. */
    private @Nullable MethodInsnNode indexBinding(Code code, DataFlow flow, MethodInsnNode call, int position) {
        MethodInsnNode link = call;
        boolean shared = false;
        while (link != null && RECIPES.contains(link.owner)) {
            link = flow.onlySourceOfReceiver(link);
            shared |= link != null && flow.isStored(link);
        }
        if (link == null || !link.owner.equals(BINDER)) {
            return null;
        }
        Slot slot = slotOf(code, flow, link);
        at(slot).addAll(flow.origins(call, position));
        if (shared) {
            // A definition in a variable may be finished by other code on another path.
            at(slot).add(Origin.UNKNOWN);
        }
        AbstractInsnNode before = call.getPrevious();
        while (before.getOpcode() < 0) {
            before = before.getPrevious();
        }
        inPlace.put(before, slot);
        return link;
    }

    private static Slot slotOf(Code code, DataFlow flow, MethodInsnNode verb) {
        return new Slot(code.method().name, flow.lineOf(verb), "", OF_BINDING);
    }

    private List<Origin> at(Slot slot) {
        return origins.computeIfAbsent(slot, unused -> new ArrayList<>());
    }
}
