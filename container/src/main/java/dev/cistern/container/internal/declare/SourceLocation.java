package dev.cistern.container.internal.declare;

import dev.cistern.container.internal.Text;
import java.util.List;

/** Where a binding was declared. A stack trace is decoded only when a message needs it, since that is the slow part. */
public final class SourceLocation {
    private final Object source;

    public SourceLocation(Object source) {
        this.source = source;
    }

    /** The stack at the declaration, innermost first, or nothing if a library has described the place in words. */
    public List<StackTraceElement> frames() {
        return source instanceof Throwable trace ? List.of(trace.getStackTrace()) : List.of();
    }

    @Override
    public String toString() {
        if (!(source instanceof Throwable trace)) {
            return Text.oneLine(source);
        }
        for (StackTraceElement frame : trace.getStackTrace()) {
            String type = frame.getClassName();
            String inPackage = type.substring(0, Math.max(0, type.lastIndexOf('.')));
            if (!inPackage.equals("dev.cistern.container")
                    && !inPackage.startsWith("dev.cistern.container.internal")
                    && !inPackage.equals("dev.cistern.dsl")) {
                String file = frame.getFileName() == null ? type : frame.getFileName();
                return frame.getLineNumber() > 0 ? file + ":" + frame.getLineNumber() : file;
            }
        }
        return "unknown source";
    }
}
