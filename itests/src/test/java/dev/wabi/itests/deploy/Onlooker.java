package dev.wabi.itests.deploy;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.wabi.itests.support.Project;
import dev.wabi.itests.support.Wabi;
import java.net.URLEncoder;
import java.util.List;
import java.util.stream.Stream;

/** Asks the {@link Observer} in the shared server. */
final class Onlooker {
    private static final Wabi SERVER = Wabi.shared();

    static {
        SERVER.deploy("/onlooker", Observer.bundle("/onlooker"));
        SERVER.get("/onlooker/active?id=0").ok();
    }

    private Onlooker() {}

    static Wabi server() {
        return SERVER;
    }

    static String see(String question, long bundleId, String argument) {
        return SERVER.get("/onlooker/" + question + "?id=" + bundleId + "&q=" + URLEncoder.encode(argument, UTF_8))
                .ok();
    }

    /** Waits for exactly these events of a bundle, and returns them with their properties. */
    static List<String> awaitEvents(long bundleId, String... topics) {
        Project.eventually(() -> assertThat(see("events", bundleId, "").lines().map(line -> line.split(" ")[0]))
                .containsExactly(Stream.of(topics)
                        .map(topic -> "org/osgi/service/web/" + topic)
                        .toArray(String[]::new)));
        return see("events", bundleId, "").lines().toList();
    }
}
