package dev.wabi.deployer.loading;

import java.beans.Introspector;
import java.util.Arrays;
import java.util.stream.Stream;

/** The Introspector has a cache for each thread group, and flushes only that of the calling thread. */
final class BeanCaches {
    private static final long PATIENCE_MILLIS = 1000;

    private BeanCaches() {}

    static void flush() {
        Introspector.flushCaches();
        ThreadGroup own = Thread.currentThread().getThreadGroup();
        ThreadGroup root = own;
        while (root.getParent() != null) {
            root = root.getParent();
        }
        ThreadGroup[] groups = new ThreadGroup[2 * root.activeGroupCount() + 1];
        int count = root.enumerate(groups);
        Stream.concat(Stream.of(root), Arrays.stream(groups, 0, count))
                .filter(group -> !group.equals(own))
                .forEach(BeanCaches::flushIn);
    }

    private static void flushIn(ThreadGroup group) {
        try {
            Thread thread = new Thread(group, Introspector::flushCaches, "wabi-flush", 0, false);
            thread.setDaemon(true);
            thread.setContextClassLoader(null);
            thread.start();
            thread.join(PATIENCE_MILLIS);
        } catch (IllegalThreadStateException e) {
            // The group has been destroyed meanwhile, and its cache goes with it.
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }
}
