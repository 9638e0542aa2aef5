package dev.wabi.deployer.exclusive;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** A JNI library. The JVM gives it to one class loader, until that has been collected. */
record NativeLibrary(String file) {
    /** Without those that were unpacked for this version alone, as most libraries in jars are. */
    static List<NativeLibrary> fixedOf(AppCode code) {
        List<NativeLibrary> found = new ArrayList<>();
        for (ClassLoader loader : code.loaders()) {
            Object table = JdkInternals.nativeLibrariesOf(loader);
            if (table != null
                    && JdkInternals.field(JdkInternals.NATIVE_LIBRARIES, "libraries", table)
                            instanceof Map<?, ?> byFile) {
                byFile.keySet().forEach(file -> found.add(new NativeLibrary(file.toString())));
            }
        }
        found.removeIf(library -> code.declaresNativeCode()
                || Files.notExists(Path.of(library.file))
                || !code.isSharedFile(Path.of(library.file)));
        return found;
    }

    String describe() {
        return "the native library " + file;
    }

    boolean isLoaded() {
        if (JdkInternals.field(JdkInternals.NATIVE_LIBRARIES, "loadedLibraryNames", null) instanceof Set<?> files) {
            // Java 17 guards the set by its own monitor.
            synchronized (files) {
                return files.contains(file);
            }
        }
        return false;
    }
}
