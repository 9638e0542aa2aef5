package dev.wabi.httpservice;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.File;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.InputStream;
import java.net.URL;
import java.net.URLDecoder;
import javax.servlet.GenericServlet;
import javax.servlet.RequestDispatcher;
import javax.servlet.ServletException;
import javax.servlet.ServletRequest;
import javax.servlet.ServletResponse;
import javax.servlet.http.HttpServletRequest;
import javax.servlet.http.HttpServletRequestWrapper;
import javax.servlet.http.HttpServletResponse;
import org.jspecify.annotations.Nullable;
import org.osgi.service.http.HttpContext;

/** Translates the path of a request into a resource's name (102.4), and has the default servlet send that. */
final class ResourceServlet extends GenericServlet {
    private static final long serialVersionUID = 1L;

    private final String alias;
    private final String prefix;
    private final transient HttpContext context;

    ResourceServlet(String alias, String name, HttpContext context) {
        this.alias = alias.equals("/") ? "" : alias;
        prefix = name.equals("/") ? "" : name;
        this.context = context;
    }

    /** Whether there is a file for a decoded path at or below the alias. */
    boolean has(String path) {
        String name = nameOf(path);
        URL url = name.isEmpty() || name.endsWith("/") ? null : context.getResource(name);
        return url != null && !isFolder(name, url);
    }

    @Override
    public void service(ServletRequest request, ServletResponse response) throws ServletException, IOException {
        HttpServletRequest http = (HttpServletRequest) request;
        boolean included = http.getAttribute("javax.servlet.include.servlet_path") != null;
        Object below = included ? http.getAttribute("javax.servlet.include.path_info") : http.getPathInfo();
        String path = alias + (below == null ? "" : below);
        if (has(path)) {
            RequestDispatcher files = getServletContext().getNamedDispatcher("default");
            Renamed renamed = new Renamed(http, ContextResources.pathOf(nameOf(path)));
            if (included) {
                files.include(renamed, response);
            } else {
                files.forward(renamed, response);
            }
        } else if (included) {
            throw new FileNotFoundException(path);
        } else {
            ((HttpServletResponse) response).sendError(HttpServletResponse.SC_NOT_FOUND);
        }
    }

    private String nameOf(String path) {
        return prefix + path.substring(alias.length());
    }

    /** The content of a folder's URL is a listing, or nothing. */
    private boolean isFolder(String name, URL url) {
        if (url.getPath().endsWith("/")) {
            return true;
        }
        if (url.getProtocol().equals("file")) {
            return new File(url.getPath()).isDirectory()
                    || new File(URLDecoder.decode(url.getPath().replace("+", "%2B"), UTF_8)).isDirectory();
        }
        URL asFolder = context.getResource(name + "/");
        return asFolder != null && asFolder.getPath().endsWith("/") && isEmpty(url);
    }

    private static boolean isEmpty(URL url) {
        try (InputStream in = url.openStream()) {
            return in.read() < 0;
        } catch (IOException unreadable) {
            return true;
        }
    }

    private static final class Renamed extends HttpServletRequestWrapper {
        private final String path;

        Renamed(HttpServletRequest request, String path) {
            super(request);
            this.path = path;
        }

        @Override
        public String getServletPath() {
            return path;
        }

        @Override
        public @Nullable String getPathInfo() {
            return null;
        }

        @Override
        public @Nullable Object getAttribute(String name) {
            Object value = super.getAttribute(name);
            return switch (name) {
                case "javax.servlet.include.servlet_path" -> value == null ? null : path;
                case "javax.servlet.include.path_info" -> null;
                default -> value;
            };
        }
    }
}
