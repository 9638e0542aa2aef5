package dev.wabi.launcher.liveness;

import java.util.ArrayList;
import java.util.List;
import java.util.logging.Level;
import java.util.logging.Logger;
import org.jspecify.annotations.Nullable;

/** The threads of Felix and its services, which nobody starts again when an Error has ended one. */
final class FrameworkThreads {
    private final List<Watched> watched = List.of(
            new Watched("FelixDispatchQueue"),
            new Watched("FelixStartLevel"),
            new Watched("FelixFrameworkWiring"),
            new Watched("FelixLogListener"),
            new Watched("SCR Component Actor"),
            new Watched("CM Configuration Updater"),
            new Watched("CM Event Dispatcher"));

    /** Those that were ended by what they threw, and have no successor. One that ends with its bundle is no loss. */
    List<String> dead() {
        ThreadGroup root = Thread.currentThread().getThreadGroup();
        while (root.getParent() != null) {
            root = root.getParent();
        }
        Thread[] threads = new Thread[2 * root.activeCount()];
        int count = root.enumerate(threads);
        List<String> dead = new ArrayList<>();
        for (Watched each : watched) {
            for (int i = 0; i < count; i++) {
                each.follow(threads[i]);
            }
            if (each.isDead()) {
                dead.add(each.name);
            }
        }
        return dead;
    }

    private static final class Watched implements Thread.UncaughtExceptionHandler {
        private final String name;
        private volatile @Nullable Throwable failure;
        private @Nullable Thread thread;
        private boolean logged;

        Watched(String name) {
            this.name = name;
        }

        void follow(Thread candidate) {
            // Config Admin appends the present task to the name.
            if ((thread == null || !thread.isAlive())
                    && !candidate.equals(thread)
                    && candidate.getName().startsWith(name)) {
                thread = candidate;
                failure = null;
                logged = false;
                candidate.setUncaughtExceptionHandler(this);
            }
        }

        boolean isDead() {
            if (failure != null && !logged) {
                logged = true;
                Logger.getLogger("dev.wabi.launcher").log(Level.SEVERE, "The thread " + name + " died", failure);
            }
            return failure != null;
        }

        /** It allocates nothing, as the heap may be full. */
        @Override
        public void uncaughtException(Thread dying, Throwable thrown) {
            failure = thrown;
        }
    }
}
