package dev.wabi.api.extension;

import dev.wabi.api.http.Exchange;
import java.io.IOException;
import java.util.List;
import java.util.OptionalInt;
import javax.servlet.ServletException;
import javax.servlet.http.HttpServletResponse;
import org.osgi.annotation.versioning.ConsumerType;

/** Sees each request from a client after request listeners and before filters, but no dispatch (SRV.12.2). */
@ConsumerType
public interface RequestGuard {
    /** Asked before anything of the app runs. A status ends the request with the container's own page. */
    default OptionalInt refusalOf(Exchange exchange) {
        return OptionalInt.empty();
    }

    /** Returns true to let the request go on; otherwise it has answered it, with sendError or in any other way. */
    boolean admit(GuardedRequest request, HttpServletResponse response) throws IOException, ServletException;

    /** In plain words, one line each, the rules that {@link #admit} applies to a path inside the app. */
    List<String> explain(String method, String path);
}
