package dev.cistern.check;

import dev.cistern.check.Value.Closure;
import dev.cistern.check.Value.Opaque;
import dev.cistern.container.Binder;
import dev.cistern.container.Resolver;
import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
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

/**
 * Finds the body of a lambda that {@code invokedynamic} has made, as Java's are. Its class is hidden and has no file, but it
 * tells its host class, its interface and the types that it captures. If several lambdas of the host have those, the stack
 * at the binding's declaration may tell them apart. This never guesses, since the wrong body could give a false error.
 */
final class LambdaBodies {
    private static final String RESOLVER = Type.getDescriptor(Resolver.class);

    private final Program program;
    private final Map<Class<?>, Map<String, Set<Handle>>> bodiesByDescriptor = new HashMap<>();
    private final Map<Class<?>, DeclaredLambdas> declared = new HashMap<>();

    LambdaBodies(Program program) {
        this.program = program;
    }

    /** Null if the instruction makes no lambda. */
    static @Nullable Handle bodyOf(InvokeDynamicInsnNode insn) {
        return insn.bsm.getOwner().equals("java/lang/invoke/LambdaMetafactory") ? (Handle) insn.bsmArgs[1] : null;
    }

    /** Whether the lambda is of a type that Java's bindings take as a factory, a chooser or a preparation. */
    static boolean takesResolver(InvokeDynamicInsnNode lambda) {
        return Functions.isFunctionType(Type.getReturnType(lambda.desc).getInternalName())
                && !lambda.name.equals("invoke")
                && ((Type) lambda.bsmArgs[2]).getDescriptor().contains(RESOLVER + ")");
    }

    /** Whether its last parameter could be given a resolver at all. */
    static boolean mayTakeResolver(InvokeDynamicInsnNode lambda) {
        String descriptor = ((Type) lambda.bsmArgs[2]).getDescriptor();
        return descriptor.contains(RESOLVER + ")") || descriptor.contains("Ljava/lang/Object;)");
    }

    /** A preparation takes the instance first. Every other kind of factory takes the resolver first. */
    static List<Value> argumentsOfFactory(String methodName, Value resolver) {
        return methodName.equals("prepare") ? List.of(Opaque.UNKNOWN, resolver) : List.of(resolver);
    }

    /** @param frames the stack at the declaration of the binding whose lambda this is, or nothing */
    Closure closureOf(Object lambda, List<StackTraceElement> frames) {
        Class<?> hidden = lambda.getClass();
        int endOfHost = hidden.getName().lastIndexOf("$$Lambda");
        if (endOfHost < 0) {
            throw new Unreadable("runs a hidden class, which has no class file");
        }
        Class<?> host = Program.load(hidden.getName().substring(0, endOfHost), hidden);
        // They are named arg$1, arg$2 and so on.
        Field[] fields = Arrays.stream(hidden.getDeclaredFields())
                .filter(field -> field.getName().startsWith("arg$"))
                .sorted(Comparator.comparingInt(
                        field -> Integer.parseInt(field.getName().substring(4))))
                .toArray(Field[]::new);
        String descriptor = Type.getMethodDescriptor(
                Type.getType(hidden.getInterfaces()[0]),
                Arrays.stream(fields)
                        .map(field -> Type.getType(field.getType()))
                        .toArray(Type[]::new));
        Set<Handle> bodies =
                bodiesByDescriptor.computeIfAbsent(host, this::bodiesIn).getOrDefault(descriptor, Set.of());
        if (bodies.size() > 1) {
            bodies = narrowed(bodies, host, frames);
        }
        if (bodies.size() != 1) {
            throw new Unreadable("runs a lambda that cannot be told from others in " + host.getName());
        }
        List<Value> captured = new ArrayList<>();
        Arrays.stream(fields).forEach(field -> captured.add(Constants.read(field, lambda)));
        String name = Arrays.stream(hidden.getDeclaredMethods())
                .filter(method -> Modifier.isPublic(method.getModifiers()))
                .findFirst()
                .orElseThrow()
                .getName();
        return new Closure(host, name, bodies.iterator().next(), captured);
    }

    private Map<String, Set<Handle>> bodiesIn(Class<?> host) {
        Map<String, Set<Handle>> bodies = new HashMap<>();
        for (Code code : program.fileOf(host).methods()) {
            for (AbstractInsnNode insn : code.method().instructions) {
                if (insn instanceof InvokeDynamicInsnNode lambda && bodyOf(lambda) != null) {
                    bodies.computeIfAbsent(lambda.desc, unused -> new HashSet<>())
                            .add(bodyOf(lambda));
                }
            }
        }
        return bodies;
    }

    private Set<Handle> narrowed(Set<Handle> bodies, Class<?> host, List<StackTraceElement> frames) {
        int first = 0;
        while (first < frames.size() && frames.get(first).getClassName().equals(Binder.class.getName())) {
            first++;
        }
        // A stack that does not begin in the binder was given by a library, and says nothing of this lambda.
        if (first == 0) {
            return bodies;
        }
        Set<Handle> traced = new HashSet<>();
        if (trace(frames, first, DeclaredLambdas.OF_BINDING, host, traced)) {
            traced.retainAll(bodies);
            return traced;
        }
        Set<Handle> possible = declaredIn(host).possibleFor(frames.get(first));
        possible.retainAll(bodies);
        return possible;
    }

    /**
     * Adds the host's lambdas that the call in a frame may have been given, and goes on to the caller for a parameter.
     *
     * @param argument as in {@link DeclaredLambdas#originsAt}
     * @return whether that is all
     */
    private boolean trace(List<StackTraceElement> frames, int index, int argument, Class<?> host, Set<Handle> into) {
        if (index == frames.size()) {
            return false;
        }
        StackTraceElement frame = frames.get(index);
        Class<?> type;
        List<Origin> origins;
        try {
            type = Program.load(frame.getClassName(), host);
            origins = declaredIn(type).originsAt(frame, frames.get(index - 1).getMethodName(), argument);
        } catch (Unreadable outOfSight) {
            return false;
        }
        boolean complete = !origins.isEmpty();
        for (Origin origin : origins) {
            if (origin instanceof Origin.Lambda lambda) {
                if (type == host) {
                    into.add(lambda.body());
                }
            } else {
                complete &= origin instanceof Origin.Parameter parameter
                        && trace(frames, index + 1, parameter.position(), host, into);
            }
        }
        return complete;
    }

    private DeclaredLambdas declaredIn(Class<?> type) {
        return declared.computeIfAbsent(type, unused -> new DeclaredLambdas(program.fileOf(type)));
    }
}
