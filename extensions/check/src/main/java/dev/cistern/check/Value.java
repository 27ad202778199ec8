package dev.cistern.check;

import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Handle;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.AbstractInsnNode;

/** What is known of a variable or an operand, on every path that leads to an instruction. Values are immutable. */
sealed interface Value extends org.objectweb.asm.tree.analysis.Value {
    /** Bounds the work of comparing values, which nest as deep as a chain of calls is long. */
    int MOST_PARTS = 100;

    @Override
    default int getSize() {
        return 1;
    }

    /** Whether code that is given it could ask on the factory's behalf. Only such values are followed into calls. */
    default boolean holdsResolver() {
        return anyHoldsResolver(parts());
    }

    default Collection<Value> parts() {
        return List.of();
    }

    enum Opaque implements Value {
        UNKNOWN,
        /** An unknown {@code long} or {@code double}. */
        WIDE,
        /** A key of which only the name is unknown. */
        COMPUTED_NAME,
        /** Unknown, but on some path it holds a resolver. */
        LOST,
        /** What a suspending function returns when it has no result yet. */
        SUSPENDED;

        @Override
        public int getSize() {
            return this == WIDE ? 2 : 1;
        }

        @Override
        public boolean holdsResolver() {
            return this == LOST;
        }
    }

    /** A resolver. */
    enum Asker implements Value {
        /** The one that the factory is given. */
        OWN,
        /** A scope that the factory has opened. */
        SCOPE,
        /** The registry's container, or the scope of a Ktor call. A server may well keep it, so it is not followed. */
        CONTAINER,
        /** One in a named package of which only the type is known. It is taken to be of this registry. */
        PRESUMED,
        /** A child container or its scope. In a named package also a factory's, which is checked with its binding. */
        FOREIGN;

        @Override
        public boolean holdsResolver() {
            return this != CONTAINER && this != PRESUMED;
        }
    }

    /**
     * A real object, or a boxed primitive.
     *
     * @param literal whether it is written in the code. Only those decide branches, so that a verdict does not depend on
     *     the flags that a lambda has captured.
     */
    record Constant(@Nullable Object object, int size, boolean literal) implements Value {
        static Constant of(@Nullable Object object) {
            return new Constant(object, 1, false);
        }

        @Override
        public int getSize() {
            return size;
        }

        /** The methods of the user's objects are not called. */
        private boolean hasPlainEquals() {
            return object instanceof String || object instanceof Integer || object instanceof Long;
        }

        @Override
        public boolean equals(@Nullable Object other) {
            return other instanceof Constant that
                    && size == that.size
                    && literal == that.literal
                    && (object == that.object || (hasPlainEquals() && Objects.equals(object, that.object)));
        }

        @Override
        public int hashCode() {
            return hasPlainEquals() ? Objects.hashCode(object) : System.identityHashCode(object);
        }
    }

    /**
     * An enum constant or Kotlin object whose class may not be initialised. No known key has it as its name, so it can stand
     * in for that name in a key that is missing anyway.
     */
    record Singleton(Class<?> type, String field) implements Value {
        @Override
        public String toString() {
            return type.isEnum() ? field : type.getSimpleName();
        }
    }

    /** An object that the code makes, with the final fields that have been set so far. */
    record Instance(Place origin, String className, Map<String, Value> fields) implements Value {
        Class<?> type() {
            return Program.load(className, origin.owner());
        }

        Instance with(String field, Value value) {
            Map<String, Value> more = new HashMap<>(fields);
            // A subclass may have a field of the same name.
            more.merge(field, value, Value::merged);
            return new Instance(origin, className, more);
        }

        @Override
        public Collection<Value> parts() {
            return fields.values();
        }
    }

    /** A lambda or method reference from {@code invokedynamic}, which implements the one method {@code name}. */
    record Closure(Class<?> host, String name, Handle body, List<Value> captured) implements Value {
        @Override
        public Collection<Value> parts() {
            return captured;
        }
    }

    /** The {@code this} of a suspending lambda's body, which finds its arguments in fields. User code never sees it. */
    record Coroutine(Value lambda, Map<String, Value> arguments) implements Value {
        /** Written out, since the generated one is slow in a new JVM. */
        @Override
        public int hashCode() {
            return lambda.hashCode();
        }
    }

    /** The result of a call or of reading a field, which {@link Constants} works out only if it is needed. */
    record Postponed(Place place, AbstractInsnNode insn, List<Value> operands) implements Value {
        @Override
        public boolean holdsResolver() {
            return false;
        }

        @Override
        public Collection<Value> parts() {
            return operands;
        }
    }

    /** A future or a provider. Whoever waits for it or calls it makes these requests. */
    record Pending(List<Request> requests) implements Value {
        Effects awaited() {
            return new Effects(Opaque.UNKNOWN, requests, List.of());
        }
    }

    static Value unknown(int size) {
        return size == 2 ? Opaque.WIDE : Opaque.UNKNOWN;
    }

    static boolean anyHoldsResolver(Collection<? extends Value> values) {
        for (Value value : values) {
            if (value.holdsResolver()) {
                return true;
            }
        }
        return false;
    }

    /** The value as a variable of this type holds it. A method reference boxes and unboxes without an instruction. */
    static Value fitted(Value value, Type type) {
        if (value.getSize() == type.getSize()) {
            return value;
        }
        return value instanceof Constant constant
                ? new Constant(constant.object, type.getSize(), false)
                : unknown(type.getSize());
    }

    static Value limited(Value value) {
        if (weight(value) <= MOST_PARTS) {
            return value;
        }
        return value.holdsResolver() ? Opaque.LOST : Opaque.UNKNOWN;
    }

    private static int weight(Value value) {
        int weight = 1;
        for (Value part : value.parts()) {
            weight += weight(part);
        }
        return weight;
    }

    /** What is known where two paths meet. A lambda that is made in a loop stays that lambda, whatever it captures. */
    static Value merged(Value one, Value other) {
        if (one == other || one.equals(other)) {
            return one;
        }
        if (one instanceof Closure a
                && other instanceof Closure b
                && a.body.equals(b.body)
                && a.captured.size() == b.captured.size()) {
            return new Closure(a.host, a.name, a.body, merged(a.captured, b.captured));
        }
        if (one instanceof Postponed a && other instanceof Postponed b && a.insn == b.insn) {
            return new Postponed(a.place, a.insn, merged(a.operands, b.operands));
        }
        if (one instanceof Instance a
                && other instanceof Instance b
                && a.origin.equals(b.origin)
                && a.fields.keySet().equals(b.fields.keySet())) {
            Map<String, Value> fields = new HashMap<>(a.fields);
            b.fields.forEach((name, value) -> fields.merge(name, value, Value::merged));
            return new Instance(a.origin, a.className, fields);
        }
        if (one.holdsResolver() || other.holdsResolver()) {
            return Opaque.LOST;
        }
        return unknown(Math.min(one.getSize(), other.getSize()));
    }

    private static List<Value> merged(List<Value> some, List<Value> others) {
        List<Value> both = new ArrayList<>();
        for (int i = 0; i < some.size(); i++) {
            both.add(merged(some.get(i), others.get(i)));
        }
        return both;
    }
}
