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

class LedgerTest {
    @TempDir
    Path folder;

    @Test
    void allThatIsWrittenIsReadBack() throws IOException {
        StoredVersion version =
                new StoredVersion(3, "#3 (1.0)", "deploy/é = #.war", Instant.ofEpochMilli(5), 7, Set.of("a b", "c"));
        Ledger ledger = new Ledger(
                "/a b",
                new Ledger.Followed("deploy/x.war", "1 2"),
                version,
                version.withFailedServlets(Set.of()),
                new Ledger.Rejected(version, "two\nlines \\", true),
                "9 file:/x");
        ledger.write(folder.resolve("app.properties"));
        assertThat(Ledger.read(folder.resolve("app.properties"))).isEqualTo(ledger);
    }

    @Test
    void aLaterFormatIsRefusedByName() throws IOException {
        Path file = Files.writeString(folder.resolve("app.properties"), "format=2");
        assertThatThrownBy(() -> Ledger.read(file)).hasMessageContainingAll(file.toString(), "format 2");
    }
}
