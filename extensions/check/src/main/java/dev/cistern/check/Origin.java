package dev.cistern.check;

import org.objectweb.asm.Handle;

/** Where a method has a function object from. */
sealed interface Origin {
    Origin UNKNOWN = new Unknown();

    record Lambda(Handle body) implements Origin {}

    /** The position does not count the receiver. */
    record Parameter(int position) implements Origin {}

    record Unknown() implements Origin {}
}
