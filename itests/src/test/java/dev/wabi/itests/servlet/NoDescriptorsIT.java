package dev.wabi.itests.servlet;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.wabi.itests.support.RawClient;
import dev.wabi.itests.support.Wabi;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import javax.servlet.http.HttpServletRequest;
import javax.servlet.http.HttpServletResponse;
import org.junit.jupiter.api.Test;

/** A file that cannot be opened just now is not a missing file. */
class NoDescriptorsIT {
    private static final Path PRLIMIT = Path.of("/usr/bin/prlimit");

    public static class Resources extends Cases {
        public Object read(HttpServletRequest request, HttpServletResponse response) {
            return getServletContext().getResourceAsStream("/d/index.html") != null;
        }

        public Object list(HttpServletRequest request, HttpServletResponse response) {
            return String.valueOf(getServletContext().getResourcePaths("/d/"));
        }
    }

    @Test
    void filesGive500AndComeBack() throws IOException, InterruptedException {
        assumeTrue(Files.isExecutable(PRLIMIT));
        List<String> targets = List.of("/a/small.txt", "/a/large.txt", "/a/d/", "/a/r/read", "/a/r/list");
        try (Wabi wabi = Wabi.launch()
                        .deploy(
                                "a.war",
                                Fixtures.war()
                                        .servlet(Resources.class, "/r/*")
                                        .file("small.txt", "small")
                                        .file("large.txt", new byte[300_000])
                                        .file("d/index.html", "welcome"))
                        .start();
                RawClient client = wabi.connect()) {
            // These load the classes of both ways, which takes descriptors too.
            assertThat(client.get("/a/r/unknown").status()).isEqualTo(500);
            assertThat(client.get("/a/absent.txt").status()).isEqualTo(404);
            assertThat(client.get("/a/r/list").status()).isEqualTo(200);
            limit(wabi, 3);
            targets.forEach(
                    target -> assertThat(client.get(target).status()).as(target).isEqualTo(500));
            assertThat(client.get("/a/absent.txt").status()).isEqualTo(404);
            limit(wabi, 1024);
            targets.forEach(
                    target -> assertThat(client.get(target).status()).as(target).isEqualTo(200));
        }
    }

    private static void limit(Wabi wabi, int descriptors) throws IOException, InterruptedException {
        Process prlimit = new ProcessBuilder(
                        PRLIMIT.toString(), "--pid=" + wabi.process().pid(), "--nofile=" + descriptors + ":")
                .start();
        assertThat(prlimit.waitFor()).isZero();
    }
}
