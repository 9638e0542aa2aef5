package dev.wabi.deployer.store;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class AppRecordTest {
    @TempDir
    Path folder;

    @Test
    void allThatIsWrittenIsReadBack() throws IOException {
        StoredVersion version =
                new StoredVersion(3, "#3 (1.0)", "deploy/é = #.war", Instant.ofEpochMilli(5), 7, Set.of("a b", "c"));
        AppRecord record = new AppRecord(
                "/a b",
                new AppRecord.Followed("deploy/x.war", "1 2"),
                version,
                version.withFailedServlets(Set.of()),
                new AppRecord.Rejected(version, "two\nlines \\", true),
                "9 file:/x",
                "restored");
        record.write(folder.resolve("app.properties"));
        assertThat(AppRecord.read(folder.resolve("app.properties"))).isEqualTo(record);
    }

    @Test
    void aLaterFormatIsRefusedByName() throws IOException {
        Path file = Files.writeString(folder.resolve("app.properties"), "format=2");
        assertThatThrownBy(() -> AppRecord.read(file)).hasMessageContainingAll(file.toString(), "format 2");
    }
}
