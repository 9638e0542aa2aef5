package dev.wabi.httpservice;

import java.net.URL;
import javax.servlet.http.HttpServletRequest;
import javax.servlet.http.HttpServletResponse;
import org.jspecify.annotations.Nullable;
import org.osgi.framework.Bundle;
import org.osgi.service.http.HttpContext;

/** Serves the resources of the registering bundle, to everybody. */
final class DefaultHttpContext implements HttpContext {
    private final Bundle owner;

    DefaultHttpContext(Bundle owner) {
        this.owner = owner;
    }

    @Override
    public boolean handleSecurity(HttpServletRequest request, HttpServletResponse response) {
        return true;
    }

    @Override
    public @Nullable URL getResource(String name) {
        return owner.getResource(name.startsWith("/") ? name.substring(1) : name);
    }

    @Override
    public @Nullable String getMimeType(String name) {
        return null;
    }
}
