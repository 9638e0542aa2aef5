package dev.wabi.dispatcher.files;

import dev.wabi.api.descriptor.DefaultServletOptions;
import dev.wabi.dispatcher.mapping.HiddenFolders;
import dev.wabi.dispatcher.request.Request;
import dev.wabi.dispatcher.response.Response;
import dev.wabi.dispatcher.syntax.PercentCoding;
import java.io.FileNotFoundException;
import java.io.IOException;
import javax.servlet.GenericServlet;
import javax.servlet.ServletRequest;
import javax.servlet.ServletResponse;
import javax.servlet.http.HttpServletRequest;
import javax.servlet.http.HttpServletResponse;
import org.jspecify.annotations.Nullable;

/** The default servlet. It changes no files. */
@SuppressWarnings("serial") // Every GenericServlet is Serializable; this one is never serialised.
public final class StaticFiles extends GenericServlet {
    private final FileSource source;
    private final JspSources jspSources;
    private final DefaultServletOptions options;

    public StaticFiles(FileSource source, JspSources jspSources, DefaultServletOptions options) {
        this.options = options;
        this.source = source;
        this.jspSources = jspSources;
    }

    @Override
    public void service(ServletRequest servletRequest, ServletResponse servletResponse) throws IOException {
        HttpServletRequest request = (HttpServletRequest) servletRequest;
        HttpServletResponse response = (HttpServletResponse) servletResponse;
        Response own = Request.responseTo(request);
        if (request.getAttribute("javax.servlet.include.request_uri") != null) {
            include(
                    (String) request.getAttribute("javax.servlet.include.servlet_path"),
                    (String) request.getAttribute("javax.servlet.include.path_info"),
                    request,
                    response);
        } else if (own != null && own.isIncluding()) {
            include(request.getServletPath(), request.getPathInfo(), request, response);
        } else {
            serve(request, response, own != null && own.status() != HttpServletResponse.SC_OK);
        }
    }

    private void include(
            @Nullable String servletPath,
            @Nullable String pathInfo,
            HttpServletRequest request,
            HttpServletResponse response)
            throws IOException {
        String path = source.nameOf(orEmpty(servletPath), orEmpty(pathInfo));
        StaticFile file = jspSources.isPage(path) ? null : source.find(orEmpty(servletPath), orEmpty(pathInfo));
        if (file == null) {
            throw new FileNotFoundException("The file to include is not there: " + path);
        }
        new FileAnswer(file, null, request, response).include();
    }

    /** @param illustrates whether the file only illustrates a status that is already set, as an error page does */
    private void serve(HttpServletRequest request, HttpServletResponse response, boolean illustrates)
            throws IOException {
        if (!illustrates && !isRead(request, response)) {
            return;
        }
        String servletPath = orEmpty(request.getServletPath());
        String pathInfo = orEmpty(request.getPathInfo());
        String path = source.nameOf(servletPath, pathInfo);
        StaticFile file = jspSources.isSource(path) ? null : source.find(servletPath, pathInfo);
        if (file != null) {
            FileAnswer answer = new FileAnswer(file, getServletContext().getMimeType(path), request, response);
            if (illustrates) {
                answer.sendWhole();
            } else {
                answer.negotiate(options.acceptRanges());
            }
        } else if (!illustrates && !path.endsWith("/") && source.isFolder(path)) {
            String query = request.getQueryString();
            String folder = request.getContextPath() + PercentCoding.encodePath(path) + "/";
            response.sendRedirect(response.encodeRedirectURL(query == null ? folder : folder + "?" + query));
        } else if (!illustrates && options.listings() && !HiddenFolders.cover(path) && source.isFolder(path)) {
            FolderListing.send(getServletContext(), request.getContextPath(), path, response);
        } else {
            response.sendError(HttpServletResponse.SC_NOT_FOUND, request.getRequestURI());
        }
    }

    /** Answers every method that does not ask for the file. */
    private boolean isRead(HttpServletRequest request, HttpServletResponse response) throws IOException {
        String method = request.getMethod();
        if (method.equals("POST") && (options.postAsGet() || isForwarded(request))) {
            return true;
        }
        String allowed = options.postAsGet() ? "GET, HEAD, POST, OPTIONS" : "GET, HEAD, OPTIONS";
        switch (method) {
            case "GET", "HEAD" -> {
                return true;
            }
            case "OPTIONS" -> response.setHeader("Allow", allowed);
            case "POST", "PUT", "DELETE", "TRACE" -> {
                response.setHeader("Allow", allowed);
                response.sendError(HttpServletResponse.SC_METHOD_NOT_ALLOWED);
            }
            default -> response.sendError(HttpServletResponse.SC_NOT_IMPLEMENTED);
        }
        return false;
    }

    private static boolean isForwarded(HttpServletRequest request) {
        return request.getAttribute("javax.servlet.forward.request_uri") != null;
    }

    private static String orEmpty(@Nullable String text) {
        return text == null ? "" : text;
    }
}
