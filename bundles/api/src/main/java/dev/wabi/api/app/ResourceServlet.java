package dev.wabi.api.app;

import javax.servlet.Servlet;
import org.osgi.annotation.versioning.ProviderType;

/** Sends the resource whose name is a prefix followed by the request's path info, but never a folder. */
@ProviderType
public interface ResourceServlet extends Servlet {
    String prefix();

    /** @param pathInfo empty for a request that has none */
    boolean has(String pathInfo);
}
