package dev.wabi.deployer.folder;

import static org.assertj.core.api.Assertions.assertThat;

import dev.wabi.deployer.archive.ArchiveLimits;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ScannerTest {
    private final AtomicLong now = new AtomicLong();
    private final Set<Path> known = new HashSet<>();

    @TempDir
    Path deploy;

    private Scanner scanner;

    @BeforeEach
    void createScanner() {
        scanner = new Scanner(deploy, new ArchiveLimits(1 << 20, 100), true, now::get);
    }

    @Test
    void aWholeArchiveIsReportedAtOnceAndOnce() throws IOException {
        Files.write(deploy.resolve("a.war"), archive());
        assertThat(scanAfter(0)).containsExactly("a.war");
        assertThat(scanAfter(60)).isEmpty();
    }

    @Test
    void aPartIsReportedOnlyWhenItHasStalled() throws IOException {
        for (int length = 1; length < 5; length++) {
            Files.write(deploy.resolve("a.war"), Arrays.copyOf(archive(), length * 10));
            assertThat(scanAfter(9)).isEmpty();
        }
        assertThat(scanAfter(10)).containsExactly("a.war");
        Files.write(deploy.resolve("a.war"), archive());
        assertThat(scanAfter(0)).containsExactly("a.war");
    }

    @Test
    void aFileThatIsDeletedAndCopiedAnewIsNeverGone() throws IOException {
        Path file = Files.write(deploy.resolve("a.war"), archive());
        scanAfter(0);
        Files.delete(file);
        assertThat(scanAfter(5)).isEmpty();
        Files.write(file, archive());
        assertThat(scanAfter(5)).containsExactly("a.war");
        Files.delete(file);
        scanAfter(0);
        assertThat(scanAfter(1)).containsExactly("a.war gone");
    }

    @Test
    void aNewFolderMustRestAsAWholeAndLaterOnlyItsCodeCounts() throws IOException {
        Path classes = Files.createDirectories(deploy.resolve("app/WEB-INF/classes"));
        for (int i = 0; i < 3; i++) {
            Files.writeString(deploy.resolve("app/page" + i), "");
            assertThat(scanAfter(5)).isEmpty();
        }
        assertThat(scanAfter(1)).containsExactly("app");

        Files.writeString(classes.resolve("index.data"), "written by the app");
        scanAfter(0);
        assertThat(scanAfter(5)).isEmpty();
        Files.writeString(classes.resolve("A.class"), "");
        assertThat(scanAfter(0)).isEmpty();
        assertThat(scanAfter(1)).containsExactly("app");
    }

    @Test
    void reloadingCanBeTurnedOff() throws IOException {
        scanner = new Scanner(deploy, new ArchiveLimits(1 << 20, 100), false, now::get);
        Path classes = Files.createDirectories(deploy.resolve("app/WEB-INF/classes"));
        scanAfter(0);
        assertThat(scanAfter(1)).containsExactly("app");
        Files.writeString(classes.resolve("A.class"), "");
        scanAfter(0);
        assertThat(scanAfter(5)).isEmpty();
    }

    private List<String> scanAfter(int seconds) throws IOException {
        now.addAndGet(TimeUnit.SECONDS.toNanos(seconds));
        List<Scanner.Change> changes = scanner.scan(known, false);
        changes.forEach(change -> known.add(change.file()));
        return changes.stream()
                .map(change -> change.file().getFileName() + (change.fingerprint() == null ? " gone" : ""))
                .toList();
    }

    private static byte[] archive() throws IOException {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (ZipOutputStream zip = new ZipOutputStream(bytes)) {
            zip.putNextEntry(new ZipEntry("index.html"));
        }
        return bytes.toByteArray();
    }
}
