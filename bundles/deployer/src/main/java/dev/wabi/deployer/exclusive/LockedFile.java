package dev.wabi.deployer.exclusive;

import java.lang.ref.Reference;
import java.nio.channels.FileLock;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** @param identity of the FileLock, since a lock that is taken anew may be another app's */
record LockedFile(int identity, @Nullable Path file) implements Resource {
    static Set<Resource> all() {
        Set<Resource> all = new HashSet<>();
        if (JdkInternals.field("sun.nio.ch.FileLockTable", "lockMap", null) instanceof Map<?, ?> byFile) {
            for (Object locks : byFile.values()) {
                // The JDK guards each list by its own monitor.
                synchronized (locks) {
                    for (Object entry : (List<?>) locks) {
                        if (((Reference<?>) entry).get() instanceof FileLock lock && lock.isValid()) {
                            all.add(new LockedFile(System.identityHashCode(lock), fileOf(lock)));
                        }
                    }
                }
            }
        }
        return all;
    }

    private static @Nullable Path fileOf(FileLock lock) {
        return lock.channel() != null
                        && JdkInternals.field("sun.nio.ch.FileChannelImpl", "path", lock.channel())
                                instanceof String path
                ? Path.of(path).toAbsolutePath()
                : null;
    }

    @Override
    public String describe() {
        return file == null ? "a file lock" : "a lock on " + file;
    }

    @Override
    public boolean mayBelongTo(AppCode code) {
        return code.locksFiles();
    }

    @Override
    public boolean isFixedFor(AppCode code) {
        return file == null || code.isSharedFile(file);
    }
}
