package dev.cistern.jdbc.internal.settings;

import org.jspecify.annotations.Nullable;

/** The name of a pool that was given none. A binding's factory makes its own builder, so the thread carries the name to it. */
public final class DefaultName {
    /** The name of the binding whose factory is running. */
    static final ThreadLocal<@Nullable Object> BINDING = new ThreadLocal<>();

    private DefaultName() {}

    public static String current() {
        Object name = BINDING.get();
        String text = name instanceof Class<?> type ? type.getSimpleName() : name == null ? "" : name.toString();
        return text.isBlank() ? "jdbc" : text;
    }
}
