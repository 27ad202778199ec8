package dev.cistern.check;

import dev.cistern.check.Value.Asker;
import dev.cistern.check.Value.Closure;
import dev.cistern.check.Value.Instance;
import dev.cistern.container.internal.declare.Ask.Timing;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.objectweb.asm.Opcodes;

/**
 * Says what can become of a value that goes where it cannot be followed. A lambda or an anonymous object may be called at
 * any later time, so its code is read as that. With a resolver itself anything may be asked for, which is a gap.
 */
final class Escapes {
    private final Calls calls;

    /** A method may return its own object, or hand it on. */
    private final Set<Value> underWay = new HashSet<>();

    Escapes(Calls calls) {
        this.calls = calls;
    }

    Effects ofAll(Place place, Collection<Value> values, String phrase) {
        Effects all = Effects.NONE;
        for (Value value : values) {
            all = all.then(of(place, value, phrase));
        }
        return all;
    }

    /** @param phrase the gap if the value is a resolver */
    Effects of(Place place, Value value, String phrase) {
        if (!value.holdsResolver() || value == Asker.FOREIGN || !underWay.add(value)) {
            return Effects.NONE;
        }
        try {
            return Unreadable.caught(place, () -> read(place, value, phrase)).noSurerThan(Timing.LATER);
        } finally {
            underWay.remove(value);
        }
    }

    private Effects read(Place place, Value value, String phrase) {
        calls.spend(1);
        if (value instanceof Closure || (value instanceof Instance made && Functions.isSuspendLambda(made.type()))) {
            return withResult(place, calls.functions.invoke(place, value, List.of()), phrase);
        }
        if (!(value instanceof Instance instance)) {
            return Effects.gap(place, phrase);
        }
        Class<?> type = instance.type();
        ClassFile file = calls.program.fileOf(type);
        if (file.node.outerClass == null) {
            return ofAll(instance.origin(), instance.parts(), "hands its resolver to " + type.getSimpleName());
        }
        Effects all = Effects.NONE;
        for (Code code : file.methods()) {
            if (!code.has(Opcodes.ACC_STATIC | Opcodes.ACC_PRIVATE | Opcodes.ACC_BRIDGE)
                    && !code.method().name.equals("<init>")) {
                Effects called = calls.run(code, List.of(instance));
                all = called == null ? all : all.then(withResult(place, called, phrase));
            }
        }
        return all;
    }

    private Effects withResult(Place place, Effects called, String phrase) {
        return called.then(of(place, called.returned(), phrase));
    }
}
