package dev.wabi.api.background;

import java.util.stream.Stream;

/** Says where a thread that hangs is, for the end of a message. */
public final class Whereabouts {
    private Whereabouts() {}

    /** Such as {@code ; it was in com.acme.Shop.init, line 7}: the innermost call that is not the JDK's. May be empty. */
    public static String of(Thread thread) {
        return Stream.of(thread.getStackTrace())
                .filter(frame -> frame.getModuleName() == null)
                .findFirst()
                .map(frame -> "; it was in " + frame.getClassName() + "." + frame.getMethodName()
                        + (frame.getLineNumber() > 0 ? ", line " + frame.getLineNumber() : ""))
                .orElse("");
    }
}
