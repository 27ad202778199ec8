package dev.cistern.jdbc.internal.settings;

import java.lang.reflect.InvocationTargetException;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;

/** Makes objects of the classes that settings name. */
public final class ClassLoading {
    private ClassLoading() {}

    /** Under Ktor's reloading or an application server, only the context loader may see the driver. */
    public static List<ClassLoader> loaders() {
        return Stream.of(Thread.currentThread().getContextClassLoader(), ClassLoading.class.getClassLoader())
                .filter(Objects::nonNull)
                .distinct()
                .toList();
    }

    public static <T> T instantiate(String option, String className, Class<T> type) {
        String subject = option + " " + Secrets.NONE.mask(className);
        try {
            Class<?> found = load(className);
            if (!type.isAssignableFrom(found)) {
                throw new IllegalArgumentException(subject + " is not a " + type.getName() + ".");
            }
            return type.cast(found.getDeclaredConstructor().newInstance());
        } catch (ClassNotFoundException missing) {
            throw new IllegalArgumentException(
                    subject + " is not on the class path. Check the name, and add the driver's jar.");
        } catch (ReflectiveOperationException | LinkageError failure) {
            Throwable cause = failure instanceof InvocationTargetException ? failure.getCause() : failure;
            throw new IllegalArgumentException(subject + " could not be made: " + cause, cause);
        }
    }

    private static Class<?> load(String className) throws ClassNotFoundException {
        try {
            return Class.forName(className, false, Thread.currentThread().getContextClassLoader());
        } catch (ClassNotFoundException notInContext) {
            return Class.forName(className, false, ClassLoading.class.getClassLoader());
        }
    }
}
