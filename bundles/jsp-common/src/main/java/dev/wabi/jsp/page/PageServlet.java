package dev.wabi.jsp.page;

import static java.util.Objects.requireNonNull;

import dev.wabi.jsp.compile.Translator;
import java.io.IOException;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import javax.servlet.Servlet;
import javax.servlet.ServletConfig;
import javax.servlet.ServletException;
import javax.servlet.ServletRequest;
import javax.servlet.ServletResponse;
import javax.servlet.UnavailableException;
import javax.servlet.http.HttpServletRequest;
import javax.servlet.http.HttpServletResponse;
import org.jspecify.annotations.Nullable;

/** The {@code jsp} servlet, which runs the page at the request's path, or a {@code jsp-file} servlet. */
public final class PageServlet implements Servlet {
    private static final Set<String> PAGE_METHODS = Set.of("GET", "POST", "HEAD");
    private static final Pattern PRECOMPILE = Pattern.compile("(?:^|&)jsp_precompile(?:=([^&]*))?(?:&|$)");

    private final ConcurrentMap<String, ManagedPage> pages = new ConcurrentHashMap<>();
    private final Translator translator;
    private final @Nullable String jspFile;
    private @Nullable ServletConfig config;

    public PageServlet(Translator translator, @Nullable String jspFile) {
        this.translator = translator;
        this.jspFile = jspFile;
    }

    @Override
    public void init(ServletConfig config) throws ServletException {
        this.config = config;
        ManagedPage page = jspFile == null ? null : find(jspFile);
        if (page != null) {
            page.prepare();
        }
    }

    @Override
    public void service(ServletRequest servletRequest, ServletResponse servletResponse)
            throws ServletException, IOException {
        HttpServletRequest request = (HttpServletRequest) servletRequest;
        HttpServletResponse response = (HttpServletResponse) servletResponse;
        String path = jspFile != null ? jspFile : pathOf(request);
        try {
            ManagedPage page = find(path);
            Servlet servlet = page == null ? null : page.prepare();
            if (page == null || servlet == null) {
                notFound(path, request, response);
            } else if (!PAGE_METHODS.contains(request.getMethod()) && !isDispatched(request)) {
                refuseMethod(request, response);
            } else if (!isPrecompilation(request)) {
                page.run(servlet, request, response);
            }
        } catch (UnavailableException e) {
            // Thrown on, it would take every page of the app out of service.
            if (jspFile != null) {
                throw e;
            }
            unavailable(e, request, response);
        }
    }

    /** Only pages that exist are remembered, so that clients cannot fill the map. */
    private @Nullable ManagedPage find(String path) {
        ManagedPage page = pages.get(path);
        if (page != null || !translator.exists(path)) {
            return page;
        }
        return pages.computeIfAbsent(path, key -> new ManagedPage(key, translator, getServletConfig()));
    }

    private static String pathOf(HttpServletRequest request) {
        String servletPath = (String) request.getAttribute("javax.servlet.include.servlet_path");
        String pathInfo;
        if (servletPath != null) {
            pathInfo = (String) request.getAttribute("javax.servlet.include.path_info");
        } else {
            servletPath = request.getServletPath();
            pathInfo = request.getPathInfo();
        }
        return pathInfo == null ? servletPath : servletPath + pathInfo;
    }

    private static boolean isIncluded(HttpServletRequest request) {
        return request.getAttribute("javax.servlet.include.request_uri") != null;
    }

    private static boolean isDispatched(HttpServletRequest request) {
        return isIncluded(request)
                || request.getAttribute("javax.servlet.forward.request_uri") != null
                || request.getAttribute("javax.servlet.async.request_uri") != null
                || request.getAttribute("javax.servlet.error.status_code") != null;
    }

    /** A page that ran for any method would answer those that a constraint on GET and POST does not cover. */
    private static void refuseMethod(HttpServletRequest request, HttpServletResponse response) throws IOException {
        response.setHeader("Allow", "GET, HEAD, POST, OPTIONS");
        if (!request.getMethod().equals("OPTIONS")) {
            response.sendError(HttpServletResponse.SC_METHOD_NOT_ALLOWED);
        }
    }

    /** JSP.11.4.2. Neither value delivers the request to the page. */
    private static boolean isPrecompilation(HttpServletRequest request) throws ServletException {
        String query = request.getQueryString();
        if (query == null || !query.contains("jsp_precompile")) {
            return false;
        }
        Matcher parameter = PRECOMPILE.matcher(query);
        if (!parameter.find()) {
            return false;
        }
        String value = parameter.group(1);
        if (value != null && !value.equals("true") && !value.equals("false")) {
            throw new ServletException("jsp_precompile must be true or false");
        }
        return true;
    }

    private static void notFound(String path, HttpServletRequest request, HttpServletResponse response)
            throws ServletException, IOException {
        if (isIncluded(request)) {
            throw new ServletException("The included page " + path + " does not exist");
        }
        response.sendError(HttpServletResponse.SC_NOT_FOUND);
    }

    private static void unavailable(
            UnavailableException cause, HttpServletRequest request, HttpServletResponse response)
            throws ServletException, IOException {
        if (isIncluded(request) || response.isCommitted()) {
            throw new ServletException("A page is unavailable", cause);
        }
        response.setIntHeader("Retry-After", ManagedPage.pauseSeconds(cause));
        response.sendError(HttpServletResponse.SC_SERVICE_UNAVAILABLE);
    }

    @Override
    public void destroy() {
        pages.values().forEach(ManagedPage::destroy);
        pages.clear();
    }

    @Override
    public ServletConfig getServletConfig() {
        return requireNonNull(config);
    }

    @Override
    public String getServletInfo() {
        return "JSP";
    }
}
