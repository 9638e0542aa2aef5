package dev.wabi.launcher.liveness;

import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Predicate;

/**
 * Finds, among the failures that are logged, the server's classes whose initialiser ran out of heap or stack. The JVM
 * never tries such a class again.
 */
final class BrokenClasses {
    private static final String PREFIX = "Could not initialize class ";
    private static final int MAX_CAUSES = 20;

    private final Predicate<String> isShipped;
    private final Set<String> broken = ConcurrentHashMap.newKeySet();

    /** @param isShipped whether one of the installation's bundles has this file */
    BrokenClasses(Predicate<String> isShipped) {
        this.isShipped = isShipped;
    }

    void inspect(Throwable logged) {
        Throwable failure = logged;
        for (int depth = 0; failure != null && depth < MAX_CAUSES; depth++) {
            if (failure instanceof NoClassDefFoundError && failure.getMessage() != null) {
                inspect(failure.getMessage(), failure);
            }
            failure = failure.getCause();
        }
    }

    private void inspect(String message, Throwable failure) {
        if (!message.startsWith(PREFIX)) {
            return;
        }
        String name = message.substring(PREFIX.length());
        String file = name.replace('.', '/') + ".class";
        String first = String.valueOf(failure.getCause());
        boolean shortage = first.contains("OutOfMemoryError") || first.contains("StackOverflowError");
        // With a full heap the JVM may fail to note the cause. The JDK's classes also fail for want of fonts or a
        // screen.
        if ((shortage && ClassLoader.getSystemResource(file) != null)
                || ((shortage || failure.getCause() == null) && isShipped.test(file))) {
            broken.add("the class " + name);
        }
    }

    List<String> names() {
        return List.copyOf(broken);
    }
}
