package dev.wabi.example;

import java.io.IOException;
import java.util.Objects;
import javax.servlet.ServletException;
import javax.servlet.http.HttpServlet;
import javax.servlet.http.HttpServletRequest;
import javax.servlet.http.HttpServletResponse;

/** A page for each dispatcher type. */
public final class TourServlet extends HttpServlet {
    private static final long serialVersionUID = 1L;

    /** Every method, since an error page gets the method of the request that failed. */
    @Override
    protected void service(HttpServletRequest request, HttpServletResponse response)
            throws IOException, ServletException {
        if (request.getAttribute("javax.servlet.include.request_uri") != null) {
            response.getWriter().println("<blockquote>These words come from the included servlet.</blockquote>");
            return;
        }
        switch (Objects.requireNonNullElse(request.getPathInfo(), "/")) {
            case "/" ->
                new Page(request, response, "Request", "Four filters, four ways in")
                        .html(
                                "<p>This app maps four filters to <code>/*</code>, each for one dispatcher type. You came"
                                        + " straight from the browser, so one has fired. The pages in the menu set off the others.</p>")
                        .filters()
                        .end();
            case "/forward" -> request.getRequestDispatcher("target").forward(request, response);
            case "/target" ->
                new Page(request, response, "Forward", "Forwarded")
                        .html(
                                "<p>The servlet that you asked for has handed the request on, and the browser is none the wiser.</p>")
                        .filters()
                        .end();
            case "/include" -> {
                Page page = new Page(request, response, "Include", "Included")
                        .html("<p>This servlet lets another write part of the page, and then goes on.</p>");
                request.getRequestDispatcher("part").include(request, response);
                page.filters().end();
            }
            case "/error-page" ->
                new Page(request, response, "Error", "Not found")
                        .html(
                                "<p>The answer was 404, so Wabi has sent the request to the error page that web.xml names.</p>")
                        .filters()
                        .end();
            default -> response.sendError(HttpServletResponse.SC_NOT_FOUND);
        }
    }
}
