package dev.wabi.dispatcher.files;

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

/** The default servlet. It lists no folders and changes no files. */
@SuppressWarnings("serial") // Every GenericServlet is Serializable; this one is never serialised.
public final class StaticFiles extends GenericServlet {
    private static final String ALLOWED = "GET, HEAD, POST, OPTIONS";

    private final FileSource source;
    private final JspSources jspSources;

    public StaticFiles(FileSource source, JspSources jspSources) {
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
        String path = orEmpty(servletPath) + orEmpty(pathInfo);
        StaticFile file = jspSources.isPage(path) ? null : source.find(orEmpty(servletPath), orEmpty(pathInfo));
        if (file == null) {
            throw new FileNotFoundException("The file to include is not there: " + path);
        }
        new FileAnswer(file, null, request, response).include();
    }

    /** @param illustrates whether the file only illustrates a status that is already set, as an error page does */
    private void serve(HttpServletRequest request, HttpServletResponse response, boolean illustrates)
            throws IOException {
        if (!illustrates && !isRead(request.getMethod(), response)) {
            return;
        }
        String servletPath = orEmpty(request.getServletPath());
        String pathInfo = orEmpty(request.getPathInfo());
        String path = pathInfo.isEmpty() ? servletPath : servletPath + pathInfo;
        StaticFile file = jspSources.isSource(path) ? null : source.find(servletPath, pathInfo);
        if (file != null) {
            FileAnswer answer = new FileAnswer(file, getServletContext().getMimeType(path), request, response);
            if (illustrates) {
                answer.sendWhole();
            } else {
                answer.negotiate();
            }
        } else if (!illustrates && !path.endsWith("/") && source.isFolder(path)) {
            String query = request.getQueryString();
            String folder = request.getContextPath() + PercentCoding.encodePath(path) + "/";
            response.sendRedirect(response.encodeRedirectURL(query == null ? folder : folder + "?" + query));
        } else {
            response.sendError(HttpServletResponse.SC_NOT_FOUND, request.getRequestURI());
        }
    }

    /** Answers every method that does not ask for the file. */
    private static boolean isRead(String method, HttpServletResponse response) throws IOException {
        switch (method) {
            case "GET", "HEAD", "POST" -> {
                return true;
            }
            case "OPTIONS" -> response.setHeader("Allow", ALLOWED);
            case "PUT", "DELETE", "TRACE" -> {
                response.setHeader("Allow", ALLOWED);
                response.sendError(HttpServletResponse.SC_METHOD_NOT_ALLOWED);
            }
            default -> response.sendError(HttpServletResponse.SC_NOT_IMPLEMENTED);
        }
        return false;
    }

    private static String orEmpty(@Nullable String text) {
        return text == null ? "" : text;
    }
}
