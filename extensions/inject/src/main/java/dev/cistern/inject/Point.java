package dev.cistern.inject;

import dev.cistern.container.Binder;
import dev.cistern.container.Container;
import dev.cistern.container.Interop;
import dev.cistern.container.Key;
import dev.cistern.container.Resolver;
import java.lang.reflect.Field;
import java.lang.reflect.Member;
import java.lang.reflect.Parameter;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * A field or parameter to inject. Without a qualifier, its key depends on what is bound. It then needs a stand-in, which
 * messages show as "Parameter named url", and which is later made a second key for the binding that fits.
 */
final class Point implements Question {
    private final Member member;
    private final int position;
    private final @Nullable String name;
    private final Wrapping wrapping;
    private final Key<?> key;
    private final boolean qualified;

    /**
     * @param position counted from 0, for a parameter
     * @param name null if it was not compiled in
     * @param qualified whether it has a qualifier, which is then in the key unless it is the unknown name
     */
    Point(Member member, int position, @Nullable String name, Wrapping wrapping, Key<?> key, boolean qualified) {
        this.member = member;
        this.position = position;
        this.name = name;
        this.wrapping = wrapping;
        this.key = key;
        this.qualified = qualified;
    }

    static String describe(Member member, int position, @Nullable String name) {
        return member instanceof Field
                ? Reflection.describe(member)
                : "parameter " + (name == null ? String.valueOf(position + 1) : name) + " of "
                        + Reflection.describe(member);
    }

    /** What its binding declares that it needs. */
    Key<?> dependency() {
        boolean settled =
                qualified ? key.name() != null : key.type() == Resolver.class || key.type() == Container.class;
        Class<?> standIn = member instanceof Field ? Field.class : Parameter.class;
        return wrapping.around(settled ? key : Key.of(standIn).named(this));
    }

    /** The value to inject, from the instance of its dependency. */
    @Nullable
    Object convert(Object resolved) {
        return wrapping.convert(resolved);
    }

    /** The key to ask for, outside any binding. */
    Key<?> keyIn(Resolver resolver, Faults faults) {
        Predicate<Key<?>> bound = candidate -> Interop.provides(resolver, candidate);
        if (key.name() != null) {
            return wrapping.around(key);
        }
        if (name == null && (qualified || (Kinds.isPlainValue(key.type()) && !bound.test(key)))) {
            addNameless(List.of(), faults);
        }
        return wrapping.around(choose(bound, bound));
    }

    private Key<?> choose(Predicate<Key<?>> boundUnnamed, Predicate<Key<?>> boundNamed) {
        if (name == null) {
            return key;
        }
        Key<?> named = key.named(name);
        if (Kinds.isPlainValue(key.type())) {
            return boundNamed.test(named) || !boundUnnamed.test(key) ? named : key;
        }
        return !boundUnnamed.test(key) && boundNamed.test(named) ? named : key;
    }

    @Override
    public void answer(Key<?> standIn, Declared declared, Binder binder) {
        Predicate<Key<?>> bound =
                candidate -> wrapping.levels(candidate).stream().anyMatch(declared::has);
        Key<?> target = choose(
                bound, bound.or(named -> !declared.implementationsOf(named).isEmpty()));
        Faults faults = new Faults();
        if (name == null && lacksName(declared, bound.test(key))) {
            addNameless(declared.stringNamed(key), faults);
        } else if (!bound.test(target) && declared.implementationsOf(target).size() > 1) {
            Gaps.addAmbiguity(target, declared, describe(member, position, name), faults);
        } else {
            link(standIn, target, declared, binder.declaredAt(Reflection.describe(member)));
        }
        faults.report(standIn, binder);
    }

    /** Whether the name, had it been known, might have led to another binding. */
    private boolean lacksName(Declared declared, boolean boundUnnamed) {
        if (qualified || Kinds.isPlainValue(key.type())) {
            return qualified || !boundUnnamed || !declared.stringNamed(key).isEmpty();
        }
        if (boundUnnamed) {
            return false;
        }
        List<Key<?>> found = declared.implementationsOf(key);
        return declared.stringNamed(key).stream()
                .anyMatch(named ->
                        found.size() != 1 || !named.type().equals(found.get(0).type()));
    }

    private void addNameless(List<Key<?>> choices, Faults faults) {
        faults.add(
                describe(member, position, name) + " picks its " + key + " by name, but its name was not compiled in.",
                (choices.isEmpty() ? "" : "choices  " + Gaps.listed(choices) + "\n")
                        + "Compile with javac -parameters or kotlinc -java-parameters, or give it @Named(\"…\").");
    }

    private void link(Key<?> standIn, Key<?> target, Declared declared, Binder binder) {
        List<Key<?>> from = wrapping.levels(standIn);
        List<Key<?>> to = wrapping.levels(target);
        int optional = 0;
        for (int level = to.size() - 1; level >= 0; level--) {
            if (declared.has(to.get(level))) {
                Gaps.alias(from.get(level), to.get(level), binder);
                return;
            }
            optional = to.get(level).rawType() == Optional.class ? level : optional;
        }
        if (optional == 0 && Gaps.filling(target, false, declared) != null) {
            Gaps.alias(standIn, target, binder);
        } else {
            // Another library's fallback may yet bind the target. Unlike a second key, this step can do without
            // an optional one, and otherwise keeps the whole path in the message.
            Key<?> wanted = to.get(optional);
            Interop.selector(binder.factory(Gaps.untyped(from.get(optional))), Map.of(this, wanted))
                    .fromAll(values -> values[0], List.of(wanted));
        }
    }

    @Override
    public String toString() {
        return name == null ? "#" + (position + 1) : name;
    }
}
