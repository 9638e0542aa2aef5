package dev.wabi.launcher;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.wabi.launcher.files.Folders;
import dev.wabi.launcher.framework.OsgiFramework;
import dev.wabi.launcher.framework.StartClasses;
import java.io.IOException;
import java.io.OutputStream;
import java.io.PrintStream;
import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.List;
import java.util.logging.Level;
import java.util.logging.Logger;
import javax.management.JMException;
import javax.management.JMRuntimeException;
import javax.management.ObjectName;
import org.jspecify.annotations.Nullable;

/**
 * Writes the classes of this run to the class-data sharing archive that bin/wabi names, for a faster next start.
 * Asking the JVM for it, where -XX:ArchiveClassesAtExit would do it unasked, lets a whole archive be renamed into place.
 * It must be the last thing that the process does: after the dump, Java 25 can crash when it links a lambda.
 */
final class ClassArchive {
    private static final String START_CLASSES = ".list";

    private final @Nullable String name = System.getProperty("wabi.classArchive");
    private volatile List<String> startClasses = List.of();

    /** Has the classes loaded ahead that the start needed when the archive was written. */
    void preload(OsgiFramework framework) {
        if (name != null && Files.exists(Path.of(name))) {
            StartClasses.preload(framework, Path.of(name + START_CLASSES));
        }
    }

    void noteEndOfStart(OsgiFramework framework) {
        if (name != null && !Files.exists(Path.of(name))) {
            startClasses = StartClasses.list(framework);
        }
    }

    /** @param loaders held until the archive is written, so that their classes are not unloaded before */
    void write(List<ClassLoader> loaders) {
        if (name == null || loaders.isEmpty() || Files.exists(Path.of(name))) {
            return;
        }
        Path archive = Path.of(name).toAbsolutePath();
        PrintStream out = System.out;
        try {
            Path folder = Files.createDirectories(requireNonNull(archive.getParent()));
            for (Path outdated : Folders.byName(folder, "").values()) {
                Files.delete(outdated);
            }
            Files.write(Path.of(name + START_CLASSES), startClasses);
            Path partial = folder.resolve("partial" + ProcessHandle.current().pid());
            // A trial run links all that the real one needs.
            writeChecksum(Files.createFile(partial), archive);
            Files.delete(partial);
            // The JDK reports the dump on standard output.
            System.setOut(new PrintStream(OutputStream.nullOutputStream(), false, UTF_8));
            ManagementFactory.getPlatformMBeanServer()
                    .invoke(
                            new ObjectName("com.sun.management:type=DiagnosticCommand"),
                            "vmCds",
                            new Object[] {new String[] {"dynamic_dump", "\"" + partial + "\""}},
                            new String[] {String[].class.getName()});
            writeChecksum(partial, archive);
            Files.move(partial, archive, StandardCopyOption.ATOMIC_MOVE);
        } catch (IOException | InterruptedException | JMException | JMRuntimeException e) {
            Logger.getLogger("dev.wabi.launcher").log(Level.FINE, "The next start goes without a class archive", e);
        } finally {
            System.setOut(out);
            java.lang.ref.Reference.reachabilityFence(loaders);
        }
    }

    /** The JVM crashes on a damaged archive, so bin/wabi compares it with this first. */
    private static void writeChecksum(Path content, Path archive) throws IOException, InterruptedException {
        Process checksum = new ProcessBuilder("cksum")
                .redirectInput(content.toFile())
                .redirectOutput(Path.of(archive + ".sum").toFile())
                .start();
        if (checksum.waitFor() != 0) {
            throw new IOException("cksum failed");
        }
    }
}
