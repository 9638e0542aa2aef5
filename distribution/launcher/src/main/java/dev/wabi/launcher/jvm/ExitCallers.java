package dev.wabi.launcher.jvm;

import dev.wabi.api.background.ExitCalls;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CopyOnWriteArraySet;
import java.util.logging.Handler;
import java.util.logging.Level;
import java.util.logging.LogRecord;
import java.util.logging.Logger;
import java.util.stream.Stream;

/** Tells who has called System.exit, other than the launcher. */
public final class ExitCallers {
    private final Thread launcher = Thread.currentThread();
    /** From Java 21 on, each call is logged here on its own thread. Nothing else shows a virtual one. */
    private final Logger runtimeLog = Logger.getLogger("java.lang.Runtime");

    private final Set<Thread> logged = new CopyOnWriteArraySet<>();

    /** Call it on the thread that will end the process. */
    public ExitCallers() {
        runtimeLog.setLevel(Level.FINE);
        runtimeLog.setUseParentHandlers(false);
        runtimeLog.addHandler(new Handler() {
            @Override
            public void publish(LogRecord record) {
                logged.add(Thread.currentThread());
            }

            @Override
            public void flush() {
                // Nothing is written.
            }

            @Override
            public void close() {
                // Nothing is open.
            }
        });
    }

    /** A sentence for each. */
    public List<String> describe() {
        Set<Thread> callers = new LinkedHashSet<>(logged);
        callers.addAll(ExitCalls.callers());
        callers.remove(launcher);
        return callers.stream().map(ExitCallers::describe).toList();
    }

    private static String describe(Thread thread) {
        Optional<StackTraceElement> call = Stream.of(thread.getStackTrace())
                .dropWhile(frame -> !frame.getClassName().equals(Runtime.class.getName()))
                .filter(frame -> frame.getModuleName() == null)
                .findFirst();
        String who = call.map(StackTraceElement::getClassLoaderName)
                .filter(loader -> loader.startsWith("/"))
                .or(() -> AppLoader.of(thread).map(AppLoader::contextPath))
                .map(path -> "The app " + path)
                .orElse("The thread " + thread.getName());
        return who + " called System.exit"
                + call.map(frame -> " in " + frame.getClassName() + "." + frame.getMethodName()
                                + (frame.getLineNumber() > 0 ? ", line " + frame.getLineNumber() : ""))
                        .orElse("");
    }
}
