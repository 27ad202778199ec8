package dev.cistern.inject;

import dev.cistern.container.Binder;
import dev.cistern.container.Bindings;
import dev.cistern.container.Key;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** Binds the annotated classes of packages. */
record Scan(ClassLoader loader, List<String> packages) implements Bindings {
    @Override
    public void configure(Binder binder) {
        binder.include(Gaps.FILLED);
        Faults faults = new Faults();
        if (packages.isEmpty()) {
            faults.add("Injection.scan was given no package.", "Name one, such as \"com.example.shop\".");
        } else if (!hasClassGraph()) {
            faults.add(
                    "Scanning " + String.join(", ", packages) + " needs ClassGraph, which is not there.",
                    "Add the dependency io.github.classgraph:classgraph, or name the classes with Injection.classes.");
        } else {
            List<String> valid =
                    packages.stream().filter(name -> checkName(name, faults)).toList();
            if (!valid.isEmpty()) {
                bind(valid, binder, faults);
            }
        }
        faults.report(null, binder);
    }

    private static boolean hasClassGraph() {
        try {
            Class<?> found = Class.forName("io.github.classgraph.ClassGraph", false, Scan.class.getClassLoader());
            // It may be on the class path while this is on the module path.
            Scan.class.getModule().addReads(found.getModule());
            return true;
        } catch (ClassNotFoundException absent) {
            return false;
        }
    }

    /** An empty name or a pattern would have the whole class path read. */
    private static boolean checkName(String name, Faults faults) {
        boolean valid = Arrays.stream(name.split("\\.", -1))
                .allMatch(part -> !part.isEmpty() && part.codePoints().allMatch(Character::isJavaIdentifierPart));
        if (!valid) {
            faults.add(
                    "\"" + name + "\" is not the name of a package.",
                    "Write it as \"com.example.shop\". The packages below it are scanned too.");
        }
        return valid;
    }

    private void bind(List<String> names, Binder binder, Faults faults) {
        List<ClassFiles.Found> all = ClassFiles.in(loader, names);
        for (String name : names) {
            if (all.stream().noneMatch(found -> found.name().startsWith(name + "."))) {
                faults.add(
                        "The package " + name + " has no classes.",
                        "Check its spelling, and the class loader that is scanned.");
            }
        }
        List<Class<?>> onDemand = new ArrayList<>();
        for (ClassFiles.Found found : all) {
            try {
                bind(Class.forName(found.name(), false, loader), binder, onDemand);
            } catch (ClassNotFoundException | LinkageError | TypeNotPresentException unreadable) {
                // Without annotations it is no concern of ours: an adapter for an absent library, say.
                if (found.annotated()) {
                    faults.unreadable(found.name(), unreadable);
                }
            }
        }
        if (!onDemand.isEmpty()) {
            binder.include(new Setting.OnDemand(String.join(", ", names), onDemand));
        }
    }

    private static void bind(Class<?> type, Binder binder, List<Class<?>> onDemand) {
        if (type.isAnonymousClass() || type.isLocalClass() || type.isSynthetic()) {
            return;
        }
        boolean ownsFactories = FactoryMethods.needInstanceOf(type);
        boolean open = !Kinds.isConcrete(type) || Kinds.isGeneric(type);
        if (ownsFactories && open) {
            return; // Its subclasses inherit them.
        }
        FactoryMethods.of(type).configure(binder);
        boolean makeable = Constructors.of(type, new Faults()) != null;
        boolean wanted = ownsFactories
                || ClassBindings.asksToBeBound(type)
                || (makeable && Members.areDeclaredBy(type) && hasBareConstructor(type));
        if (wanted && !open) {
            binder.defaults(ClassBindings.of(Key.of(type)));
        } else if (wanted || (makeable && isImplementation(type))) {
            onDemand.add(type);
        }
    }

    /** Otherwise its members are likely meant for {@link Injection#injectMembers}. */
    private static boolean hasBareConstructor(Class<?> type) {
        return Arrays.stream(type.getDeclaredConstructors()).anyMatch(each -> each.getParameterCount() == 0);
    }

    private static boolean isImplementation(Class<?> type) {
        return TypeKeys.supertypesOf(type).stream()
                .anyMatch(above -> Kinds.isAbstract(above.rawType()) && !Kinds.isPlatform(above.rawType()));
    }
}
