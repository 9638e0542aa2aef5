package dev.wabi.itests.connector;

import static org.assertj.core.api.Assertions.assertThat;

import dev.wabi.itests.support.Archive;
import dev.wabi.itests.support.Project;
import dev.wabi.itests.support.RawClient;
import dev.wabi.itests.support.Unchecked;
import dev.wabi.itests.support.Wabi;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.Assumptions;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.MethodOrderer;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestMethodOrder;

/** On Java 25, with one carrier thread. The last test ends the server. */
@TestMethodOrder(MethodOrderer.OrderAnnotation.class)
class VirtualThreadsIT {
    private static final int BUSY_CLIENTS = 64;

    private static Wabi wabi;

    @BeforeAll
    static void start() throws IOException {
        Optional<Path> home;
        try (Stream<Path> jvms =
                Files.list(Path.of(System.getProperty("java.home")).getParent())) {
            home = jvms.map(jvm -> jvm.resolve("release"))
                    .filter(release -> Files.isRegularFile(release)
                            && Unchecked.get(() -> Files.readString(release)).contains("JAVA_VERSION=\"25"))
                    .map(Path::getParent)
                    .findFirst();
        }
        Assumptions.assumeTrue(home.isPresent(), "no Java 25 is installed beside this JVM");
        wabi = Wabi.launch()
                .env("JAVA_HOME", home.get().toString())
                .javaOptions("-Djdk.virtualThreadScheduler.parallelism=1")
                .set("http.virtualThreads", true)
                .set("http.drainSeconds", 1000)
                .deploy("bad.war", Archive.war().servlet(Misbehaving.class, "/*"))
                .start();
    }

    @AfterAll
    static void stop() {
        if (wabi != null) {
            wabi.close();
        }
    }

    /** Five busy requests fit into the sleep. A loaded machine can add more, but not in most attempts. */
    @Test
    void aRequestThatHasSleptGoesOnWhileOthersKeepTheCarrierBusy() throws InterruptedException {
        AtomicBoolean done = new AtomicBoolean();
        CountDownLatch underLoad = new CountDownLatch(2 * BUSY_CLIENTS);
        Runnable busyClient = () -> {
            try (RawClient client = wabi.connect()) {
                while (!done.get()) {
                    client.get("/bad/spin").ok();
                    underLoad.countDown();
                }
            }
        };
        List<CompletableFuture<Void>> load = Stream.generate(
                        () -> CompletableFuture.runAsync(busyClient, task -> new Thread(task).start()))
                .limit(BUSY_CLIENTS)
                .toList();
        try (RawClient sleeper = wabi.connect()) {
            assertThat(underLoad.await(Project.PATIENCE.toSeconds(), TimeUnit.SECONDS))
                    .isTrue();
            int[] overtakers = IntStream.range(0, 7)
                    .map(i -> Integer.parseInt(sleeper.get("/bad/sleep").header("Spins")))
                    .sorted()
                    .toArray();
            assertThat(overtakers[3])
                    .as("the median of the requests that ran during one sleep")
                    .isLessThan(BUSY_CLIENTS);
        } finally {
            done.set(true);
        }
        load.forEach(CompletableFuture::join);
    }

    @Test
    @Order(Integer.MAX_VALUE)
    void theStopDoesNotWaitForTheRequestThatCalledExit() {
        try (RawClient client = wabi.connect()) {
            assertThat(client.get("/bad/exit").status()).isEqualTo(500);
        }
        assertThat(wabi.process().awaitExit().status()).isNotZero();
    }
}
