package dev.wabi.security;

import dev.wabi.api.extension.GuardedRequest;
import dev.wabi.api.extension.RequestGuard;
import dev.wabi.api.http.Exchange;
import dev.wabi.api.security.AddressRules;
import java.io.IOException;
import java.net.InetAddress;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalInt;
import javax.servlet.ServletException;
import javax.servlet.http.HttpServletResponse;
import org.jspecify.annotations.Nullable;

/** Turns clients away by their address, and leaves the others to the app's constraints, if it has any. */
record AddressGuard(AddressRules rules, @Nullable RequestGuard constraints) implements RequestGuard {
    @Override
    public OptionalInt refusalOf(Exchange exchange) {
        // A proxy may report a client that has no address.
        InetAddress client = exchange.remoteAddress().getAddress();
        return client != null && rules.admits(client, exchange.localAddress().getPort())
                ? OptionalInt.empty()
                : OptionalInt.of(rules.denyStatus());
    }

    @Override
    public boolean admit(GuardedRequest request, HttpServletResponse response) throws IOException, ServletException {
        return constraints == null || constraints.admit(request, response);
    }

    @Override
    public List<String> explain(String method, String path) {
        List<String> lines = new ArrayList<>();
        lines.add("the client's address must pass " + rules + ", or it gets " + rules.denyStatus());
        if (constraints != null) {
            lines.addAll(constraints.explain(method, path));
        }
        return lines;
    }
}
