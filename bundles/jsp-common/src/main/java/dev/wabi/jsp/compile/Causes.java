package dev.wabi.jsp.compile;

import java.lang.reflect.InvocationTargetException;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.Set;
import javax.servlet.ServletException;
import org.jspecify.annotations.Nullable;

/** Jasper's messages give the file and line, but are spread over a chain of causes. */
public final class Causes {
    private Causes() {}

    /** The messages of the whole chain, each once. */
    public static String describe(Throwable failure) {
        StringBuilder text = new StringBuilder();
        Set<Throwable> seen = Collections.newSetFromMap(new IdentityHashMap<>());
        for (Throwable next = failure; next != null && seen.add(next); next = causeOf(next)) {
            String message = next instanceof ServletException ? String.valueOf(next.getMessage()) : next.toString();
            if (text.indexOf(message) < 0 && !(next instanceof InvocationTargetException)) {
                text.append(text.isEmpty() ? "" : "\nCaused by: ").append(message);
            }
        }
        return text.toString().replace("\n\nStacktrace:", "");
    }

    private static @Nullable Throwable causeOf(Throwable failure) {
        return failure instanceof ServletException servlet ? servlet.getRootCause() : failure.getCause();
    }
}
