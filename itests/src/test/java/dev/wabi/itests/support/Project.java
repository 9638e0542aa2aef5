package dev.wabi.itests.support;

import static org.awaitility.Awaitility.await;

import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.time.Duration;
import java.util.Comparator;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;

/** The places of the build that the tests run in. */
public final class Project {
    public static final Path ROOT =
            Path.of(System.getProperty("wabi.project", "..")).toAbsolutePath().normalize();
    public static final Path INSTALLATION = ROOT.resolve("distribution/target/wabi");
    public static final String VERSION = System.getProperty("wabi.version");

    /** How long any wait may take. It is generous, since only a failing test waits it out. */
    public static final Duration PATIENCE = Duration.ofSeconds(120);

    private static final Path SCRATCH = Unchecked.get(() -> Files.createTempDirectory("wabi-it"));

    static {
        Runtime.getRuntime().addShutdownHook(new Thread(() -> {
            List<ProcessHandle> left = ProcessHandle.current().descendants().toList();
            left.forEach(ProcessHandle::destroyForcibly);
            left.forEach(process -> process.onExit()
                    .completeOnTimeout(process, 10, TimeUnit.SECONDS)
                    .join());
            delete(SCRATCH);
        }));
    }

    private Project() {}

    /** A new empty folder, removed when the tests end. */
    public static Path scratch() {
        return Unchecked.get(() -> Files.createTempDirectory(SCRATCH, ""));
    }

    public static void delete(Path tree) {
        if (Files.exists(tree, LinkOption.NOFOLLOW_LINKS)) {
            try (Stream<Path> files = Unchecked.get(() -> Files.walk(tree))) {
                files.sorted(Comparator.reverseOrder())
                        .forEach(file -> Unchecked.run(() -> Files.deleteIfExists(file)));
            }
        }
    }

    /** Writes a file, and its folders, so that nobody sees half of it. */
    public static Path write(Path file, byte[] content) {
        return Unchecked.get(() -> {
            Path partial = Files.createDirectories(file.getParent()).resolve("." + file.getFileName() + ".part");
            return Files.move(Files.write(partial, content), file, StandardCopyOption.ATOMIC_MOVE);
        });
    }

    /** Waits until the assertions hold. */
    public static void eventually(org.awaitility.core.ThrowingRunnable assertions) {
        await().pollInSameThread()
                .pollDelay(Duration.ZERO)
                .pollInterval(Duration.ofMillis(50))
                .atMost(PATIENCE)
                .untilAsserted(assertions);
    }
}
