package dev.cistern.check;

import dev.cistern.check.Value.Asker;
import dev.cistern.check.Value.Opaque;
import dev.cistern.container.internal.declare.Ask.Timing;
import dev.cistern.container.internal.declare.LambdaReader.Reading;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.InvokeDynamicInsnNode;
import org.objectweb.asm.tree.MethodInsnNode;

/**
 * Finds the requests in named packages. Each method is read alone, and a request is sure if its own method cannot avoid it.
 * Those that a factory or a child container is seen to make are left out, since other keys may be bound for them.
 */
final class CallSites {
    private final Program program;
    private final Set<String> leftOut = new HashSet<>();

    /** By the id of the place. A call may ask for several keys. */
    private final Map<String, List<Request>> requests = new LinkedHashMap<>();

    private final List<String> gaps = new ArrayList<>();
    private boolean makesChildren;

    CallSites(Program program) {
        this.program = program;
    }

    void leaveOut(Effects ofFactory) {
        ofFactory.requests().forEach(request -> leftOut.add(request.place().id()));
    }

    List<Reading> in(Set<NamedPackage> packages) {
        Set<String> seen = new HashSet<>();
        for (NamedPackage named : packages) {
            attempt("the package " + named.name(), () -> {
                List<String> names = named.classNames();
                if (names.isEmpty()) {
                    throw new Unreadable("has no classes");
                }
                for (String name : names) {
                    if (seen.add(name)) {
                        attempt(name.replace('/', '.'), () -> read(name, named.loader()));
                    }
                }
            });
        }
        List<Reading> readings = new ArrayList<>();
        requests.keySet().removeAll(leftOut);
        for (List<Request> ofPlace : requests.values()) {
            List<Request> weighed = ofPlace.stream().map(this::weighed).toList();
            readings.add(new Effects(Opaque.UNKNOWN, weighed, List.of()).toReading(true));
        }
        gaps.forEach(gap -> readings.add(new Reading(List.of(), List.of(gap))));
        return readings;
    }

    /** Once a child is kept in a field or passed around, any container may be that one. */
    private Request weighed(Request request) {
        return makesChildren && request.asker() == Asker.PRESUMED ? request.noSurerThan(Timing.SOMETIMES) : request;
    }

    private void attempt(String subject, Runnable reading) {
        try {
            reading.run();
        } catch (RuntimeException | LinkageError | StackOverflowError failure) {
            gaps.add(subject + " " + Unreadable.phraseFor(failure));
        }
    }

    private void read(String className, ClassLoader loader) {
        // Most classes ask for nothing, and some of them could not even be loaded.
        if (!ClassFile.mayMentionCistern(className, loader)) {
            return;
        }
        ClassFile file = program.fileOf(Program.load(className, loader));
        for (Code code : file.methods()) {
            if (usesResolver(code)) {
                attempt(file.type.getName() + "." + code.method().name, () -> read(code));
            }
        }
    }

    private boolean usesResolver(Code code) {
        boolean uses = false;
        for (AbstractInsnNode insn : code.method().instructions) {
            if (insn instanceof MethodInsnNode call) {
                // The body of a function with reified types never runs. Its callers have copies of it.
                if (call.name.equals("reifiedOperationMarker") || call.name.equals("needClassReification")) {
                    return false;
                }
                makesChildren |= ResolverCalls.makesChild(call);
                uses |= ResolverCalls.isOnResolver(call) || call.desc.contains("Ldev/cistern/");
            } else if (insn instanceof InvokeDynamicInsnNode dynamic) {
                uses |= dynamic.desc.contains("Ldev/cistern/");
            }
        }
        return uses;
    }

    private void read(Code code) {
        Effects effects = Objects.requireNonNull(new Calls(program, null).run(code, List.of()));
        for (Request request : effects.requests()) {
            if (request.asker() == Asker.FOREIGN) {
                leftOut.add(request.place().id());
            } else if (request.place() instanceof Place.Instruction place
                    && place.code().equals(code)) {
                requests.computeIfAbsent(place.id(), unused -> new ArrayList<>())
                        .add(request);
            }
        }
    }
}
