package dev.cistern.check;

import dev.cistern.container.Key;
import dev.cistern.container.internal.declare.SourceLocation;
import java.lang.reflect.Field;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The user's classes, as the reading of one registry sees them. Nothing here initialises a class. */
final class Program {
    /** Most lambdas have a class of their own that is read once, so keeping all would only fill the heap. */
    private static final int MOST_FILES_KEPT = 200;

    final LambdaBodies lambdaBodies = new LambdaBodies(this);
    final TrustedCalls trustedCalls = new TrustedCalls();

    private final OpenJars jars;
    private final Set<Class<?>> classesOfNames = new HashSet<>();
    private final Map<Class<?>, Map<String, Value>> assignments = new HashMap<>();
    private final Map<Class<?>, ClassFile> files = new LinkedHashMap<>(16, 0.75f, true);

    Program(Set<Key<?>> known, OpenJars jars) {
        this.jars = jars;
        for (Key<?> key : known) {
            Object name = key.name();
            if (name != null) {
                classesOfNames.add(name instanceof Enum<?> constant ? constant.getDeclaringClass() : name.getClass());
            }
        }
    }

    /** Whether a known key has an instance of the class as its name. The class has then been initialised. */
    boolean hasNameOf(Class<?> type) {
        return classesOfNames.contains(type);
    }

    static Class<?> load(String internalName, Class<?> from) {
        return load(internalName, from.getClassLoader());
    }

    static Class<?> load(String internalName, @Nullable ClassLoader loader) {
        String name = internalName.replace('/', '.');
        try {
            return Class.forName(name, false, loader);
        } catch (ClassNotFoundException | LinkageError failure) {
            throw new Unreadable("uses " + name + ", which cannot be loaded");
        }
    }

    /** Whether it is of the JDK's or Kotlin's libraries. Those ask for nothing, so their code is not read. */
    static boolean isPlatform(String className) {
        String name = className.replace('.', '/');
        return name.startsWith("java/")
                || name.startsWith("kotlinx/")
                // A bound reference keeps its receiver in one of these.
                || (name.startsWith("kotlin/") && !(name.contains("/internal/") && name.contains("Reference")));
    }

    ClassFile fileOf(Class<?> type) {
        ClassFile file = files.get(type);
        if (file == null) {
            file = new ClassFile(type, jars);
            files.put(type, file);
        }
        if (files.size() > MOST_FILES_KEPT) {
            files.remove(files.keySet().iterator().next());
        }
        return file;
    }

    /** What the initialiser of its class would put in a static field. */
    Value assignedTo(Field field) {
        Class<?> owner = field.getDeclaringClass();
        // Entered first, since an initialiser may lead back to its own class, and one that is unreadable stays so.
        if (assignments.putIfAbsent(owner, Map.of()) == null) {
            Code initialiser = fileOf(owner).method("<clinit>", "()V");
            if (initialiser != null) {
                Calls calls = new Calls(this, new SourceLocation(owner));
                assignments.put(owner, calls.analyze(initialiser, List.of()).assignments());
            }
        }
        return assignments.getOrDefault(owner, Map.of()).getOrDefault(field.getName(), Value.Opaque.UNKNOWN);
    }

    /** The method that the class has or inherits, or null if that is the platform's. */
    @Nullable
    Code find(Class<?> type, String name, String descriptor) {
        for (Class<?> next = type; next != null && !isPlatform(next.getName()); next = next.getSuperclass()) {
            Code code = fileOf(next).method(name, descriptor);
            if (code != null) {
                return code;
            }
        }
        return defaultMethod(type, name, descriptor);
    }

    /** That of the most specific interface. */
    private @Nullable Code defaultMethod(Class<?> type, String name, String descriptor) {
        Code best = null;
        for (Class<?> next = type; next != null; next = next.getSuperclass()) {
            for (Class<?> face : next.getInterfaces()) {
                Code code = find(face, name, descriptor);
                if (code != null && (best == null || best.file().type.isAssignableFrom(code.file().type))) {
                    best = code;
                }
            }
        }
        return best;
    }
}
