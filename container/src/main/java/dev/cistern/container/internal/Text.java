package dev.cistern.container.internal;

/** Keeps users' text from breaking the layout of a message. */
public final class Text {
    private Text() {}

    static String quoted(String text) {
        return '"' + oneLine(text.replace("\\", "\\\\").replace("\"", "\\\"")) + '"';
    }

    public static String oneLine(Object value) {
        StringBuilder line = new StringBuilder();
        value.toString().codePoints().forEach(point -> {
            if (Character.isISOControl(point)) {
                line.append(point == '\n' ? "\\n" : String.format("\\u%04x", point));
            } else {
                line.appendCodePoint(point);
            }
        });
        return line.toString();
    }

    /** A key's name, a profile or a map's key. */
    public static String name(Object name) {
        if (name instanceof Class<?> type) {
            return (type.isAnnotation() ? "@" : "") + type.getSimpleName();
        }
        return name instanceof String text ? quoted(text) : oneLine(name);
    }

    /** A scope's name or a lifespan, whose own text is of no use if it is a lambda. */
    public static String scope(Object per) {
        return per.getClass().isSynthetic() ? "lifespan" : name(per);
    }
}
