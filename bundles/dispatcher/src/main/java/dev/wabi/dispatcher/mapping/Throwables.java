package dev.wabi.dispatcher.mapping;

import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import javax.servlet.ServletException;
import org.jspecify.annotations.Nullable;

/** Looks inside exceptions. In Servlet 2.4, a ServletException keeps its cause apart from Throwable's. */
public final class Throwables {
    private static final int MAX_DEPTH = 32;

    private Throwables() {}

    /** An exception and all its causes, outermost first. */
    public static List<Throwable> of(Throwable thrown) {
        return Stream.iterate(thrown, Objects::nonNull, Throwables::next)
                .limit(MAX_DEPTH)
                .toList();
    }

    /** An exception, then what it wraps for as long as the wrappers are ServletExceptions. */
    public static List<Throwable> unwrapped(Throwable thrown) {
        return Stream.iterate(thrown, Objects::nonNull, each -> each instanceof ServletException ? next(each) : null)
                .limit(MAX_DEPTH)
                .toList();
    }

    /** Joins root causes to the ordinary chain, where stack traces show them. */
    public static Throwable forLog(Throwable thrown) {
        for (Throwable each : of(thrown)) {
            Throwable cause = next(each);
            if (cause != null && each.getCause() == null) {
                try {
                    each.initCause(cause);
                } catch (IllegalStateException | IllegalArgumentException fixedAlready) {
                    // The trace then ends here, as its author asked.
                }
            }
        }
        return thrown;
    }

    /** What went wrong, in a few words for an operator: a missing class by its name, or else the innermost cause. */
    public static String describe(Throwable thrown) {
        return summary(thrown) + ApiMismatch.advice(thrown).map(". "::concat).orElse("");
    }

    private static String summary(Throwable thrown) {
        List<Throwable> causes = of(thrown);
        Throwable root = causes.get(causes.size() - 1);
        if (root instanceof ClassNotFoundException || root instanceof NoClassDefFoundError) {
            String name = String.valueOf(root.getMessage()).replace('/', '.');
            return "class " + name + " is missing"
                    + TomcatClasses.advice(name).map(". "::concat).orElse("");
        }
        String outer = thrown.getMessage();
        String said = root == thrown || outer == null || outer.contains(root.toString())
                ? root.toString()
                : outer + ", caused by " + root;
        return said.replaceAll("\\s+", " ");
    }

    private static @Nullable Throwable next(Throwable thrown) {
        return thrown instanceof ServletException wrapper && wrapper.getRootCause() != null
                ? wrapper.getRootCause()
                : thrown.getCause();
    }
}
