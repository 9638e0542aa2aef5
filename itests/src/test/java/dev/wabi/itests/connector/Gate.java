package dev.wabi.itests.connector;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.wabi.itests.support.Project;
import dev.wabi.itests.support.RawClient;
import dev.wabi.itests.support.Wabi;
import java.net.URLEncoder;
import java.nio.file.Path;

/** Where requests to {@link Probe} block until the test lets them go. */
record Gate(Path folder) implements AutoCloseable {
    Gate() {
        this(Project.scratch());
    }

    String target(String contextPath) {
        return contextPath + "/do/block?gate=" + URLEncoder.encode(folder.toString(), UTF_8);
    }

    /** Sends a request and does not wait for its answer. */
    RawClient send(Wabi server, String contextPath) {
        return server.connect().send(Servers.head("GET " + target(contextPath)));
    }

    void awaitEntered(int count) {
        Project.eventually(() -> assertThat(folder.toFile().list()).hasSize(count));
    }

    void open() {
        Project.write(folder.resolve("open"), new byte[0]);
    }

    @Override
    public void close() {
        open();
    }
}
