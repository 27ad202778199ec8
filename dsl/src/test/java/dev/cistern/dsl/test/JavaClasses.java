package dev.cistern.dsl.test;

import org.jetbrains.annotations.Nullable;

/** Java classes, whose parameters have platform types unless they are annotated. */
public final class JavaClasses {
    private JavaClasses() {}

    public record Plain(String text) {}

    public static final class Many {
        public final int count;

        public Many(String... texts) {
            count = texts.length;
        }
    }

    /** Reflection sees this annotation. */
    public record Annotated(
            @org.jspecify.annotations.Nullable String text, Integer number) {}

    /** Only the compiler sees this annotation. */
    public record Unseen(@Nullable String text) {}
}
