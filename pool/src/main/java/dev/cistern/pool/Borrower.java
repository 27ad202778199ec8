package dev.cistern.pool;

import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Who asked for an item, and from where. The name is safe to log: it is one short line, in quotes. */
record Borrower(String name, Throwable stack) {
    private static final int LONGEST_TEXT = 100;
    private static final Pattern UNPRINTABLE = Pattern.compile("[\\p{C}\\p{Zl}\\p{Zp}\"]");
    private static final Pattern LIBRARY_CLASS =
            Pattern.compile("dev\\.cistern\\.\\w+\\.([^.]+|internal\\..+)|(java|jdk|kotlin|kotlinx)\\..*");

    /** Must be called on the borrower's thread, and without the lock. */
    static Borrower here(@Nullable Object label) {
        return new Borrower(label == null ? nameOf(Thread.currentThread()) : quote(textOf(label)), new BorrowedHere());
    }

    /** Gives the name, and the innermost frame of the application's if there is one. */
    String describe() {
        for (StackTraceElement frame : stack.getStackTrace()) {
            if (!LIBRARY_CLASS.matcher(frame.getClassName()).matches()) {
                return frame.getFileName() == null
                        ? name + " at " + clean(frame.getClassName())
                        : name + " at " + clean(frame.getFileName()) + ":" + frame.getLineNumber();
            }
        }
        return name;
    }

    @SuppressWarnings("deprecation") // Its replacement, threadId, needs Java 19.
    private static String nameOf(Thread thread) {
        return "thread " + (thread.getName().isEmpty() ? "#" + thread.getId() : quote(thread.getName()));
    }

    private static String textOf(Object label) {
        try {
            return String.valueOf(label.toString());
        } catch (Throwable broken) {
            return label.getClass().getName();
        }
    }

    private static String quote(String text) {
        return '"' + clean(text) + '"';
    }

    private static String clean(String text) {
        String brief = text.length() > LONGEST_TEXT ? text.substring(0, LONGEST_TEXT) + "..." : text;
        return UNPRINTABLE.matcher(brief).replaceAll("?");
    }

    private static final class BorrowedHere extends Exception {
        private static final long serialVersionUID = 1L;

        BorrowedHere() {
            super("The item was borrowed here.");
        }
    }
}
