package dev.cistern.inject;

import dev.cistern.container.Binder;
import dev.cistern.container.Bindings;
import dev.cistern.container.Definition;
import dev.cistern.container.Functions;
import dev.cistern.container.Key;
import jakarta.inject.Qualifier;
import jakarta.inject.Scope;
import java.lang.annotation.Annotation;
import java.lang.reflect.Constructor;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;

/** Binds a class by its constructor, members and annotations. */
final class ClassBindings {
    /** Binds the interfaces that only this class implements, so that they can be had though no binding needs them. */
    private static final class Supertypes implements Question {
        private final List<Key<?>> keys;

        Supertypes(List<Key<?>> keys) {
            this.keys = keys;
        }

        @Override
        public void answer(Key<?> unused, Declared declared, Binder binder) {
            keys.stream().filter(declared::has).forEach(key -> offer(key, declared, binder));
        }

        private static void offer(Key<?> key, Declared declared, Binder binder) {
            Object name = key.name();
            for (Key<?> above : TypeKeys.supertypesOf(key.type())) {
                Key<?> wanted = name == null ? above : above.named(name);
                if (!Kinds.isPlatform(wanted.rawType())
                        && !declared.has(wanted)
                        && declared.implementationsOf(wanted).equals(List.of(key))) {
                    binder.include(Gaps.implementedBy(wanted, key));
                }
            }
        }

        @Override
        public String toString() {
            return keys.get(0).toString();
        }
    }

    private ClassBindings() {}

    /** For a class that the user named. */
    static Bindings named(Class<?> type) {
        return binder -> {
            Faults faults = new Faults();
            faults.reading(type, () -> {
                binder.include(FactoryMethods.of(type));
                if (Kinds.isGeneric(type) && Kinds.isConcrete(type)) {
                    binder.include(new Setting.OnDemand(type.getName(), List.of(type)));
                } else if (!FactoryMethods.areIn(type) || FactoryMethods.needInstanceOf(type) || asksToBeBound(type)) {
                    binder.include(of(Key.of(type)));
                }
            });
            faults.report(Key.of(type), binder);
        };
    }

    /** Whether its annotations show that it is meant for a container to make. */
    static boolean asksToBeBound(Class<?> type) {
        return Kinds.isConcrete(type)
                && KotlinClasses.instanceField(type) == null
                && (Constructors.isAnnotated(type)
                        || !Annotations.ofKind(Scope.class, type.getAnnotations())
                                .isEmpty()
                        || !Annotations.ofKind(Qualifier.class, type.getAnnotations())
                                .isEmpty());
    }

    /** @param key without a name */
    static Bindings of(Key<?> key) {
        return new Once(List.of(ClassBindings.class, key), binder -> {
            Faults unreadable = new Faults();
            unreadable.reading(key.rawType(), () -> bind(key, binder));
            unreadable.report(key, binder);
        });
    }

    private static void bind(Key<?> key, Binder binder) {
        Class<?> type = key.rawType();
        String where = "the class " + Reflection.nameOf(type);
        Faults faults = new Faults();
        Annotations.refuseJavax(type, () -> where, faults);
        Annotation scope = Annotations.scope(type.getAnnotations(), where, faults);
        Object qualifier = Annotations.qualifier(type.getAnnotations(), defaultName(type), where, faults);
        List<Key<?>> keys = qualifier == null ? List.of(key) : List.of(key, key.named(qualifier));

        Points points = new Points(key.type(), faults);
        Functions.Of1<Object[], Object> factory = factory(type, points);
        Lifecycle lifecycle = new Lifecycle(type, faults);
        Consumer<Definition<Object>> recipe = binding -> {
            binding.fromAll(factory, points.dependencies())
                    .asksFor(
                            Key.of(Supertypes.class).named(new Supertypes(keys)).wrappedIn(Optional.class));
            lifecycle.attachTo(binding);
            faults.attachTo(binding);
        };

        Binder at = binder.declaredAt(type.getName());
        if (scope == null && FactoryMethods.needInstanceOf(type)) {
            recipe.accept(at.single(Gaps.untyped(key)).lazy());
        } else {
            Lifetimes.bind(key, scope, where, type.getName(), binder, recipe);
        }
        if (qualifier != null) {
            Gaps.alias(key.named(qualifier), key, at);
        }
    }

    private static Functions.Of1<Object[], Object> factory(Class<?> type, Points points) {
        Constructor<?> constructor = Constructors.of(type, points.faults);
        Members members = Members.ofInstances(type, points);
        if (constructor == null) {
            return resolved -> {
                throw new IllegalStateException("The registry should have refused " + type.getName() + ".");
            };
        }
        Points.Slice arguments = points.add(constructor);
        return resolved -> {
            Object instance = Reflection.call(constructor, null, arguments.values(resolved));
            try {
                members.inject(instance, resolved);
                return instance;
            } catch (Throwable failure) {
                Lifecycle.abandon(instance, failure);
                throw failure;
            }
        };
    }

    private static String defaultName(Class<?> type) {
        String name = Reflection.nameOf(type);
        return Character.toLowerCase(name.charAt(0)) + name.substring(1);
    }
}
