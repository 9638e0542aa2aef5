package dev.wabi.api.app;

import java.io.IOException;
import javax.servlet.FilterChain;
import javax.servlet.ServletException;
import javax.servlet.http.HttpServletRequest;
import javax.servlet.http.HttpServletResponse;
import org.osgi.annotation.versioning.ConsumerType;

/**
 * Comes before the filters of each dispatch to one servlet. What it leaves in the attributes of OSGi Compendium 102.7
 * answers the request's getRemoteUser and its like.
 */
@ConsumerType
public interface ServletGuard {
    /** Passes the request on, or answers it. */
    void admit(HttpServletRequest request, HttpServletResponse response, FilterChain rest)
            throws IOException, ServletException;
}
