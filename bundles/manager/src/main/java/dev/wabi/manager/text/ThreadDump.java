package dev.wabi.manager.text;

import dev.wabi.api.log.PrintableText;
import java.io.PrintWriter;
import java.lang.management.LockInfo;
import java.lang.management.ManagementFactory;
import java.lang.management.MonitorInfo;
import java.lang.management.ThreadInfo;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.time.format.DateTimeFormatter;
import java.util.Locale;

/** All threads with their whole stacks, which {@link ThreadInfo#toString} would cut at eight frames. */
final class ThreadDump {
    private static final DateTimeFormatter TIME = DateTimeFormatter.ofPattern("uuuu-MM-dd HH:mm:ss.SSS", Locale.ROOT);

    private ThreadDump() {}

    static void write(PrintWriter out) {
        out.print(TIME.format(LocalDateTime.now(ZoneId.systemDefault())) + "\n");
        out.print("Full thread dump " + System.getProperty("java.vm.name") + " ("
                + System.getProperty("java.vm.version") + " " + System.getProperty("java.vm.info") + "):\n");
        for (ThreadInfo thread : ManagementFactory.getThreadMXBean().dumpAllThreads(true, true)) {
            out.print("\n\"" + PrintableText.of(thread.getThreadName()) + "\" Id=" + thread.getThreadId() + "\n");
            out.print("   java.lang.Thread.State: " + thread.getThreadState() + "\n");
            StackTraceElement[] frames = thread.getStackTrace();
            for (int depth = 0; depth < frames.length; depth++) {
                out.print("\tat " + frames[depth] + "\n");
                writeLocks(out, thread, depth);
            }
            for (LockInfo lock : thread.getLockedSynchronizers()) {
                out.print("\t- holds " + lock + "\n");
            }
        }
    }

    private static void writeLocks(PrintWriter out, ThreadInfo thread, int depth) {
        if (depth == 0 && thread.getLockName() != null) {
            String owner = thread.getLockOwnerId() < 0 ? "" : ", owned by Id=" + thread.getLockOwnerId();
            out.print("\t- waiting on " + thread.getLockName() + owner + "\n");
        }
        for (MonitorInfo monitor : thread.getLockedMonitors()) {
            if (monitor.getLockedStackDepth() == depth) {
                out.print("\t- locked " + monitor + "\n");
            }
        }
    }
}
