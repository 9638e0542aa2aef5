package dev.wabi.example;

import java.io.IOException;
import java.io.PrintWriter;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import javax.servlet.http.HttpServletRequest;
import javax.servlet.http.HttpServletResponse;

/** The frame around each page. */
final class Page {
    /** A plugin's filter may set this request attribute to the path of a page of its own, which the menu then shows. */
    private static final String PLUGIN_PAGE = "example.pluginPage";

    private static final String TOP = """
            <!DOCTYPE html>
            <html lang="en">
            <meta charset="utf-8">
            <meta name="viewport" content="width=device-width, initial-scale=1">
            <title>{title} · Wabi example</title>
            <link rel="icon" href="data:,">
            <link rel="stylesheet" href="{app}/style.css">
            <header><strong>Wabi</strong><nav>{menu}</nav></header>
            <main>
            <h1>{title}</h1>
            """;

    private final HttpServletRequest request;
    private final PrintWriter out;

    /** @param section the menu entry that the page belongs to */
    Page(HttpServletRequest request, HttpServletResponse response, String section, String title) throws IOException {
        this.request = request;
        response.setContentType("text/html;charset=UTF-8");
        out = response.getWriter();
        Map<String, String> links = new LinkedHashMap<>();
        links.put("Request", "/");
        links.put("Forward", "/tour/forward");
        links.put("Include", "/tour/include");
        links.put("Error", "/tour/missing");
        links.put("Login", "/members");
        if (request.getAttribute(PLUGIN_PAGE) instanceof String path) {
            links.put("Plugin", path);
        }
        StringBuilder menu = new StringBuilder();
        links.forEach((label, path) -> menu.append("<a href=\"")
                .append(url(path))
                .append(label.equals(section) ? "\" aria-current=\"page\">" : "\">")
                .append(label)
                .append("</a>"));
        out.print(TOP.replace("{menu}", menu).replace("{app}", url("")).replace("{title}", escape(title)));
    }

    static String escape(String text) {
        return text.replace("&", "&amp;")
                .replace("<", "&lt;")
                .replace(">", "&gt;")
                .replace("\"", "&quot;");
    }

    String url(String path) {
        return escape(request.getContextPath() + path);
    }

    Page html(String html) {
        out.println(html);
        return this;
    }

    /** A card for each of the four filters, lit if it has fired. */
    Page filters() {
        html("<ul class=\"filters\">");
        for (String name : List.of("REQUEST", "FORWARD", "INCLUDE", "ERROR")) {
            html(TraceFilter.firedFor(request, name)
                    .map(path ->
                            "<li class=\"fired\"><b>" + name + "</b> fired for <code>" + escape(path) + "</code></li>")
                    .orElse("<li><b>" + name + "</b> did not fire</li>"));
        }
        return html("</ul>");
    }

    void end() {
        html("""
                </main>
                <footer>On the console, try <code>web:info /example</code> and
                <code>web:explain /example/tour/target FORWARD</code>.</footer>
                </html>""");
    }
}
