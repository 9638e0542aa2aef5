package dev.wabi.itests.distribution;

import dev.wabi.itests.support.Visitor;
import dev.wabi.itests.support.Wabi;

/** Finds the port of a server that was started with {@code --admin-port 0}. */
final class AdminPort {
    private AdminPort() {}

    static Visitor of(Wabi wabi) {
        String url =
                wabi.process().awaitMatch("Health and metrics on (\\S+)\\R").group(1);
        return new Visitor(() -> url);
    }
}
