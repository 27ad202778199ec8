package dev.cistern.check;

import java.util.function.Supplier;

/** Gives up on some code. The message goes on from the name of a place, as in "Storage.kt:18 is too large to read". */
final class Unreadable extends RuntimeException {
    private static final long serialVersionUID = 1;

    Unreadable(String phrase) {
        super(phrase, null, false, false);
    }

    /** Turns any failure into a gap, since a class that is broken or beyond this library must not stop a program. */
    static Effects caught(Place place, Supplier<Effects> reading) {
        try {
            return reading.get();
        } catch (RuntimeException | LinkageError | StackOverflowError failure) {
            return Effects.gap(place, phraseFor(failure));
        }
    }

    static String phraseFor(Throwable failure) {
        return failure instanceof Unreadable
                ? String.valueOf(failure.getMessage())
                : "cannot be read (" + failure + ")";
    }
}
