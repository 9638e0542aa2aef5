package dev.wabi.servlet4.registration;

/** Finds the place in an app that adds something, which then stands where a line of web.xml would. */
final class CallingCode {
    private CallingCode() {}

    static String origin() {
        ClassLoader own = CallingCode.class.getClassLoader();
        return StackWalker.getInstance(StackWalker.Option.RETAIN_CLASS_REFERENCE)
                .walk(frames -> frames.filter(frame -> frame.getDeclaringClass().getClassLoader() != own)
                        .filter(frame -> !frame.getClassName().startsWith("java."))
                        .findFirst())
                .map(frame -> "code in " + frame.getClassName()
                        + (frame.getLineNumber() > 0 ? ":" + frame.getLineNumber() : ""))
                .orElse("code");
    }
}
