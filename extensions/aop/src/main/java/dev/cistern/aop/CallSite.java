package dev.cistern.aop;

/** Finds the user's line behind a call into this package. */
final class CallSite {
    private CallSite() {}

    static String here() {
        String ours = CallSite.class.getPackageName();
        return StackWalker.getInstance(StackWalker.Option.RETAIN_CLASS_REFERENCE)
                .walk(frames -> frames.filter(frame ->
                                !frame.getDeclaringClass().getPackageName().equals(ours)
                                        || frame.getMethodName().equals("<clinit>"))
                        .findFirst())
                .map(frame -> frame.getFileName() + ":" + frame.getLineNumber())
                .orElse("unknown source");
    }
}
