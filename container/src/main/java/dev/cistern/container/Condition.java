package dev.cistern.container;

import java.util.Objects;
import java.util.Set;

/** Decides whether {@linkplain Binder#onlyIf conditional bindings} apply. It is asked once, as the registry is built. */
@FunctionalInterface
public interface Condition {
    /** Whether it holds, given all that is {@linkplain Binder#activate activated}. What it throws is a problem of the registry. */
    boolean holds(Set<Object> profiles);

    /** Holds if this profile or feature is activated. */
    static Condition profile(Object profile) {
        Objects.requireNonNull(profile, "profile");
        return profiles -> profiles.contains(profile);
    }

    /** Holds if this thread's context class loader can load the class, which is not initialised. */
    static Condition classPresent(String name) {
        Objects.requireNonNull(name, "name");
        ClassLoader context = Thread.currentThread().getContextClassLoader();
        return profiles -> {
            try {
                Class.forName(name, false, context != null ? context : Condition.class.getClassLoader());
                return true;
            } catch (ClassNotFoundException | LinkageError absent) {
                return false;
            }
        };
    }

    /** Holds if this does not. */
    default Condition not() {
        return profiles -> !holds(profiles);
    }
}
