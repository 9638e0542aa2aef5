package dev.wabi.deployer.folder;

import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

@EnabledOnOs(OS.LINUX)
class FolderWatchTest {
    private final AtomicInteger scans = new AtomicInteger();

    /** The interval is a day, so each scan after the first comes of a report by the system. */
    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void followsAFolderThatIsReplaced(boolean deleted, @TempDir Path base) throws IOException {
        Path folder = Files.createDirectory(base.resolve("deploy"));
        FolderWatch watch = new FolderWatch(folder, Duration.ofDays(1), () -> scans.incrementAndGet() < 0);
        try {
            awaitScansOfChangesIn(folder);
            if (deleted) {
                Files.delete(folder);
                Files.createDirectory(folder);
            } else {
                Path old = Files.move(folder, base.resolve("old"));
                Files.createDirectories(folder);
                Files.createFile(old.resolve("wakes-the-watch"));
            }
            awaitScansOfChangesIn(folder);
        } finally {
            watch.close();
        }
    }

    /** More scans than earlier events could still cause. */
    private void awaitScansOfChangesIn(Path folder) {
        int before = scans.get();
        await().pollInterval(Duration.ofMillis(10)).until(() -> {
            Files.delete(Files.createFile(folder.resolve("file")));
            return scans.get() > before + 8;
        });
    }
}
