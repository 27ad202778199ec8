package dev.cistern.json;

import org.jspecify.annotations.Nullable;

/** How the classes that have a serializer of their own are written in a body. */
public enum Form {
    /** By that serializer. */
    SERIALIZER("serializer"),
    /** As maps of their fields. */
    FIELDS("fields"),
    /** The sender has not said. What can be read both ways, with different results, is taken as fields. */
    LIKELY_FIELDS(""),
    /** The sender has not said. What can be read both ways, with different results, is refused. */
    UNKNOWN("");

    private final String label;

    Form(String label) {
        this.label = label;
    }

    /** The form that a header names, or else the given one. */
    public static Form labelled(@Nullable String header, Form otherwise) {
        return SERIALIZER.label.equals(header) ? SERIALIZER : FIELDS.label.equals(header) ? FIELDS : otherwise;
    }

    /** Its name in a header. */
    public String label() {
        return label;
    }
}
