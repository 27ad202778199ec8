package dev.cistern.inject;

import dev.cistern.container.Key;
import dev.cistern.container.Resolver;
import java.lang.annotation.Annotation;
import java.lang.reflect.Executable;
import java.lang.reflect.Field;
import java.lang.reflect.Member;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.lang.reflect.Parameter;
import java.lang.reflect.Type;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Gathers the fields and parameters of one binding, in the order in which their values will be passed. */
final class Points {
    /** A run of points: one field, or the parameters of one call. */
    record Slice(int start, List<Point> points) {
        @Nullable
        Object[] values(Object[] resolved) {
            @Nullable Object[] values = new Object[points.size()];
            for (int i = 0; i < values.length; i++) {
                values[i] = points.get(i).convert(resolved[start + i]);
            }
            return values;
        }
    }

    final Faults faults;
    private final Type owner;
    private final List<Point> all = new ArrayList<>();

    Points(Type owner, Faults faults) {
        this.owner = owner;
        this.faults = faults;
    }

    Slice add(Field field) {
        int start = all.size();
        Reflection.open(field, faults);
        boolean nullable = Annotations.sayNullable(field.getAnnotatedType().getAnnotations())
                || KotlinNullability.of(field, faults);
        add(field, 0, field.getName(), field.getGenericType(), KotlinQualifiers.annotationsOf(field, faults), nullable);
        return sliceFrom(start);
    }

    Slice add(Executable code) {
        int start = all.size();
        Reflection.open(code, faults);
        Parameter[] parameters = code.getParameters();
        for (int i = 0; i < parameters.length; i++) {
            Parameter parameter = parameters[i];
            String name = parameter.isNamePresent() ? parameter.getName() : null;
            String where = Point.describe(code, i, name);
            Annotations.refuseJavax(parameter, () -> where, faults);
            boolean nullable =
                    Annotations.sayNullable(parameter.getAnnotatedType().getAnnotations())
                            || KotlinNullability.of(code, i, faults);
            Annotation[] annotations = KotlinQualifiers.annotationsOf(code, i, faults);
            add(code, i, name, parameter.getParameterizedType(), annotations, nullable);
        }
        return sliceFrom(start);
    }

    /** Whether the method is one that can be called with injected arguments. If not, that is noted. */
    boolean accepts(Method method, Class<? extends Annotation> annotation) {
        String has = Reflection.describe(method) + " has " + Annotations.nameOf(annotation) + ", but ";
        if (Modifier.isAbstract(method.getModifiers())) {
            faults.add(has + "is abstract.", "Annotate the method that implements it instead.");
        } else if (method.getTypeParameters().length > 0) {
            faults.add(has + "has type parameters.", "Give it exact types.");
        } else if (KotlinClasses.suspends(method)) {
            faults.add(has + "suspends.", "Call it from a binding of the Kotlin DSL.");
        } else {
            return true;
        }
        return false;
    }

    /** The key of a member's type as the owner has it, or null after noting why there is none. */
    @Nullable
    Key<?> keyOf(Type declared, String where) {
        Key<?> key = (declared instanceof Class ? Key.of(declared) : TypeKeys.ofMember(owner, declared));
        if (key == null) {
            faults.add(
                    where + " has the type " + declared.getTypeName() + ", which " + Key.of(owner) + " leaves open.",
                    "Give the class its type arguments, where it is needed or extended.");
        }
        return key;
    }

    List<Key<?>> dependencies() {
        return all.stream().<Key<?>>map(Point::dependency).toList();
    }

    /** Resolves them without a binding. */
    Object[] resolve(Resolver resolver) {
        List<Key<?>> keys =
                all.stream().<Key<?>>map(point -> point.keyIn(resolver, faults)).toList();
        faults.throwIfAny();
        return keys.stream().map(resolver::get).toArray();
    }

    private void add(
            Member member, int position, @Nullable String name, Type type, Annotation[] annotations, boolean nullable) {
        String where = Point.describe(member, position, name);
        Object qualifier = Annotations.qualifier(annotations, name, where, faults);
        Key<?> written = keyOf(type, where);
        if (written == null) {
            return;
        }
        boolean primitive = type instanceof Class<?> plain && plain.isPrimitive();
        Wrapping wrapping = Wrapping.of(written, !primitive && (nullable || Annotations.sayNullable(annotations)));
        Key<?> core = wrapping.core();
        int qualifiers = Annotations.qualifiers(annotations).size();
        if (Wrapping.isLayer(core.rawType(), wrapping.layers())) {
            faults.add(
                    where + " does not say what its " + core + " is of.", "Give it a type argument other than Object.");
        } else if (qualifiers <= 1) {
            Key<?> key = qualifier == null ? core : core.named(qualifier);
            all.add(new Point(member, position, name, wrapping, key, qualifiers == 1));
        }
    }

    private Slice sliceFrom(int start) {
        return new Slice(start, List.copyOf(all.subList(start, all.size())));
    }
}
