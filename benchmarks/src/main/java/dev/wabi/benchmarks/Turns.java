package dev.wabi.benchmarks;

import dev.wabi.benchmarks.app.Servlets;
import dev.wabi.benchmarks.servers.Server;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;

/** Running servers that take turns. All but the one whose turn it is are paused. */
final class Turns implements AutoCloseable {
    private static final long SETTLE_MILLIS = 300;

    private final List<Server> servers = new ArrayList<>();

    /** Starts a server, waits for its app at /bench, and warms it up. */
    void join(Server server, Turn warmUp) throws IOException, InterruptedException {
        servers.add(server);
        System.out.println("Warming up " + server.name());
        server.start(List.of("/bench/hello"), Servlets.HELLO);
        warmUp.take(server);
        server.pause();
    }

    /** Gives each server a turn. Each round begins with another, so that none is always first. */
    void round(int number, Turn turn) throws IOException, InterruptedException {
        for (int i = 0; i < servers.size(); i++) {
            Server server = servers.get((number + i) % servers.size());
            server.resume();
            // Overdue timers and the last turn's closed connections must not count against this one.
            Thread.sleep(SETTLE_MILLIS);
            turn.take(server);
            server.pause();
        }
    }

    @Override
    public void close() {
        servers.forEach(Server::close);
    }

    interface Turn {
        void take(Server server) throws IOException, InterruptedException;
    }
}
